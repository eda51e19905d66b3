using System.Runtime.CompilerServices;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Responses.Discrete;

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
/// <param name="table">The agents, who are asked for their best responses.</param>
/// <param name="take">Gets each equilibrium, and says whether to go on.</param>
/// <param name="cancellation">Ends the search by an exception.</param>
internal sealed class ProfileTree(Table table, Func<Profile, Task<bool>> take, CancellationToken cancellation)
{
    private readonly Game game = table.Game;
    private readonly Holdings holdings = new(table.Game);
    private readonly Move[] moves = [.. Profile.Zero(table.Game).Moves];
    private readonly double[] left = [.. table.Game.Agents.Select(agent => agent.Budget * (1 + Precision.Overspend))];
    private readonly HashSet<(int Seat, int Arc)> closed = [];

    private IEnumerable<int> Seats => Enumerable.Range(0, moves.Length);

    /// <summary>Hands over the equilibria one by one, and says whether the list is complete.</summary>
    public async Task<bool> ListAsync() => await VisitAsync(new double[moves.Length]);

    /// <param name="floors">Each agent's best response at the node above: what it must reach at least.</param>
    private async ValueTask<bool> VisitAsync(double[] floors)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new SolverException(ExactSearch.TooDeep);
        double[] values = holdings.Measure();
        if (!holdings.NeedsFor(values, floors).TrueForAll(CanBeMet))
            return true;
        floors = await BestResponsesAsync();
        var needs = holdings.NeedsFor(values, floors);
        if (needs.Count == 0 && !await take(new Profile(moves)))
            return false;

        var choices = needs.Count == 0
            ? ChoicesOn(Enumerable.Range(0, game.Network.ArcCount))
            : needs.Select(need => ChoicesOn(need.Rises.Select(rise => rise.Arc))).OrderBy(list => list.Count).First();
        var (tried, isFinished) = (0, true);
        while (tried < choices.Count && isFinished && needs.TrueForAll(CanBeMet))
            isFinished = await BuyAsync(choices[tried++], floors);
        closed.ExceptWith(choices.Take(tried));
        return isFinished;
    }

    private async ValueTask<bool> BuyAsync((int Seat, int Arc) choice, double[] floors)
    {
        var (seat, arc) = choice;
        var before = (moves[seat], left[seat]);
        closed.Add(choice);
        moves[seat] = Move.Of([.. moves[seat].Purchases, new ArcAmount(arc, 1)]);
        left[seat] -= game.Agents[seat].Costs[arc];
        holdings.Add(arc);
        bool isFinished = await VisitAsync(floors);
        holdings.Remove(arc);
        (moves[seat], left[seat]) = before;
        return isFinished;
    }

    private async ValueTask<double[]> BestResponsesAsync()
    {
        table.Play(new Profile(moves));
        double[] best = new double[moves.Length];
        for (int seat = 0; seat < best.Length; seat++)
            best[seat] = (await table.AskAsync(seat, Step.Best, 0, cancellation)).BestResponse.GetValueOrDefault();
        return best;
    }

    private bool IsOpen(int seat, int arc) =>
        game.Agents[seat].Costs[arc] <= left[seat] && !closed.Contains((seat, arc));

    private List<(int Seat, int Arc)> ChoicesOn(IEnumerable<int> arcs) =>
        [.. arcs.SelectMany(arc => Seats.Where(seat => IsOpen(seat, arc)).Select(seat => (seat, arc)))];

    /// <summary>
    /// Whether the open arcs add enough: if money is no object, and if agents may split and share them.
    /// </summary>
    private bool CanBeMet(Need need)
    {
        double byArcs = need.Rises.Where(rise => Seats.Any(seat => IsOpen(seat, rise.Arc))).Sum(rise => rise.Amount);
        return byArcs > 0 && byArcs >= need.Amount && Seats.Sum(MostBy) >= need.Amount;

        double MostBy(int seat)
        {
            var open = need.Rises.Where(rise => IsOpen(seat, rise.Arc));
            var items = open.Select(rise => (rise.Amount, game.Agents[seat].Costs[rise.Arc])).ToArray();
            return Knapsack.Most(items, left[seat]);
        }
    }
}
