using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;

namespace Dspi.Core.Certificates.Flows;

/// <summary>What one flow comes to.</summary>
/// <param name="Value">The flow that is stopped, or the cost.</param>
/// <param name="Missing">The same flow, or the demand that is left unmet.</param>
/// <param name="Graph">The flow itself. Its first edges are the network's arcs.</param>
internal sealed record SolvedFlow(double Value, double Missing, ResidualGraph Graph);

/// <summary>
/// One agent's flows, in each scenario and against each outcome of the others' moves. A junction is two nodes: arcs
/// arrive at one, where demand is met, and leave the other, where supply enters.
/// </summary>
internal sealed class FlowCommodities : CommodityCheck
{
    /// <summary>The source and the sink come before the network's nodes.</summary>
    private const int Offset = 2;

    private readonly FlowCheck check;
    private readonly Agent agent;
    private readonly ImmutableArray<ShipmentEntry> trips;

    /// <param name="check">The network and the rules.</param>
    /// <param name="agent">The agent.</param>
    /// <param name="others">What the others do.</param>
    /// <param name="only">A scenario that is taken as certain; null for all.</param>
    public FlowCommodities(FlowCheck check, Agent agent, IReadOnlyList<Outcome> others, int? only = null)
        : base(check.Network, [.. FlowTrips.Of(agent).Select(trip => trip.Weight)], others, only) =>
        (this.check, this.agent, trips) = (check, agent, FlowTrips.Of(agent));

    public override double Resolution =>
        check.IsMaxFlow
            ? FlowTrips.Resolution * Weights.Select((weight, commodity) => weight * Untouched(commodity)).Sum()
            : 0;

    private Network Network => check.Network;

    public override double[] Values(Move own, AdversaryReply[]? replies = null) => [.. Weights.Select((_, commodity) =>
    {
        var (value, _, graph) = Solve(commodity, own);
        int[] arcs = replies is null
            ? []
            : [.. Enumerable.Range(0, Network.ArcCount).Where(arc => graph.FlowOn(arc) > 0)];
        replies?[commodity] = new AdversaryReply([.. arcs], []) { Flows = Array.ConvertAll(arcs, graph.FlowOn) };
        return value;
    })];

    public override AffineBound? BoundBy(int commodity, AdversaryReply reply) =>
        BoundBy(commodity, reply, new Dictionary<long, bool>());

    /// <summary>
    /// A maximum flow's cases are its cuts. Choice commodity × nodes + node puts that node on the source's side.
    /// </summary>
    public override AffineBound? BoundBy(int commodity, AdversaryReply reply, IReadOnlyDictionary<long, bool> cases)
    {
        var (trip, numbers, load) = Parts(commodity);
        var flow = FlowBounds.Of(numbers, load, reply, check.IsDiscrete, check.IsMaxFlow);
        return !check.IsMaxFlow
            ? flow?.OnCost(trip)
            : flow?.OnStopped(
                trip, Untouched(commodity),
                node => cases.TryGetValue(((long)commodity * Network.NodeCount) + node, out bool side) ? side : null);
    }

    /// <summary>A commodity's maximum flow when nobody acts.</summary>
    public double Untouched(int commodity)
    {
        var (trip, numbers, _) = Parts(commodity);
        return check.Untouched((agent, numbers, commodity % trips.Length), () => Build(trip, numbers, []).MaxFlow());
    }

    public SolvedFlow Solve(int commodity, Move own)
    {
        var (trip, numbers, load) = Parts(commodity);
        var graph = Build(trip, numbers, Sum(new(load), [own]));
        if (check.IsMaxFlow)
        {
            double stopped = FlowTrips.Stopped(Untouched(commodity), graph.MaxFlow());
            return new SolvedFlow(stopped, stopped, graph);
        }

        int[] unmet = double.IsFinite(trip.GiveUp)
            ? [.. trip.Supplies.Where(supply => supply.Amount < 0)
                .Select(demand => graph.Add(ResidualGraph.Source, Entrance(demand.Node), -demand.Amount, trip.GiveUp))]
            : [];
        return new SolvedFlow(graph.MinCost(trip.Demand()), unmet.Sum(graph.FlowOn), graph);
    }

    private (ShipmentEntry Trip, Network Numbers, Dictionary<int, double> Load) Parts(int commodity)
    {
        var (world, trip) = Math.DivRem(commodity, trips.Length);
        return (trips[trip], Network.Possible[Scenarios[world % Scenarios.Length]].Network,
            Loads[world / Scenarios.Length]);
    }

    private int Entrance(int node) =>
        Offset + (Network.Sites.OfNode(node) is >= 0 and var site ? Network.NodeCount + site : node);

    private ResidualGraph Build(ShipmentEntry trip, Network numbers, Dictionary<int, double> amounts)
    {
        int junctions = Network.Sites.Kind == SiteKind.Junctions ? Network.Sites.Count : 0;
        var graph = new ResidualGraph(Offset + Network.NodeCount + junctions);
        for (int arc = 0; arc < Network.ArcCount; arc++)
        {
            Add(Offset + Network.Tails[arc], Entrance(Network.Heads[arc]), numbers.CapacityOf(arc),
                numbers.Lengths[arc], Network.Sites.OfArc(arc));
        }

        for (int site = 0; site < junctions; site++)
        {
            Add(Offset + Network.NodeCount + site, Offset + Network.Sites.Node(site)!.Value, double.PositiveInfinity, 0,
                site);
        }

        foreach (var (node, amount) in trip.Supplies)
        {
            graph.Add(
                amount > 0 ? ResidualGraph.Source : Entrance(node), amount > 0 ? Offset + node : ResidualGraph.Sink,
                Math.Abs(amount), 0);
        }

        return graph;

        void Add(int tail, int head, double capacity, double length, int site)
        {
            double amount = amounts.GetValueOrDefault(site);
            bool closes = amount > 0 && check.IsDiscrete
                && (check.IsMaxFlow || numbers.Sites.Extensions[site] == Sites.Closed);
            _ = closes ? graph.Add(tail, head, 0, 0)
                : check.IsMaxFlow ? graph.Add(tail, head, Math.Max(0, capacity - amount), 0)
                : graph.Add(
                    tail, head, capacity,
                    length + (amount == 0 ? 0
                        : check.IsDiscrete ? numbers.Sites.Extensions[site]
                        : Math.Min(amount, numbers.Sites.Cap(site))));
        }
    }
}
