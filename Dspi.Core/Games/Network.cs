namespace Dspi.Core.Games;

/// <summary>
/// A directed network, immutable and valid once built by a <see cref="NetworkBuilder"/>. Nodes and arcs are numbered
/// from 0. A zone, where paths may start or end but not cross, is two nodes of one name: arcs leave the first and
/// arrive at the second.
/// </summary>
public sealed class Network
{
    private Dictionary<string, int>? arcsById;
    private Dictionary<string, (int Leaving, int Arriving)>? nodesByName;

    /// <summary>Takes arrays that the caller has validated.</summary>
    internal Network(
        ImmutableArray<string> nodeNames,
        ImmutableArray<int> tails,
        ImmutableArray<int> heads,
        ImmutableArray<double> lengths,
        ImmutableArray<double> extensions,
        ImmutableArray<string?> customArcIds,
        ImmutableArray<Position?> positions)
    {
        NodeNames = nodeNames;
        Tails = tails;
        Heads = heads;
        Lengths = lengths;
        Extensions = extensions;
        CustomArcIds = customArcIds;
        Positions = positions;
        Outgoing = new Adjacency(NodeCount, tails.AsSpan());
        Incoming = new Adjacency(NodeCount, heads.AsSpan());
    }

    /// <summary>The number of nodes, with a zone counted twice.</summary>
    public int NodeCount => NodeNames.Length;

    /// <summary>The number of arcs.</summary>
    public int ArcCount => Tails.Length;

    /// <summary>The name of each node.</summary>
    public ImmutableArray<string> NodeNames { get; }

    /// <summary>The node that each arc leaves.</summary>
    public ImmutableArray<int> Tails { get; }

    /// <summary>The node that each arc enters.</summary>
    public ImmutableArray<int> Heads { get; }

    /// <summary>The length of each arc before any interdiction.</summary>
    public ImmutableArray<double> Lengths { get; }

    /// <summary>What discrete interdiction adds to each arc.</summary>
    public ImmutableArray<double> Extensions { get; }

    /// <summary>By arc, the ids that are not the arc's position; empty if there are none.</summary>
    internal ImmutableArray<string?> CustomArcIds { get; }

    /// <summary>By node, where to draw it; empty if no node has coordinates.</summary>
    internal ImmutableArray<Position?> Positions { get; }

    internal Adjacency Outgoing { get; }

    internal Adjacency Incoming { get; }

    /// <summary>The id of an arc: the one it was given, or else its position, from 1.</summary>
    public string ArcId(int arc) => (CustomArcIds.IsEmpty ? null : CustomArcIds[arc]) ?? $"{arc + 1}";

    /// <summary>The arc with this id, or null.</summary>
    public int? FindArc(string id)
    {
        arcsById ??= Enumerable.Range(0, ArcCount).ToDictionary(ArcId);
        return arcsById.TryGetValue(id, out int arc) ? arc : null;
    }

    /// <summary>Where paths from and to this name start and end, or null. The two differ only for a zone.</summary>
    internal (int Leaving, int Arriving)? FindNode(string name)
    {
        nodesByName ??= IndexNodes();
        return nodesByName.TryGetValue(name, out var node) ? node : null;
    }

    internal bool IsZone(int node) => FindNode(NodeNames[node]) is var (leaving, arriving) && leaving != arriving;

    private Dictionary<string, (int Leaving, int Arriving)> IndexNodes()
    {
        var index = new Dictionary<string, (int Leaving, int Arriving)>(NodeCount);
        for (int node = 0; node < NodeCount; node++)
            index[NodeNames[node]] = (index.TryGetValue(NodeNames[node], out var zone) ? zone.Leaving : node, node);
        return index;
    }
}
