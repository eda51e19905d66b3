using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses;
using Dspi.Core.Runs;

namespace Dspi.Core.Selection;

/// <summary>
/// The extreme pure equilibria of a discrete game, by a tree that adds one held arc at a time and asks who pays for it
/// only when that matters.
/// <para>
/// Purchases never lower a value or a best response. So an agent's best response to the arcs that it surely does not
/// own is a floor under its value in every equilibrium below a node. An agent below its floor needs another arc on its
/// present path: the children add those arcs, each with the earlier ones ruled out. If everybody is at its floor, yet
/// an agent would gain were the undecided arcs another's, the gain rests on one of them: either the agent owns that
/// arc, or its floor rises. If nobody would gain, any way to pay for the arcs is an equilibrium. No arc is bought
/// twice, which changes no value and can only raise a best response.
/// </para>
/// <para>
/// The floors add up to a bound for the worst. A better equilibrium than the best so far needs another arc on some
/// path. A node is dropped when the money left cannot meet a cover constraint. No solver's tolerance enters, so this is
/// right at any scale. Every step decides something, so it ends; at worst it is exponential.
/// </para>
/// </summary>
internal sealed class EquilibriumBranchAndBound : IDisposable
{
    /// <summary>How hard each node tries to show that its arcs do not fit into the budgets.</summary>
    private const int PackingSteps = 100;

    private readonly Incumbent incumbent;
    private readonly CancellationToken cancellation;
    private readonly InterdictedArcs interdicted;
    private readonly ArcAssignment assignment;
    private readonly BestResponseCache[] deviations;
    private readonly bool[] ruledOut;
    private readonly List<(double Worth, double Cost)> items = [];
    private long nodesLeft;

    private EquilibriumBranchAndBound(Game game, Incumbent incumbent, long nodes, CancellationToken cancellation)
    {
        (this.incumbent, nodesLeft, this.cancellation) = (incumbent, nodes, cancellation);
        (interdicted, assignment, ruledOut) =
            (new InterdictedArcs(game), new ArcAssignment(game), new bool[game.Network.Sites.Count]);
        var problem = InterdictionProblem.OfAgents(game);
        int[] buyable = problem.Buyable();
        deviations = [.. problem.Commodities.Select(one => new BestResponseCache(one, one.ValueWith(buyable)))];
    }

    /// <summary>Improves the incumbent until it is proved or the nodes run out.</summary>
    public static async Task SearchAsync(Game game, Incumbent incumbent, long mostNodes, CancellationToken cancellation)
    {
        using var tree = new EquilibriumBranchAndBound(game, incumbent, mostNodes, cancellation);
        double[] floors = tree.Floors();
        if (incumbent.Extreme == Extreme.Worst)
            incumbent.Tighten(floors.Sum());
        incumbent.IsExhausted = await tree.VisitAsync(floors);
    }

    public void Dispose() => Array.ForEach(deviations, own => own.Dispose());

    /// <summary>Searches below the present node, and says whether it got to the end.</summary>
    /// <param name="floors">The floors at the node above.</param>
    private async ValueTask<bool> VisitAsync(double[] floors)
    {
        cancellation.ThrowIfCancellationRequested();
        if (nodesLeft-- == 0 || incumbent.IsSettled)
            return false;
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new SolverException(ExactSearch.TooDeep);
        double[] values = interdicted.Measure();
        if (CanPrune(CoversAt(values, floors), values, floors) || !assignment.MayFit(PackingSteps))
            return true;
        floors = Floors();
        var covers = CoversAt(values, floors);
        if (CanPrune(covers, values, floors))
            return true;
        if (covers.Count > 0)
            return await BranchOnArcAsync(covers, values, floors);
        if (ChooseOwnerBranch(values) is var (player, arc))
            return await BranchOnOwnerAsync(player, arc, floors);
        if (assignment.Complete(cancellation) is not { } profile)
            return true;

        // Once this equilibrium is held, the same node needs a better one, or is pruned.
        return await incumbent.OfferAsync(profile, cancellation)
            ? await VisitAsync(floors)
            : throw new SolverException(ExactSearch.Refused);
    }

    private async ValueTask<bool> BranchOnArcAsync(List<CoverConstraint> covers, double[] values, double[] floors)
    {
        int[] arcs = covers.Select(cover => cover.Rises.Select(rise => rise.Arc).Where(IsOpen).ToArray())
            .Aggregate((fewest, other) => other.Length < fewest.Length ? other : fewest);
        var (tried, isFinished) = (0, true);
        while (tried < arcs.Length && isFinished && !CanPrune(covers, values, floors))
        {
            int arc = arcs[tried++];
            ruledOut[arc] = true;
            interdicted.Add(arc);
            assignment.Held.Add(arc);
            isFinished = await VisitAsync(floors);
            assignment.Held.RemoveAt(assignment.Held.Count - 1);
            interdicted.Remove(arc);
        }

        foreach (int arc in arcs[..tried])
            ruledOut[arc] = false;
        return isFinished;
    }

    private async ValueTask<bool> BranchOnOwnerAsync(int player, int arc, double[] floors)
    {
        assignment.Assign(player, arc);
        bool isFinished = await VisitAsync(floors);
        assignment.Unassign(arc);
        assignment.Bar(player, arc, true);
        isFinished = isFinished && await VisitAsync(floors);
        assignment.Bar(player, arc, false);
        return isFinished;
    }

    private double[] Floors() => [.. deviations.Select((own, player) =>
        own.Against(assignment.Held, arc => !assignment.MayOwn(player, arc), cancellation).Value)];

    /// <summary>
    /// An agent who gains unless it owns more than is decided, and an arc that the gain rests on; or null.
    /// </summary>
    private (int Player, int Arc)? ChooseOwnerBranch(double[] values)
    {
        foreach (var (player, own) in deviations.Index())
        {
            var (best, move) = own.Against(assignment.Held, arc => assignment.OwnerOf(arc) != player, cancellation);
            if (!Precision.IsGain(values[player], best))
                continue;
            var others = assignment.Held.Where(arc => assignment.OwnerOf(arc) != player)
                .ToLookup(arc => assignment.MayOwn(player, arc));
            return (player, own.Support(values[player], move, others[false], [.. others[true]]));
        }

        return null;
    }

    private List<CoverConstraint> CoversAt(double[] values, double[] floors)
    {
        var covers = interdicted.CoversFor(values, floors);
        if (incumbent is { Extreme: Extreme.Best, Equilibrium.Welfare: { } held } && !incumbent.Improves(values.Sum()))
            covers.Add(interdicted.CoverForWelfare((held * (1 + Precision.Gain)) - values.Sum()));
        return covers;
    }

    private bool CanPrune(List<CoverConstraint> covers, double[] values, double[] floors) =>
        (incumbent.Extreme == Extreme.Worst && !incumbent.Improves(values.Zip(floors, Math.Max).Sum()))
        || !covers.TrueForAll(IsSatisfiable);

    private bool IsOpen(int arc) => !ruledOut[arc] && double.IsFinite(assignment.Cheapest(arc));

    private bool IsSatisfiable(CoverConstraint cover)
    {
        double spare = assignment.Spare();
        items.Clear();
        foreach (var (arc, rise) in cover.Rises)
        {
            if (!ruledOut[arc] && assignment.Cheapest(arc) is var cost && cost <= spare)
                items.Add((rise, cost));
        }

        return items.Count > 0 && Knapsack.Most(CollectionsMarshal.AsSpan(items), spare) >= cover.Amount;
    }
}
