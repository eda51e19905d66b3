using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;

namespace Dspi.Core.Responses.Flows;

/// <summary>
/// A network as flows see it. Its first edges are the arcs. A junction is split: arcs arrive at a new node, and an edge
/// that is its site leads on to the old one.
/// </summary>
internal sealed class FlowGraph
{
    private readonly int[] entrances;

    public FlowGraph(Network network)
    {
        Network = network;
        int[] junctions = network.Sites.Kind == SiteKind.Junctions ? [.. Enumerable.Range(0, network.Sites.Count)] : [];
        NodeCount = network.NodeCount + junctions.Length;
        entrances = [.. Enumerable.Range(0, network.NodeCount)
            .Select(node => network.Sites.OfNode(node) is >= 0 and var site ? network.NodeCount + site : node)];
        Tails = [.. network.Tails, .. junctions.Select(site => network.NodeCount + site)];
        Heads = [.. network.Heads.Select(head => entrances[head]),
            .. junctions.Select(site => network.Sites.Node(site)!.Value)];
        Sites = [.. Enumerable.Range(0, network.ArcCount).Select(network.Sites.OfArc), .. junctions];
        EdgesAt = new Adjacency(
            network.Sites.Count + 1, Array.ConvertAll(Sites, site => site < 0 ? network.Sites.Count : site));
    }

    public Network Network { get; }

    public int NodeCount { get; }

    public int EdgeCount => Tails.Length;

    public int[] Tails { get; }

    public int[] Heads { get; }

    /// <summary>By edge; -1 for an arc between junctions.</summary>
    public int[] Sites { get; }

    /// <summary>By site, its edges.</summary>
    public Adjacency EdgesAt { get; }

    /// <summary>Where a supply enters, or a demand is met.</summary>
    public int NodeOf(Supply supply) => supply.Amount > 0 ? supply.Node : entrances[supply.Node];

    /// <summary>By edge, in a scenario.</summary>
    public double[] Capacities(Network numbers) => ByEdge(numbers.Capacities, double.PositiveInfinity);

    public double[] Lengths(Network numbers) => ByEdge(numbers.Lengths, 0);

    /// <summary>A flow by edge, as the checker takes it.</summary>
    public AdversaryReply ReplyOf(ReadOnlySpan<double> flows, ImmutableArray<int> marked)
    {
        var (arcs, amounts) = (ImmutableArray.CreateBuilder<int>(), new List<double>());
        for (int arc = 0; arc < Network.ArcCount; arc++)
        {
            if (!(flows[arc] > 0))
                continue;
            arcs.Add(arc);
            amounts.Add(flows[arc]);
        }

        return new AdversaryReply(arcs.DrainToImmutable(), marked) { Flows = [.. amounts] };
    }

    private double[] ByEdge(ImmutableArray<double> byArc, double otherwise)
    {
        double[] byEdge = new double[EdgeCount];
        byArc.CopyTo(byEdge);
        byEdge.AsSpan(byArc.Length).Fill(otherwise);
        return byEdge;
    }
}
