using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.Benders;

namespace Dspi.Core.Responses.Flows;

/// <summary>
/// The compact model of flows. A least cost is its dual: a potential for each node, and a rent on each capacity and
/// supply. A maximum flow is Wood's: a binary for each node's side of a cut, and what is left of each edge that crosses
/// it.
/// </summary>
internal sealed class FlowModel : ICompactModel
{
    private const int None = -1;

    private readonly FlowSubproblems flows;
    private readonly FlowGraph graph;
    private readonly LinearProgram program;
    private readonly CompactPurchases purchases;
    private readonly double lengthUnit;
    private readonly double flowUnit;
    private readonly double weightUnit;

    /// <summary>By commodity and edge, the row with the amount, and the row with the cap.</summary>
    private readonly List<(int Row, int Capped)[]> edgeRows = [];

    public FlowModel(FlowSubproblems flows, LinearProgram program, CompactPurchases purchases)
    {
        (this.flows, graph, this.program, this.purchases) = (flows, flows.Graph, program, purchases);
        weightUnit = Scale.Typical(flows.Weights);
        lengthUnit = flows.IsMaxFlow ? 1
            : flows.Rules.IsDiscrete ? Scale.Typical(graph.Network.Lengths.AsSpan()) : purchases.Unit;
        flowUnit = Scale.Typical(flows.IsMaxFlow
            ? flows.Flows[0].Numbers.Capacities.AsSpan()
            : [.. flows.Flows[0].Trip.Supplies.Select(supply => -supply.Amount)]);
        foreach (var (flow, weight) in flows.Flows.Zip(flows.Weights))
        {
            if (flows.IsMaxFlow)
                AddCut(flow, weight / weightUnit / flowUnit);
            else
                AddPotentials(flow, weight / weightUnit / flowUnit);
        }
    }

    public double Unit => lengthUnit * flowUnit * weightUnit;

    public void Reload()
    {
        foreach (var (flow, rows) in flows.Flows.Zip(edgeRows))
        {
            double[] lengths = graph.Lengths(flow.Numbers);
            for (int edge = 0; edge < rows.Length; edge++)
            {
                if (rows[edge].Row != None && graph.Sites[edge] >= 0)
                    program.SetLimit(rows[edge].Row, (lengths[edge] + flow.LoadAt(graph.Sites[edge])) / lengthUnit);
            }
        }
    }

    /// <summary>The duals of a commodity's rows are its flow.</summary>
    public ImmutableArray<WeightedReply> Evidence() => [.. edgeRows.Select((rows, commodity) =>
    {
        double scale = flowUnit * weightUnit / flows.Weights[commodity];
        double FlowOf(int row) => row == None ? 0 : Math.Max(0, program.Dual(row)) * scale;
        var capped = rows.Index().Where(edge => FlowOf(edge.Item.Capped) > 0)
            .AggregateBy(edge => graph.Sites[edge.Index], 0.0, (sum, edge) => sum + FlowOf(edge.Item.Capped)).ToList();
        var reply = graph.ReplyOf(
            [.. rows.Select(on => FlowOf(on.Row) + FlowOf(on.Capped))], [.. capped.Select(site => site.Key)]);
        return new WeightedReply(commodity, 1, reply with { Capped = [.. capped.Select(site => site.Value)] });
    })];

    private IEnumerable<(int, double)> Bought(int site, double rate) =>
        site >= 0 && rate > 0 && flows.IsOpen(site) ? purchases.On(site).Select(amount => (amount, -rate)) : [];

    private void AddPotentials(FlowCommodity flow, double worth)
    {
        var (capacities, lengths) = (graph.Capacities(flow.Numbers), graph.Lengths(flow.Numbers));
        double demand = flow.Trip.Demand();
        var supplies = flow.Trip.Supplies.ToDictionary(graph.NodeOf, supply => supply.Amount);
        int[] potentials = [.. Enumerable.Range(0, graph.NodeCount)
            .Select(node => supplies.GetValueOrDefault(node))
            .Select(supply => program.AddVariable(
                0, supply < 0 ? flow.Trip.GiveUp / lengthUnit : double.PositiveInfinity, -supply * worth))];
        edgeRows.Add([.. Enumerable.Range(0, graph.EdgeCount).Select(edge =>
        {
            var (tail, head, site) = (graph.Tails[edge], graph.Heads[edge], graph.Sites[edge]);
            if (tail == head || capacities[edge] == 0)
                return (None, None);

            List<(int, double)> terms = [(potentials[head], 1), (potentials[tail], -1)];
            
            // No best flow passes the demand, unless it idles on edges that cost nothing.
            if (capacities[edge] < (lengths[edge] > 0 ? demand : double.PositiveInfinity))
                terms.Add((program.AddVariable(0, double.PositiveInfinity, -capacities[edge] * worth), -1));

            var (load, cap) = site < 0
                ? (0, double.PositiveInfinity)
                : (flow.LoadAt(site), flow.Numbers.Sites.Cap(site));
            double rise = site >= 0 && flows.Rules.IsDiscrete ? flows.RiseAt(flow, site) : 0;
            return flows.Rules.IsDiscrete
                ? (program.AtMost(
                    (lengths[edge] + (load > 0 ? rise : 0)) / lengthUnit,
                    [.. terms, .. Bought(site, load > 0 ? 0 : rise / lengthUnit)]), None)
                : (program.AtMost((lengths[edge] + load) / lengthUnit, [.. terms, .. Bought(site, 1)]),
                    double.IsFinite(cap) ? program.AtMost((lengths[edge] + cap) / lengthUnit, terms) : None);
        })]);
    }

    private void AddCut(FlowCommodity flow, double worth)
    {
        double[] capacities = flow.CapacitiesLeft();
        int[] isBeyond = [.. flow.Sides(withDecided: false)
            .Select(side => side == 0 ? program.AddBinary() : program.AddVariable(side < 0 ? 1 : 0, side < 0 ? 1 : 0))];
        program.AddVariable(1, 1, flows.UntouchedOf(flow) * worth);
        for (int edge = 0; edge < capacities.Length; edge++)
        {
            if (graph.Tails[edge] == graph.Heads[edge] || capacities[edge] == 0)
                continue;

            List<(int, double)> terms = [(isBeyond[graph.Heads[edge]], 1), (isBeyond[graph.Tails[edge]], -1)];
            if (double.IsFinite(capacities[edge]))
                terms.Add((program.AddVariable(0, 1, -capacities[edge] * worth), -1));
            program.AtMost(
                0, [.. terms,
                    .. Bought(graph.Sites[edge], flows.Rules.IsDiscrete ? 1 : purchases.Unit / capacities[edge])]);
        }
    }
}
