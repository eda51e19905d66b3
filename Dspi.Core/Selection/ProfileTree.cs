using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Responses;
using Dspi.Core.Responses.Discrete;
using Dspi.Core.Runs;

namespace Dspi.Core.Selection;

/// <summary>
/// The pure equilibria of a discrete game, by a tree whose nodes are profiles and whose edges add one purchase.
/// <para>
/// Purchases never lower a value or a best response. So if an agent can gain at a node, every equilibrium below it
/// buys another arc on that agent's present path. The children are those purchases, each with the earlier ones ruled
/// out, so that no profile is met twice. A node is dropped when the budgets left cannot lift that path to the agent's
/// best response. The sum of the best responses bounds the welfare below a node from below, and what the budgets left
/// can add to the present paths bounds it from above. Below an equilibrium lie none of lower welfare; a better one buys
/// an arc on some path; and a list goes on with every purchase there is.
/// </para>
/// <para>No solver's tolerance enters, so it is right at any scale. At worst it is exponential.</para>
/// </summary>
internal sealed class ProfileTree
{
    private readonly Table table;
    private readonly Game game;
    private readonly Findings? findings;
    private readonly Func<Profile, Task<bool>> onEquilibrium;
    private readonly CancellationToken cancellation;
    private readonly PathSearch search;
    private readonly double[][] toTarget;
    private readonly double[] lengths;
    private readonly Move[] moves;
    private readonly double[] left;
    private readonly HashSet<(int Seat, int Arc)> closed = [];
    private readonly List<(double Worth, double Cost)> items = [];
    private long nodesLeft;

    private ProfileTree(Table table, Findings? findings, Func<Profile, Task<bool>> onEquilibrium, long nodes, CancellationToken cancellation)
    {
        (this.table, game, this.findings, this.onEquilibrium) = (table, table.Game, findings, onEquilibrium);
        (nodesLeft, this.cancellation) = (nodes, cancellation);
        search = new PathSearch(game.Network);
        lengths = [.. game.Network.Lengths];
        toTarget = [.. game.Agents.Select(agent => search.DistancesTo(agent.Target, lengths))];
        moves = [.. Profile.Zero(game).Moves];
        left = [.. game.Agents.Select(agent => agent.Budget * (1 + Precision.Overspend))];
    }

    /// <summary>Improves the findings until they are settled or the nodes run out.</summary>
    public static async Task SearchAsync(Table table, Findings findings, long mostNodes, CancellationToken cancellation)
    {
        var tree = new ProfileTree(table, findings, OfferAsync, mostNodes, cancellation);
        findings.IsExhausted = await tree.VisitAsync(new double[tree.moves.Length], isRoot: true);

        async Task<bool> OfferAsync(Profile profile) => await findings.OfferAsync(profile, cancellation)
            ? !findings.IsSettled
            : throw new SolverException(ExactSearch.Refused);
    }

    /// <summary>Hands over every equilibrium until the taker says no more, and says whether the list is complete.</summary>
    public static async Task<bool> ListAsync(Table table, Func<Profile, Task<bool>> take, CancellationToken cancellation) =>
        await new ProfileTree(table, null, take, long.MaxValue, cancellation).VisitAsync(new double[table.Game.Agents.Length], isRoot: true);

    /// <summary>Searches below the present profile, and says whether it got to the end.</summary>
    /// <param name="floors">For each agent, its best response at some node above: what it must reach at least.</param>
    /// <param name="isRoot">Whether this is the zero profile.</param>
    private async ValueTask<bool> VisitAsync(double[] floors, bool isRoot = false)
    {
        cancellation.ThrowIfCancellationRequested();
        if (nodesLeft-- == 0)
            return false;
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new SolverException("the profiles of this game are too large for the exact search");
        var (values, paths) = Measure();
        var needs = Needs(values, paths, floors);
        if (needs.TrueForAll(CanBeMet))
        {
            floors = await BestResponsesAsync();
            needs = Needs(values, paths, floors);
        }

        double least = values.Zip(floors, Math.Max).Sum(), welfare = values.Sum();
        if (isRoot && findings is { Extreme: not Extreme.Best })
            findings.Tighten(least);
        if (needs.Count == 0 && (findings?.IsWanted(welfare) ?? true) && !await onEquilibrium(new Profile(moves)))
            return false;
        if (findings is { Extreme: Extreme.Best, Equilibrium.Welfare: { } held })
            needs.Add(new Need(Rises(paths.SelectMany(path => path)), (held * (1 + Precision.Gain)) - welfare));
        return await BranchAsync(needs, floors, least);
    }

    private async ValueTask<bool> BranchAsync(List<Need> needs, double[] floors, double leastWelfare)
    {
        var choices = needs.Count > 0 ? needs.Select(ChoicesFor).MinBy(list => list.Count)! : findings is null ? AllChoices() : [];
        int tried = 0;
        bool isFinished = true;
        while (tried < choices.Count && isFinished && needs.TrueForAll(CanBeMet)
            && (findings?.Extreme != Extreme.Worst || findings.IsWanted(leastWelfare)))
        {
            var (seat, arc) = choices[tried++];
            var before = (moves[seat], left[seat], lengths[arc]);
            closed.Add((seat, arc));
            moves[seat] = Move.Of([.. moves[seat].Purchases, new ArcAmount(arc, 1)]);
            left[seat] -= game.Agents[seat].Costs[arc];
            lengths[arc] = game.Network.Lengths[arc] + game.Network.Extensions[arc];
            isFinished = await VisitAsync(floors);
            (moves[seat], left[seat], lengths[arc]) = before;
        }

        closed.ExceptWith(choices.Take(tried));
        return isFinished;
    }

    private (double[] Values, List<int>[] Paths) Measure()
    {
        List<int>[] paths = [.. moves.Select(_ => new List<int>())];
        return ([.. game.Agents.Select((agent, seat) => search.Shortest(agent.Source, agent.Target, lengths, toTarget[seat], paths[seat]))], paths);
    }

    private async ValueTask<double[]> BestResponsesAsync()
    {
        table.Play(new Profile(moves));
        double[] best = new double[moves.Length];
        for (int seat = 0; seat < best.Length; seat++)
            best[seat] = (await table.AskAsync(seat, Step.Best, 0, cancellation)).BestResponse.GetValueOrDefault();
        return best;
    }

    private List<Need> Needs(double[] values, List<int>[] paths, double[] floors) => [.. Enumerable.Range(0, values.Length)
        .Where(seat => Precision.IsGain(values[seat], floors[seat]))
        .Select(seat => new Need(Rises(paths[seat]), (floors[seat] * (1 - Precision.Gain - Route.Rounding)) - values[seat]))];

    /// <summary>What each arc that nobody holds would add to these paths together.</summary>
    private ArcAmount[] Rises(IEnumerable<int> arcs) => [.. arcs
        .Where(arc => lengths[arc] == game.Network.Lengths[arc] && game.Network.Extensions[arc] > 0)
        .CountBy(arc => arc)
        .Select(entry => new ArcAmount(entry.Key, entry.Value * game.Network.Extensions[entry.Key]))
        .OrderByDescending(rise => rise.Amount)];

    private bool IsOpen(int seat, int arc) => game.Agents[seat].Costs[arc] <= left[seat] && !closed.Contains((seat, arc));

    private List<(int Seat, int Arc)> ChoicesFor(Need need) => Choices(need.Rises.Select(rise => rise.Arc));

    private List<(int Seat, int Arc)> AllChoices() => Choices(Enumerable.Range(0, lengths.Length));

    private List<(int Seat, int Arc)> Choices(IEnumerable<int> arcs)
    {
        var choices = new List<(int, int)>();
        foreach (int arc in arcs)
        {
            for (int seat = 0; seat < moves.Length; seat++)
            {
                if (IsOpen(seat, arc))
                    choices.Add((seat, arc));
            }
        }

        return choices;
    }

    /// <summary>Whether the open arcs add enough, both if money is no object and if each agent may split and share them.</summary>
    private bool CanBeMet(Need need)
    {
        double byArcs = 0, byBudgets = 0;
        foreach (var (arc, rise) in need.Rises)
        {
            int seat = 0;
            while (seat < moves.Length && !IsOpen(seat, arc))
                seat++;
            byArcs += seat < moves.Length ? rise : 0;
        }

        for (int seat = 0; seat < moves.Length && byArcs >= need.Amount && byBudgets < need.Amount; seat++)
        {
            items.Clear();
            foreach (var (arc, rise) in need.Rises)
            {
                if (IsOpen(seat, arc))
                    items.Add((rise, game.Agents[seat].Costs[arc]));
            }

            byBudgets += Knapsack.Most(CollectionsMarshal.AsSpan(items), left[seat]);
        }

        return byArcs > 0 && Math.Min(byArcs, byBudgets) >= need.Amount;
    }

    /// <summary>What every wanted equilibrium below a node must add, and the arcs that can add to it.</summary>
    private sealed record Need(ArcAmount[] Rises, double Amount);
}
