using Dspi.Core.Games;
using Dspi.Formats.Inspection;

namespace Dspi.Formats.Reports;

/// <summary>The arcs and nodes that a map shows, and where they go in a <see cref="MapFrame"/>.</summary>
internal sealed class MapGeometry
{
    /// <summary>A browser stays quick up to about this many arcs.</summary>
    private const int MostArcs = 150_000;

    private readonly Network network;
    private readonly Connectivity connectivity;
    private readonly int[] nodeIndex;

    /// <param name="network">The network.</param>
    /// <param name="featured">Arcs that must be shown. Of a huge network, only those nearest to them are.</param>
    /// <param name="lineOf">An arc's line, if its file draws one.</param>
    public MapGeometry(Network network, IReadOnlySet<int> featured, Func<int, Position[]>? lineOf = null)
    {
        this.network = network;
        connectivity = new Connectivity(network);
        Arcs = network.ArcCount <= MostArcs ? [.. Enumerable.Range(0, network.ArcCount)] : NearestArcs(featured);
        Nodes = [.. Arcs.SelectMany(arc => (int[])[connectivity.TailOf(arc), connectivity.HeadOf(arc)]).Distinct()];
        nodeIndex = new int[network.NodeCount];
        foreach (var (place, node) in Nodes.Index())
            nodeIndex[node] = place;

        int[] placed = network.Positions.IsEmpty
            ? []
            : Array.FindAll(Nodes, node => network.Positions[node] is not null);
        OnCoordinates = placed.Length * 2 > Nodes.Length
            && placed.DistinctBy(node => network.Positions[node]).Skip(1).Any();
        var points = OnCoordinates
            ? Coordinates(placed)
            : MdsLayout.Of(Nodes.Length, Arcs.Select(arc => (TailOf(arc), HeadOf(arc))));
        var lines =
            Array.ConvertAll(Arcs, arc => OnCoordinates && lineOf?.Invoke(arc) is { Length: > 2 } line ? line : []);
        var frame = new MapFrame([.. points, .. lines.SelectMany(line => line)], OnCoordinates, network.Crs);
        Points = Array.ConvertAll(points, frame.Place);
        Bends = Array.ConvertAll(lines, frame.BendsOf);
        Scale = frame.Scale;
    }

    public int[] Arcs { get; }

    /// <summary>One node for each name.</summary>
    public int[] Nodes { get; }

    public Position[] Points { get; }

    /// <summary>By arc shown, the vertices between its ends.</summary>
    public Position[][] Bends { get; }

    /// <summary>The distance on the ground that one unit of the map stands for, if that is known.</summary>
    public double? Scale { get; }

    /// <summary>Whether the points are the network's own coordinates, and not a layout.</summary>
    public bool OnCoordinates { get; }

    /// <summary>Negative if the arc is not shown.</summary>
    public int IndexOfArc(int arc) => Array.BinarySearch(Arcs, arc);

    public int IndexOfNode(int node) => nodeIndex[network.FindNode(network.NodeNames[node])!.Value.Leaving];

    public int TailOf(int arc) => nodeIndex[connectivity.TailOf(arc)];

    public int HeadOf(int arc) => nodeIndex[connectivity.HeadOf(arc)];

    private int[] NearestArcs(IReadOnlySet<int> featured)
    {
        int[] rank = new int[network.NodeCount];
        Array.Fill(rank, int.MaxValue);
        var reached = connectivity.BreadthFirstFrom(featured.Order().DefaultIfEmpty().Select(connectivity.TailOf));
        foreach (var (order, step) in reached.Index())
            rank[step.Node] = order;
        return [.. Enumerable.Range(0, network.ArcCount)
            .OrderBy(arc =>
                featured.Contains(arc) ? -1 : Math.Max(rank[connectivity.TailOf(arc)], rank[connectivity.HeadOf(arc)]))
            .Take(Math.Max(MostArcs, featured.Count)).Order()];
    }

    /// <summary>A node without coordinates sits on the nearest one that has them.</summary>
    private Position[] Coordinates(int[] placed)
    {
        var positions = network.Positions.ToArray();
        foreach (var (node, from) in connectivity.BreadthFirstFrom(placed))
            positions[node] ??= positions[from];
        return Array.ConvertAll(Nodes, node => positions[node] ?? positions[placed[0]]!.Value);
    }
}
