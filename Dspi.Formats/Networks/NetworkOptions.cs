namespace Dspi.Formats.Networks;

/// <summary>What the user said about a network file. Whatever is null is found from the file.</summary>
internal sealed record NetworkOptions
{
    public ColumnOrNumber? Length { get; init; }

    public ColumnOrNumber? Cost { get; init; }

    public ColumnOrNumber? Extension { get; init; }

    /// <summary>The column of the nodes that edges leave.</summary>
    public string? From { get; init; }

    /// <summary>The column of the nodes that edges enter.</summary>
    public string? To { get; init; }

    /// <summary>The column of the arcs' ids, in place of their positions.</summary>
    public string? Id { get; init; }

    /// <summary>Whether every edge is one-way, or every edge two-way, whatever the file says.</summary>
    public bool? Directed { get; init; }

    /// <summary>The decimal mark of a CSV file.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Coordinates by node name, which win over the file's own.</summary>
    public IReadOnlyList<NodePlace> Places { get; init; } = [];

    /// <summary>Whether to look for a node file beside the network, as is worth doing for a picture.</summary>
    public bool FindPlaces { get; init; }

    /// <summary>Whether the game is discrete, and so needs extensions.</summary>
    public bool Discrete { get; init; }
}

internal readonly record struct NodePlace(string Name, double X, double Y);
