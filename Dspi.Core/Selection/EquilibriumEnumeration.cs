using System.Runtime.CompilerServices;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Selection;

/// <summary>
/// All pure equilibria of a discrete game, by a tree whose nodes are profiles and whose edges add one purchase.
/// <para>
/// Purchases never lower a value or a best response. So if an agent can gain at a node, every equilibrium below it
/// buys another arc on that agent's present path. The children are those purchases, each with the earlier ones ruled
/// out, so that no profile is met twice. A node is dropped when the budgets left cannot lift that path to the agent's
/// best response. Below an equilibrium the children are all purchases there are, since useless ones count too.
/// </para>
/// </summary>
/// <param name="session">The agents, who are asked for their best responses.</param>
/// <param name="take">Gets each equilibrium, and says whether to go on.</param>
/// <param name="cancellation">Ends the search by an exception.</param>
internal sealed class EquilibriumEnumeration(
    GameSession session, Func<Profile, Task<bool>> take, CancellationToken cancellation)
{
    private readonly Game game = session.PlainGame;
    private readonly InterdictedArcs interdicted = new(session.PlainGame);
    private readonly Move[] moves = [.. Profile.Zero(session.Game).Moves];
    private readonly double[] left = [.. session.Game.Agents.Select(agent => agent.Budget * (1 + Precision.Overspend))];
    private readonly HashSet<(int Player, int Arc)> closed = [];

    private IEnumerable<int> Players => Enumerable.Range(0, moves.Length);

    /// <summary>Hands over the equilibria one by one, and says whether the list is complete.</summary>
    public async Task<bool> ListAsync() => await VisitAsync(new double[moves.Length]);

    /// <param name="floors">Each agent's best response at the node above: what it must reach at least.</param>
    private async ValueTask<bool> VisitAsync(double[] floors)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new SolverException(ExactSearch.TooDeep);
        double[] values = interdicted.Measure();
        if (!interdicted.CoversFor(values, floors).TrueForAll(IsSatisfiable))
            return true;
        floors = await BestResponsesAsync();
        var covers = interdicted.CoversFor(values, floors);
        if (covers.Count == 0 && !await take(new Profile(moves)))
            return false;

        var choices = covers.Count == 0
            ? ChoicesOn(Enumerable.Range(0, game.Network.Sites.Count))
            : covers.Select(cover => ChoicesOn(cover.Rises.Select(rise => rise.Arc)))
                .OrderBy(list => list.Count).First();
        var (tried, isFinished) = (0, true);
        while (tried < choices.Count && isFinished && covers.TrueForAll(IsSatisfiable))
            isFinished = await BuyAsync(choices[tried++], floors);
        closed.ExceptWith(choices.Take(tried));
        return isFinished;
    }

    private async ValueTask<bool> BuyAsync((int Player, int Arc) choice, double[] floors)
    {
        var (player, arc) = choice;
        var before = (moves[player], left[player]);
        closed.Add(choice);
        moves[player] = Move.Of([.. moves[player].Purchases, new ArcAmount(arc, 1)]);
        left[player] -= game.Agents[player].Costs[arc];
        interdicted.Add(arc);
        bool isFinished = await VisitAsync(floors);
        interdicted.Remove(arc);
        (moves[player], left[player]) = before;
        return isFinished;
    }

    private async ValueTask<double[]> BestResponsesAsync()
    {
        session.Play(new Profile(moves));
        double[] best = new double[moves.Length];
        for (int player = 0; player < best.Length; player++)
        {
            best[player] =
                (await session.AskAsync(player, Step.Best, default, cancellation)).BestResponse.GetValueOrDefault();
        }

        return best;
    }

    private bool IsOpen(int player, int arc) =>
        game.Agents[player].Costs[arc] <= left[player] && !closed.Contains((player, arc));

    private List<(int Player, int Arc)> ChoicesOn(IEnumerable<int> arcs) =>
        [.. arcs.SelectMany(arc => Players.Where(player => IsOpen(player, arc)).Select(player => (player, arc)))];

    /// <summary>
    /// Whether the open arcs add enough: if money is no object, and if agents may split and share them.
    /// </summary>
    private bool IsSatisfiable(CoverConstraint cover)
    {
        double byArcs =
            cover.Rises.Where(rise => Players.Any(player => IsOpen(player, rise.Arc))).Sum(rise => rise.Amount);
        return byArcs > 0 && byArcs >= cover.Amount && Players.Sum(MostBy) >= cover.Amount;

        double MostBy(int player)
        {
            var open = cover.Rises.Where(rise => IsOpen(player, rise.Arc));
            var items = open.Select(rise => (rise.Amount, game.Agents[player].Costs[rise.Arc])).ToArray();
            return Knapsack.Most(items, left[player]);
        }
    }
}
