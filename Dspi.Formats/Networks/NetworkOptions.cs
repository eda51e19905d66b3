using Dspi.Core.Games;
using Dspi.Formats.Networks.Directions;
using Dspi.Formats.Tables;

namespace Dspi.Formats.Networks;

/// <summary>What the user said about a network file. Whatever is null is found from the file.</summary>
internal sealed record NetworkOptions
{
    public ColumnOrNumber? Length { get; init; }

    public ColumnOrNumber? Cost { get; init; }

    public ColumnOrNumber? Extension { get; init; }

    /// <summary>The most that continuous interdiction adds at a site.</summary>
    public ColumnOrNumber? Cap { get; init; }

    /// <summary>The most flow that an arc carries.</summary>
    public ColumnOrNumber? Capacity { get; init; }

    /// <summary>The chance that an evader passes an arc unseen.</summary>
    public ColumnOrNumber? Evasion { get; init; }

    /// <summary>The same where there is a sensor.</summary>
    public ColumnOrNumber? EvasionInterdicted { get; init; }

    public AdversaryKind Adversary { get; init; }

    public SiteKind Sites { get; init; }

    /// <summary>The column of the streets' names.</summary>
    public string? NameColumn { get; init; }

    /// <summary>What lengths are counted in, for people to read.</summary>
    public string? Unit { get; init; }

    /// <summary>What the coordinates mean, whatever the file says.</summary>
    public CoordinateSystem? Crs { get; init; }

    /// <summary>The layer, sheet or zipped file to read.</summary>
    public string? Layer { get; init; }

    /// <summary>
    /// The widest gap that the end of a line crosses to join another. With one, geometry joins lines.
    /// </summary>
    public double? Snap { get; init; }

    /// <summary>The column of the nodes that edges leave.</summary>
    public string? From { get; init; }

    /// <summary>The column of the nodes that edges enter.</summary>
    public string? To { get; init; }

    /// <summary>The column of the arcs' ids, in place of their positions.</summary>
    public string? Id { get; init; }

    /// <summary>Whether every edge is one-way, or every edge two-way, whatever the file says.</summary>
    public bool? Directed { get; init; }

    /// <summary>The column that gives each edge's direction, whatever the format and other columns say.</summary>
    public string? DirectionColumn { get; init; }

    /// <summary>What codes in that column mean, by their normalized spelling.</summary>
    public IReadOnlyDictionary<string, Direction> DirectionCodes { get; init; } = new Dictionary<string, Direction>();

    /// <summary>The column of the lengths of the ways back, which is negative or empty where there is none.</summary>
    public string? ReverseLength { get; init; }

    public IReadOnlyList<RowFilter> Filters { get; init; } = [];

    /// <summary>How to read a cell that lists several numbers. Without a rule it is refused.</summary>
    public ListRule? Lists { get; init; }

    /// <summary>The decimal mark of a CSV file.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Coordinates and columns of nodes, which win over the file's own.</summary>
    public NodeTable? Nodes { get; init; }

    public IReadOnlyList<NodePosition> Positions => Nodes?.Positions ?? [];

    public bool HasJunctions => Sites == SiteKind.Junctions;

    /// <summary>
    /// Whether to look for a node file beside the network, as is worth doing for a picture or a place.
    /// </summary>
    public bool FindPositions { get; init; }

    public bool Discrete { get; init; }

    /// <summary>Whether the adversary goes by length. Otherwise neither lengths nor extensions are needed.</summary>
    public bool NeedsLengths => Adversary.GoesByLength();

    public bool HasFlows => Adversary.IsFlow();

    public bool NeedsExtensions => Discrete && NeedsLengths;
}
