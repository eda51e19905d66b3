namespace Dspi.Core.Responses.Flows;

/// <summary>
/// The edges that a commodity adds to a graph for its <see cref="FlowSimplex"/>, after the graph's own.
/// </summary>
internal static class FlowEdges
{
    /// <summary>A maximum flow ends at a node of its own, whose demand is more than any cut lets through.</summary>
    public static FlowSimplex Build(
        FlowGraph graph, FlowCommodity flow, bool isMaxFlow, double[] lengths, bool isDiscrete)
    {
        var (sink, root) = (graph.NodeCount, graph.NodeCount + 1);
        double[] capacities = isMaxFlow && !isDiscrete ? flow.CapacitiesLeft() : graph.Capacities(flow.Numbers);
        var ends = isMaxFlow
            ? flow.Sides(withDecided: true).Index().Where(node => node.Item != 0)
                .Select(node => (Node: node.Index, Amount: node.Item * double.PositiveInfinity))
            : flow.Trip.Supplies.Select(supply => (Node: graph.NodeOf(supply), supply.Amount));
        List<(int Tail, int Head, double Capacity)> added = [.. ends.OrderBy(end => end.Amount < 0)
            .Select(end => end.Amount < 0 && isMaxFlow
                ? (end.Node, sink, -end.Amount)
                : (root, end.Node, Math.Abs(end.Amount)))];
        if (isMaxFlow)
            added.Add((root, sink, 1 + (2 * capacities.Where(double.IsFinite).Sum())));

        double[] costs = [.. lengths.AsSpan(0, graph.EdgeCount), .. new double[added.Count]];
        int demands = DemandsOf(flow, isMaxFlow);
        costs.AsSpan(^demands).Fill(PriceOfUnmet(flow, 2 * lengths[^1]));
        return new FlowSimplex(
            root,
            ([.. graph.Tails, .. added.Select(edge => edge.Tail)], [.. graph.Heads, .. added.Select(edge => edge.Head)],
                [.. capacities, .. added.Select(edge => edge.Capacity)]),
            demands, costs);
    }

    /// <summary>Sets the cost of unmet demand. Where all must be met, that is more than any path's.</summary>
    public static void PriceUnmet(FlowSimplex simplex, FlowCommodity flow, bool isMaxFlow, double abovePaths) =>
        simplex.Costs.AsSpan(^DemandsOf(flow, isMaxFlow)).Fill(PriceOfUnmet(flow, abovePaths));

    public static double Unmet(FlowSimplex simplex, FlowCommodity flow) =>
        simplex.Flows[^DemandsOf(flow, false)..].Sum();

    /// <summary>What a maximum flow sends. It enters and leaves by the added edges, so they carry it twice.</summary>
    public static double Sent(FlowSimplex simplex, FlowGraph graph) => simplex.Flows[graph.EdgeCount..^1].Sum() / 2;

    private static int DemandsOf(FlowCommodity flow, bool isMaxFlow) =>
        isMaxFlow ? 1 : flow.Trip.Supplies.Count(supply => supply.Amount < 0);

    private static double PriceOfUnmet(FlowCommodity flow, double abovePaths) =>
        double.IsFinite(flow.Trip.GiveUp) ? flow.Trip.GiveUp : abovePaths > 0 ? abovePaths : 1;
}
