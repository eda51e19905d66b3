using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses;

namespace Dspi.Core.Selection.ShortestPath;

/// <summary>
/// The extreme pure equilibria of a discrete game, by one mixed-integer program over all agents' moves, after the idea
/// of Dragotto and Scatamacchia's ZERO Regrets.
/// <para>
/// The program starts with the budgets alone. Whenever its optimum lets an agent gain by some move, it gets the row
/// "that agent's value is at least what this move would give against the others". The left side is a potential, which
/// cannot pass the true value. The right side is the cost of a fresh unit of flow, which cannot fall below the true
/// one. Every equilibrium satisfies the row, so an optimum that is an equilibrium is the extreme one, and an infeasible
/// program proves that there is none. A row in whole numbers cuts off each refused optimum too, so that the solver's
/// tolerance cannot bring it back, and the search ends.
/// </para>
/// <para>
/// An arc is bought once at most: a second purchase changes no value and can only raise a best response. Arcs on no
/// path below an agent's ceiling change nothing, and are left out.
/// </para>
/// </summary>
internal sealed class RegretMaster
{
    private readonly GameSession session;
    private readonly Incumbent incumbent;
    private readonly InterdictionProblem problem;
    private readonly HashSet<(int Player, Move Move)> deviations = [];

    public RegretMaster(GameSession session, Incumbent incumbent)
    {
        (this.session, this.incumbent) = (session, incumbent);
        problem = InterdictionProblem.OfAgents(session.PlainGame);
        problem.TightenCeilings();
    }

    /// <summary>A welfare that no profile passes.</summary>
    public double Ceiling => problem.Bound;

    public static bool Covers(Game game) => game.HasLonePaths;

    /// <summary>Improves the incumbent until it is proved, or throws.</summary>
    public async Task SearchAsync(CancellationToken cancellation)
    {
        using var model = new RegretProgram(problem, incumbent.Extreme);
        while (!incumbent.IsSettled)
        {
            var status = model.Program.Solve(cancellation);
            if (incumbent.Extreme is not null)
                incumbent.Tighten(model.Bound);
            cancellation.ThrowIfCancellationRequested();
            incumbent.IsExhausted = status == LpStatus.Infeasible;
            if (!incumbent.IsSettled)
                await ExamineAsync(model, new Profile(model.Purchases.Read()), cancellation);
        }
    }

    private async Task ExamineAsync(RegretProgram model, Profile profile, CancellationToken cancellation)
    {
        foreach (var (player, buyer) in problem.Buyers.Index())
        {
            if (buyer.CanAfford(profile.Moves[player]))
                continue;
            model.Purchases.Forbid(player, profile.Moves[player]);
            return;
        }

        session.Play(profile);
        bool isEquilibrium = true;
        for (int player = 0; player < profile.Moves.Length; player++)
        {
            if ((await session.AskAsync(player, Step.Best, default, cancellation)).Move is not { } deviation)
                continue;
            isEquilibrium = false;
            model.CutOffGain(player, profile);
            if (deviations.Add((player, deviation)))
                model.AddDeviation(player, deviation);
        }

        if (!isEquilibrium)
            await incumbent.SettleAsync(profile, null, cancellation);
        else if (await incumbent.OfferAsync(profile, cancellation))
            model.CutOffWelfare(profile);
        else
            throw new SolverException(ExactSearch.Refused);
    }
}
