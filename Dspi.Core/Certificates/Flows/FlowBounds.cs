using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;

namespace Dspi.Core.Certificates.Flows;

/// <summary>
/// What any amounts on arcs prove about every move. More than an arc's capacity counts as that capacity.
/// </summary>
internal sealed class FlowBounds
{
    /// <summary>Relative to the demand: by how much a flow of least cost may miss its supplies, by rounding.</summary>
    private const double Imbalance = 1e-11;

    private readonly Network numbers;
    private readonly Dictionary<int, double> load;
    private readonly AdversaryReply reply;
    private readonly bool isDiscrete;
    private readonly List<(int Arc, double Flow, double Capacity)> carried = [];
    private readonly Dictionary<int, (double In, double Out)> atNode = [];

    private FlowBounds(Network numbers, Dictionary<int, double> load, AdversaryReply reply, bool isDiscrete) =>
        (this.numbers, this.load, this.reply, this.isDiscrete) = (numbers, load, reply, isDiscrete);

    /// <summary>
    /// Null unless the reply gives each of some arcs, once and in order, a finite amount that is not negative.
    /// </summary>
    public static FlowBounds? Of(
        Network numbers, Dictionary<int, double> load, AdversaryReply reply, bool isDiscrete, bool isMaxFlow)
    {
        if ((reply.Flows?.Length ?? 0) != reply.Arcs.Length)
            return null;

        var bounds = new FlowBounds(numbers, load, reply, isDiscrete);
        foreach (var (place, arc) in reply.Arcs.Index())
        {
            if ((uint)arc >= numbers.ArcCount || (place > 0 && arc <= reply.Arcs[place - 1])
                || reply.Flows![place] is not (>= 0 and <= double.MaxValue))
            {
                return null;
            }

            double removed = isMaxFlow && !isDiscrete ? load.GetValueOrDefault(numbers.Sites.OfArc(arc)) : 0;
            double capacity = Math.Max(0, numbers.CapacityOf(arc) - removed),
            flow = Math.Min(reply.Flows[place], capacity);
            bounds.carried.Add((arc, flow, capacity));
            bounds.Count(numbers.Tails[arc], 0, flow);
            bounds.Count(numbers.Heads[arc], flow, 0);
        }

        return bounds;
    }

    /// <summary>
    /// Whatever leaves the source's side of a cut crosses it. A removal takes at most the flow at its site from that,
    /// and a part of an arc's capacity takes at most that part of its flow.
    /// </summary>
    /// <param name="trip">The ends.</param>
    /// <param name="untouched">The flow when nobody acts.</param>
    /// <param name="sideOf">
    /// Whether a node is on the source's side in the cuts at issue; null if it may be on either.
    /// </param>
    public AffineBound OnStopped(ShipmentEntry trip, double untouched, Func<int, bool?> sideOf)
    {
        var ends = trip.Supplies.ToDictionary(supply => supply.Node, supply => supply.Amount > 0);
        bool hasJunctions = numbers.Sites.Kind == SiteKind.Junctions;
        double constant = untouched;
        foreach (var (node, (entering, leaving)) in atNode)
        {
            bool? side = ends.TryGetValue(node, out bool isSource) ? isSource : hasJunctions ? null : sideOf(node);
            constant -= side is null ? Math.Min(0, leaving - entering) : side.Value ? leaving - entering : 0;
        }

        var (terms, marked) = (new List<(int, double)>(), reply.Marked.ToHashSet());
        foreach (var (site, flow, capacity) in hasJunctions
            ? atNode.Where(node => !ends.ContainsKey(node.Key))
                .Select(node => (numbers.Sites.OfNode(node.Key), Math.Max(node.Value.In, node.Value.Out), 1.0))
            : carried.Select(on => (numbers.Sites.OfArc(on.Arc), on.Flow, on.Capacity)))
        {
            if (site >= 0 && (isDiscrete ? load.ContainsKey(site) : marked.Contains(site)))
                constant += flow;
            else if (site >= 0 && flow > 0)
                terms.Add((site, isDiscrete ? flow : RoundUp.Quotient(flow, capacity)));
        }

        return new AffineBound(constant, [.. terms]);
    }

    /// <summary>
    /// A flow within the supplies costs at least the least. A purchase adds to each unit at its site, but no more than
    /// leaving that unit unmet. Null if the flow is not within them.
    /// </summary>
    public AffineBound? OnCost(ShipmentEntry trip)
    {
        var supplies = trip.Supplies.ToDictionary(supply => supply.Node, supply => supply.Amount);
        var (unmet, stray) = (0.0, 0.0);
        foreach (int node in atNode.Keys.Union(supplies.Keys))
        {
            var (supply, (entering, leaving)) = (supplies.GetValueOrDefault(node), atNode.GetValueOrDefault(node));

            // Leaving out a part that ends nowhere, or starts at a demand and is paid for as unmet, raises no cost.
            double lacking = Math.Max(0, leaving - entering - supply);
            (unmet, stray) = supply < 0 ? (unmet + lacking, stray) : (unmet, stray + lacking);
        }

        // Rounding must not be priced at a giveUp that dwarfs every length.
        bool isMet = stray + unmet <= Imbalance * trip.Demand();
        if (!isMet && (stray > Imbalance * trip.Demand() || double.IsInfinity(trip.GiveUp)))
            return null;

        double constant = carried.Sum(on => RoundUp.Product(on.Flow, numbers.Lengths[on.Arc]))
            + (isMet ? 0 : unmet * trip.GiveUp);
        var terms = new List<(int, double)>();
        foreach (var (site, flow) in FlowsBySite())
        {
            double others = load.GetValueOrDefault(site), rise = Math.Min(numbers.Sites.Extensions[site], trip.GiveUp);
            double capped = isDiscrete ? others > 0 ? flow : 0 : CappedAt(site, flow);
            double atCap = capped > 0 ? capped * (isDiscrete ? rise : numbers.Sites.Cap(site)) : 0;
            constant += atCap + (isDiscrete ? 0 : (flow - capped) * others);
            if (capped < flow)
                terms.Add((site, isDiscrete ? RoundUp.Product(flow, rise) : flow - capped));
        }

        return new AffineBound(constant, [.. terms]);
    }

    private double CappedAt(int site, double flow) =>
        double.IsInfinity(numbers.Sites.Cap(site)) || reply.Marked.IndexOf(site) is not (>= 0 and var place) ? 0
        : reply.Capped?.ElementAtOrDefault(place) is { } given && given < flow ? Math.Max(0, given)
        : flow;

    /// <summary>What neither starts nor ends at a junction passes through it.</summary>
    private IEnumerable<KeyValuePair<int, double>> FlowsBySite() => numbers.Sites.Kind == SiteKind.Junctions
        ? atNode.Select(node => KeyValuePair.Create(
            numbers.Sites.OfNode(node.Key), Math.Min(node.Value.In, node.Value.Out))).Where(site => site.Key >= 0)
        : carried.AggregateBy(on => numbers.Sites.OfArc(on.Arc), 0.0, (sum, on) => sum + on.Flow);

    private void Count(int node, double entering, double leaving)
    {
        var (before, after) = atNode.GetValueOrDefault(node);
        atNode[node] = (before + entering, after + leaving);
    }
}
