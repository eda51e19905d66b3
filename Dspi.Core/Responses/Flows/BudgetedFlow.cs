using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;

namespace Dspi.Core.Responses.Flows;

/// <summary>
/// One flow of least cost against one budget, whose purchases may be made in part. This is the continuous response, and
/// the relaxation of the discrete one. It needs no cuts: a <see cref="PriceSearch"/> solves it on the network.
/// </summary>
internal sealed class BudgetedFlow
{
    private readonly FlowSubproblems flows;
    private readonly FlowCommodity flow;
    private readonly double[] lengths;

    /// <param name="flows">The flow.</param>
    /// <param name="widthOf">By site, what adding a unit of length costs; infinite where nothing can be added.</param>
    public BudgetedFlow(FlowSubproblems flows, Func<int, double> widthOf)
    {
        (this.flows, flow, lengths) = (flows, flows.Flows[0], flows.LengthsOf(flows.Flows[0]));
        Simplex = FlowEdges.Build(flows.Graph, flow, false, lengths, flows.Rules.IsDiscrete);
        for (int site = 0; site < flows.Graph.Network.Sites.Count; site++)
            Simplex.Widths[EdgeOf(site)] = widthOf(site);
    }

    public FlowSimplex Simplex { get; }

    public PriceSearch Search => field ??= new PriceSearch(Simplex);

    /// <summary>A two-way road ties two edges to one purchase, and a closure is far better bounded by cuts.</summary>
    public static bool Suits(FlowSubproblems flows) =>
        flows is { Flows: [var only], Graph.Network.Sites.Kind: not SiteKind.Roads }
        && !(flows.Rules.IsDiscrete && only.Numbers.Sites.Extensions.Any(rise => rise >= only.Trip.GiveUp));

    public int EdgeOf(int site) => flows.Graph.EdgesAt[site][0];

    /// <summary>Sets what a site has gained for certain, and what more can be bought there.</summary>
    public void Set(int site, double added, double rise)
    {
        int edge = EdgeOf(site);
        (Simplex.Costs[edge], Simplex.Rises[edge]) = (lengths[edge] + added, rise);
    }

    /// <summary>Makes unmet demand dearer than any path, to which at most so much can be added.</summary>
    public void PriceUnmet(double mostAdded) =>
        FlowEdges.PriceUnmet(Simplex, flow, false, 2 * (lengths[^1] + mostAdded));

    /// <summary>The flow, as the checker takes it, with the sites where some of it pays a cap.</summary>
    public WeightedReply Reply(List<(int Site, double Flow)> capped) => new(
        0, 1,
        flows.Graph.ReplyOf(Simplex.Flows, [.. capped.Select(on => on.Site)]) with
        {
            Capped = [.. capped.Select(on => on.Flow)],
        });
}
