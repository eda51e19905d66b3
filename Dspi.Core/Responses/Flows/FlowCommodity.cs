using Dspi.Core.Games;
using Dspi.Core.Responses.Benders;

namespace Dspi.Core.Responses.Flows;

/// <summary>One flow of a view, in one scenario and against one outcome of the others' moves.</summary>
internal sealed class FlowCommodity(
    FlowGraph graph, BendersView view, LoadOutcome outcome, Network numbers, ShipmentEntry trip)
{
    public BendersView View => view;

    public Network Numbers => numbers;

    public ShipmentEntry Trip => trip;

    /// <summary>A maximum flow when nobody acts, once it is known.</summary>
    public double? Untouched { get; set; }

    /// <summary>Its warm simplex, and the version of the view that its costs are of.</summary>
    public (FlowSimplex Simplex, int Version)? Warm { get; set; }

    /// <summary>The sites whose costs in that simplex are not the bare ones.</summary>
    public List<int> Raised { get; } = [];

    /// <summary>
    /// The nodes that a search has put on the source's side of a maximum flow's cut, or on the other.
    /// </summary>
    public List<(int Node, bool IsSource)> Decided { get; } = [];

    /// <summary>The sites that the others have bought, some perhaps more than once.</summary>
    public IEnumerable<int> Loaded => outcome.Layers.SelectMany(layer => layer.Keys);

    public double LoadAt(int site)
    {
        double load = 0;
        foreach (var layer in outcome.Layers)
            load += layer.GetValueOrDefault(site);
        return load;
    }

    /// <summary>By node, which side of a maximum flow's cut it must be on, if any.</summary>
    public sbyte[] Sides(bool withDecided)
    {
        sbyte[] sides = new sbyte[graph.NodeCount];
        foreach (var (node, isSource) in withDecided ? Decided : [])
            sides[node] = isSource ? MinimumCut.Source : MinimumCut.Sink;
        foreach (var supply in trip.Supplies)
            sides[graph.NodeOf(supply)] = supply.Amount > 0 ? MinimumCut.Source : MinimumCut.Sink;
        return sides;
    }

    /// <summary>By edge, the capacity that the others leave to a maximum flow.</summary>
    public double[] CapacitiesLeft()
    {
        double[] capacities = graph.Capacities(numbers);
        foreach (int site in Loaded.Distinct())
            Remove(capacities, site, LoadAt(site));
        return capacities;
    }

    public void Remove(double[] capacities, int site, double amount)
    {
        foreach (int edge in amount > 0 ? graph.EdgesAt[site] : [])
            capacities[edge] = view.IsDiscrete ? 0 : Math.Max(0, capacities[edge] - amount);
    }
}
