using System.Globalization;

namespace Dspi.Core.Games;

/// <summary>Builds a <see cref="Network"/> arc by arc. A node exists from its first mention.</summary>
public sealed class NetworkBuilder
{
    private readonly Dictionary<string, (int Leaving, int Arriving)> nodes = [];
    private readonly List<string> nodeNames = [];
    private readonly Dictionary<string, Position> positions = [];
    private readonly List<int> tails = [];
    private readonly List<int> heads = [];
    private readonly List<double> lengths = [];
    private readonly List<double> extensions = [];
    private readonly Dictionary<string, int> customIds = [];
    private readonly Dictionary<string, (int Leaving, int Arriving)>.AlternateLookup<ReadOnlySpan<char>> bySpan;

    /// <summary>Starts with no node and no arc.</summary>
    public NetworkBuilder() => bySpan = nodes.GetAlternateLookup<ReadOnlySpan<char>>();

    internal IReadOnlyList<string> NodeNames => nodeNames;

    /// <summary>Adds an arc and returns its number. Parallel arcs, loops and zero lengths are valid.</summary>
    /// <param name="from">The name of the node that it leaves.</param>
    /// <param name="to">The name of the node that it enters.</param>
    /// <param name="length">Its length before any interdiction.</param>
    /// <param name="extension">What discrete interdiction adds to it.</param>
    /// <param name="id">Its id; by default its position, from 1.</param>
    /// <exception cref="InputException">A number is out of range, or the id is taken.</exception>
    public int AddArc(string from, string to, double length, double extension = 0, string? id = null)
    {
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(to);
        return AddArcBetween(from, to, length, extension, id);
    }

    /// <summary>Makes a node a zone, which no path may cross. Call it before adding the node's arcs.</summary>
    public void AddZone(string name)
    {
        var (leaving, arriving) = NodeNamed(name, isZone: true);
        if (leaving == arriving)
            throw new InputException($"node \"{name}\"", "a zone must be declared before its arcs");
    }

    /// <summary>Gives a node coordinates, for pictures and places. A name that no arc mentions is ignored.</summary>
    public void Place(string name, double x, double y)
    {
        if (!double.IsFinite(x) || !double.IsFinite(y))
            throw new InputException($"node \"{name}\"", "its coordinates must be finite numbers");
        positions[name] = new Position(x, y);
    }

    /// <summary>The network of the arcs added so far.</summary>
    /// <exception cref="InputException">There is no arc, or two arcs have one id.</exception>
    public Network Build()
    {
        if (tails.Count == 0)
            throw new InputException(null, "the network has no arc");
        ImmutableArray<Position?> placed = positions.Count == 0
            ? []
            : [.. nodeNames.Select(name => positions.TryGetValue(name, out var at) ? at : (Position?)null)];
        return new Network([.. nodeNames], [.. tails], [.. heads], [.. lengths], [.. extensions], IdsByArc(), placed);
    }

    /// <summary>Adds an arc, and makes a string only of a name that is new.</summary>
    internal int AddArcBetween(
        ReadOnlySpan<char> from, ReadOnlySpan<char> to, double length, double extension, string? id)
    {
        int arc = tails.Count;
        Limits.CheckSize(nodes.Count, arc + 1, 0);
        string? fault = Limits.FaultOfAmount("length", length) ?? Limits.FaultOfAmount("extension", extension);
        if (fault is not null)
            throw new InputException($"arc \"{id ?? $"{arc + 1}"}\"", fault);
        if (id is not null && !IsPosition(id, arc) && !customIds.TryAdd(id, arc))
            throw RepeatedId(id, customIds[id], arc);

        tails.Add(NodeNamed(from, isZone: false).Leaving);
        heads.Add(NodeNamed(to, isZone: false).Arriving);
        lengths.Add(Math.Abs(length));
        extensions.Add(Math.Abs(extension));
        return arc;
    }

    /// <summary>Makes room for so many arcs.</summary>
    internal void Reserve(int arcs) => tails.Capacity = heads.Capacity = lengths.Capacity = extensions.Capacity = arcs;

    internal bool HasNode(string name) => nodes.ContainsKey(name);

    /// <summary>Numbers a node now, ahead of its arcs.</summary>
    internal void AddNode(string name, bool isZone) => NodeNamed(name, isZone);

    /// <summary>Whether an id is the arc's default one. It makes no string, since every arc of a file asks.</summary>
    private static bool IsPosition(string id, int arc)
    {
        Span<char> digits = stackalloc char[10];
        return (arc + 1).TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture)
            && digits[..length].SequenceEqual(id);
    }

    private static InputException RepeatedId(string id, int one, int other) =>
        new($"arc \"{id}\"", $"arcs {Math.Min(one, other) + 1} and {Math.Max(one, other) + 1} both have this id");

    private ImmutableArray<string?> IdsByArc()
    {
        string?[] ids = new string?[customIds.Count == 0 ? 0 : tails.Count];
        foreach (var (id, arc) in customIds)
            ids[arc] = id;
        foreach (var (id, arc) in customIds)
        {
            if (int.TryParse(id, CultureInfo.InvariantCulture, out int position) && position > 0
                && position <= ids.Length && ids[position - 1] is null && IsPosition(id, position - 1))
            {
                throw RepeatedId(id, position - 1, arc);
            }
        }

        return [.. ids];
    }

    private (int Leaving, int Arriving) NodeNamed(ReadOnlySpan<char> typed, bool isZone)
    {
        if (bySpan.TryGetValue(typed, out var node))
            return node;
        string name = typed.ToString();
        node = (nodeNames.Count, nodeNames.Count + (isZone ? 1 : 0));
        nodeNames.Add(name);
        if (isZone)
            nodeNames.Add(name);
        return nodes[name] = node;
    }
}
