using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Responses;
using Dspi.Core.Responses.Discrete;

namespace Dspi.Core.Selection;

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
    private readonly Table table;
    private readonly Findings findings;
    private readonly Lift lift;
    private readonly HashSet<(int Seat, Move Move)> deviations = [];

    public RegretMaster(Table table, Findings findings)
    {
        (this.table, this.findings) = (table, findings);
        lift = Lift.OfWelfare(table.Game, [.. table.Game.Agents.Select(Buyer.Of)]);
        lift.TightenCeilings();
    }

    /// <summary>A welfare that no profile passes.</summary>
    public double Ceiling => lift.Bound;

    /// <summary>Improves the findings until they are settled, or throws.</summary>
    public async Task SearchAsync(CancellationToken cancellation)
    {
        using var model = new RegretProgram(lift, findings.Extreme);
        while (!findings.IsSettled)
        {
            var verdict = model.Program.Solve(cancellation);
            if (findings.Extreme is not null)
                findings.Tighten(model.Bound);
            cancellation.ThrowIfCancellationRequested();
            findings.IsExhausted = verdict == Verdict.Infeasible;
            if (!findings.IsSettled)
                await ExamineAsync(model, new Profile(model.Purchases.Read()), cancellation);
        }
    }

    private async Task ExamineAsync(RegretProgram model, Profile profile, CancellationToken cancellation)
    {
        foreach (var (seat, buyer) in lift.Buyers.Index())
        {
            if (buyer.CanAfford(profile.Moves[seat]))
                continue;
            model.Purchases.Forbid(seat, profile.Moves[seat]);
            return;
        }

        table.Play(profile);
        bool isEquilibrium = true;
        for (int seat = 0; seat < profile.Moves.Length; seat++)
        {
            if ((await table.AskAsync(seat, Step.Best, 0, cancellation)).Move is not { } deviation)
                continue;
            isEquilibrium = false;
            model.CutOffGain(seat, profile);
            if (deviations.Add((seat, deviation)))
                model.AddDeviation(seat, deviation);
        }

        if (!isEquilibrium)
            await findings.SettleAsync(profile, null, cancellation);
        else if (await findings.OfferAsync(profile, cancellation))
            model.CutOffWelfare(profile);
        else
            throw new SolverException(ExactSearch.Refused);
    }
}
