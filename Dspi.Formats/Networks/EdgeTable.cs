using Dspi.Formats.Tables;

namespace Dspi.Formats.Networks;

/// <summary>What every network reader yields: a row for each edge, and what the format says about the rows.</summary>
/// <param name="Format">The format's name.</param>
/// <param name="Rows">The edges, in the file's order.</param>
/// <param name="From">The nodes that they leave.</param>
/// <param name="To">The nodes that they enter.</param>
internal sealed record EdgeTable(string Format, Table Rows, Column From, Column To)
{
    /// <summary>The column that the format means as the length, if it has one.</summary>
    public Column? Length { get; init; }

    /// <summary>Says whether each edge is one-way. Where it is empty or absent, the edge is.</summary>
    public Column? Directed { get; init; }

    /// <summary>Whether a node is one that paths may not cross.</summary>
    public Func<string, bool>? IsZone { get; init; }

    public IReadOnlyList<NodePlace> Places { get; init; } = [];
}
