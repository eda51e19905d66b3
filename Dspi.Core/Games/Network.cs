namespace Dspi.Core.Games;

/// <summary>
/// A directed network, immutable and valid once built by a <see cref="NetworkBuilder"/>. Nodes and arcs are numbered
/// from 0. A zone, where paths may start or end but not cross, is two nodes of one name: arcs leave the first and
/// arrive at the second.
/// </summary>
public sealed partial class Network
{
    private Dictionary<string, int>? arcsById;
    private Dictionary<string, (int Leaving, int Arriving)>? nodesByName;
    private NodeLocator? locator;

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
        Sites = new Sites(this, SiteKind.Arcs, null, extensions, []);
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
    public ImmutableArray<double> Lengths { get; private set; }

    /// <summary>What discrete interdiction adds to each arc: the extension of its site, or 0 if it has none.</summary>
    public ImmutableArray<double> Extensions { get; private set; }

    /// <summary>Where agents buy interdiction. At first these are the arcs.</summary>
    public Sites Sites { get; private set; }

    /// <summary>By arc, the ids that are not the arc's position; empty if there are none.</summary>
    internal ImmutableArray<string?> CustomArcIds { get; }

    /// <summary>By node, where to draw it; empty if no node has coordinates.</summary>
    internal ImmutableArray<Position?> Positions { get; }

    /// <summary>What the positions mean, if that is known.</summary>
    internal CoordinateSystem? Crs { get; private set; }

    /// <summary>Whether all its coordinates could be longitudes and latitudes.</summary>
    internal bool HasDegrees => Positions.All(at => CoordinateSystem.LonLat.FaultOf(at ?? default) is null);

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

    /// <summary>
    /// The same network with other sites, and no caps. A road has the extension of its first arc, and a junction 0.
    /// </summary>
    public Network WithSites(SiteKind kind)
    {
        var layout = kind switch
        {
            SiteKind.Arcs => null,
            SiteKind.Roads => SiteLayout.OfRoads(this),
            SiteKind.Junctions => SiteLayout.OfJunctions(this),
            _ => throw new InputException("sites", "they must be arcs, roads or junctions"),
        };
        var extensions = layout is null ? Extensions : [.. Enumerable.Range(0, layout.Count)
            .Select(site => kind == SiteKind.Roads ? Extensions[layout.Members[site][0]] : 0)];
        return With(kind, layout, extensions, []);
    }

    /// <summary>The same network with an extension for each site, which may be <see cref="Sites.Closed"/>.</summary>
    /// <exception cref="InputException">A number is missing or out of range.</exception>
    public Network WithExtensions(IEnumerable<double> bySite) =>
        With(Sites.Kind, Sites.Layout, Sites.Checked("extension", bySite), Sites.Caps);

    /// <summary>The same network with a cap for each site, infinite where there is none.</summary>
    /// <exception cref="InputException">A number is missing or out of range.</exception>
    public Network WithCaps(IEnumerable<double> bySite)
    {
        var caps = Sites.Checked("cap", bySite);
        return With(Sites.Kind, Sites.Layout, Sites.Extensions, caps.Any(double.IsFinite) ? caps : []);
    }

    /// <summary>The same network, with its coordinates declared to be in a system such as <c>EPSG:4326</c>.</summary>
    /// <exception cref="InputException">The text is no EPSG code, or a coordinate is out of its range.</exception>
    public Network WithCrs(string crs) => WithCrs(CoordinateSystem.Parse(crs));

    /// <summary>
    /// The node for a place in the network's own coordinates: the nearest in the largest part where every node reaches
    /// every other, or of all nodes if that part has under half of them.
    /// </summary>
    /// <exception cref="InputException">The network has no coordinates.</exception>
    public NearestNode NearestTo(double x, double y) => (locator ??= new(this)).Nearest(new Position(x, y));

    /// <summary>The same for a longitude and a latitude, in degrees.</summary>
    /// <exception cref="InputException">The network's coordinates cannot be converted to degrees.</exception>
    public NearestNode NearestToLonLat(double longitude, double latitude) =>
        (locator ??= new(this)).NearestToLonLat(new Position(longitude, latitude));

    internal Network WithCrs(CoordinateSystem? crs)
    {
        for (int node = 0; crs is not null && node < Positions.Length; node++)
        {
            if (Positions[node] is { } at && crs.FaultOf(at) is { } fault)
                throw new InputException($"node \"{NodeNames[node]}\"", fault);
        }

        var copy = Copy();
        (copy.Crs, copy.locator) = (crs, null);
        return copy;
    }

    /// <summary>Where paths from and to this name start and end, or null. The two differ only for a zone.</summary>
    internal (int Leaving, int Arriving)? FindNode(string name)
    {
        nodesByName ??= IndexNodes();
        return nodesByName.TryGetValue(name, out var node) ? node : null;
    }

    internal bool IsZone(int node) => FindNode(NodeNames[node]) is var (leaving, arriving) && leaving != arriving;

    private Network With(
        SiteKind kind, SiteLayout? layout, ImmutableArray<double> extensions, ImmutableArray<double> caps)
    {
        var copy = CopyForNewNumbers();
        var sites = copy.Sites = new Sites(copy, kind, layout, extensions, caps);
        copy.Extensions = layout is null
            ? extensions
            : [.. Enumerable.Range(0, ArcCount).Select(sites.OfArc).Select(site => site < 0 ? 0 : extensions[site])];
        return copy;
    }

    private Dictionary<string, (int Leaving, int Arriving)> IndexNodes()
    {
        var index = new Dictionary<string, (int Leaving, int Arriving)>(NodeCount);
        for (int node = 0; node < NodeCount; node++)
            index[NodeNames[node]] = (index.TryGetValue(NodeNames[node], out var zone) ? zone.Leaving : node, node);
        return index;
    }
}
