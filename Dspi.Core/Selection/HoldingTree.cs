using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dspi.Core.Games;
using Dspi.Core.Responses;
using Dspi.Core.Responses.Discrete;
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
/// path. A node is dropped when the money left cannot meet a need. No solver's tolerance enters, so this is right at
/// any scale. Every step decides something, so it ends; at worst it is exponential.
/// </para>
/// </summary>
internal sealed class HoldingTree : IDisposable
{
    /// <summary>How hard each node tries to show that its arcs do not fit into the budgets.</summary>
    private const int PackingSteps = 100;

    private readonly Findings findings;
    private readonly CancellationToken cancellation;
    private readonly Holdings holdings;
    private readonly Ownership ownership;
    private readonly Deviations[] deviations;
    private readonly bool[] ruledOut;
    private readonly List<(double Worth, double Cost)> items = [];
    private long nodesLeft;

    private HoldingTree(Game game, Findings findings, long nodes, CancellationToken cancellation)
    {
        (this.findings, nodesLeft, this.cancellation) = (findings, nodes, cancellation);
        (holdings, ownership, ruledOut) = (new Holdings(game), new Ownership(game), new bool[game.Network.ArcCount]);
        var lift = Lift.OfWelfare(game, [.. game.Agents.Select(Buyer.Of)]);
        deviations = [.. lift.Routes.Zip(lift.Ceilings, (route, ceiling) => new Deviations(route, ceiling))];
    }

    /// <summary>Improves the findings until they are settled or the nodes run out.</summary>
    public static async Task SearchAsync(Game game, Findings findings, long mostNodes, CancellationToken cancellation)
    {
        using var tree = new HoldingTree(game, findings, mostNodes, cancellation);
        double[] floors = tree.Floors();
        if (findings.Extreme == Extreme.Worst)
            findings.Tighten(floors.Sum());
        findings.IsExhausted = await tree.VisitAsync(floors);
    }

    public void Dispose() => Array.ForEach(deviations, own => own.Dispose());

    /// <summary>Searches below the present node, and says whether it got to the end.</summary>
    /// <param name="floors">The floors at the node above.</param>
    private async ValueTask<bool> VisitAsync(double[] floors)
    {
        cancellation.ThrowIfCancellationRequested();
        if (nodesLeft-- == 0 || findings.IsSettled)
            return false;
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new SolverException(ExactSearch.TooDeep);
        double[] values = holdings.Measure();
        if (IsHopeless(NeedsAt(values, floors), values, floors) || !ownership.MayFit(PackingSteps))
            return true;
        floors = Floors();
        var needs = NeedsAt(values, floors);
        if (IsHopeless(needs, values, floors))
            return true;
        if (needs.Count > 0)
            return await AddArcAsync(needs, values, floors);
        if (FindDoubt(values) is var (seat, arc))
            return await DecideOwnerAsync(seat, arc, floors);
        if (ownership.Complete(cancellation) is not { } profile)
            return true;

        // Once this equilibrium is held, the same node needs a better one, or is hopeless.
        return await findings.OfferAsync(profile, cancellation)
            ? await VisitAsync(floors)
            : throw new SolverException(ExactSearch.Refused);
    }

    private async ValueTask<bool> AddArcAsync(List<Need> needs, double[] values, double[] floors)
    {
        int[] arcs = needs.Select(need => need.Rises.Select(rise => rise.Arc).Where(IsOpen).ToArray())
            .Aggregate((fewest, other) => other.Length < fewest.Length ? other : fewest);
        var (tried, isFinished) = (0, true);
        while (tried < arcs.Length && isFinished && !IsHopeless(needs, values, floors))
        {
            int arc = arcs[tried++];
            ruledOut[arc] = true;
            holdings.Add(arc);
            ownership.Held.Add(arc);
            isFinished = await VisitAsync(floors);
            ownership.Held.RemoveAt(ownership.Held.Count - 1);
            holdings.Remove(arc);
        }

        foreach (int arc in arcs[..tried])
            ruledOut[arc] = false;
        return isFinished;
    }

    private async ValueTask<bool> DecideOwnerAsync(int seat, int arc, double[] floors)
    {
        ownership.Assign(seat, arc);
        bool isFinished = await VisitAsync(floors);
        ownership.Unassign(arc);
        ownership.Bar(seat, arc, true);
        isFinished = isFinished && await VisitAsync(floors);
        ownership.Bar(seat, arc, false);
        return isFinished;
    }

    private double[] Floors() => [.. deviations.Select((own, seat) =>
        own.Against(ownership.Held, arc => !ownership.MayOwn(seat, arc), cancellation).Value)];

    /// <summary>
    /// An agent who gains unless it owns more than is decided, and an arc that the gain rests on; or null.
    /// </summary>
    private (int Seat, int Arc)? FindDoubt(double[] values)
    {
        foreach (var (seat, own) in deviations.Index())
        {
            var (best, move) = own.Against(ownership.Held, arc => ownership.OwnerOf(arc) != seat, cancellation);
            if (!Precision.IsGain(values[seat], best))
                continue;
            var others = ownership.Held.Where(arc => ownership.OwnerOf(arc) != seat)
                .ToLookup(arc => ownership.MayOwn(seat, arc));
            return (seat, own.Support(values[seat], move, others[false], [.. others[true]]));
        }

        return null;
    }

    private List<Need> NeedsAt(double[] values, double[] floors)
    {
        var needs = holdings.NeedsFor(values, floors);
        if (findings is { Extreme: Extreme.Best, Equilibrium.Welfare: { } held } && !findings.IsWanted(values.Sum()))
            needs.Add(holdings.NeedForWelfare((held * (1 + Precision.Gain)) - values.Sum()));
        return needs;
    }

    private bool IsHopeless(List<Need> needs, double[] values, double[] floors) =>
        (findings.Extreme == Extreme.Worst && !findings.IsWanted(values.Zip(floors, Math.Max).Sum()))
        || !needs.TrueForAll(CanBeMet);

    private bool IsOpen(int arc) => !ruledOut[arc] && double.IsFinite(ownership.Cheapest(arc));

    private bool CanBeMet(Need need)
    {
        double spare = ownership.Spare();
        items.Clear();
        foreach (var (arc, rise) in need.Rises)
        {
            if (!ruledOut[arc] && ownership.Cheapest(arc) is var cost && cost <= spare)
                items.Add((rise, cost));
        }

        return items.Count > 0 && Knapsack.Most(CollectionsMarshal.AsSpan(items), spare) >= need.Amount;
    }
}
