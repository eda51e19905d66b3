using Dspi.Core.Games;
using Dspi.Formats.Networks.Maps;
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

    /// <summary>Whether a row stands for two arcs; null where the format leaves that to columns.</summary>
    public Func<int, bool>? IsTwoWay { get; init; } = _ => false;

    /// <summary>Whether its lines were joined by their geometry, and so are two-way unless a column says.</summary>
    public bool IsJoined { get; init; }

    /// <summary>The column of lengths that were measured along the lines, if any.</summary>
    public Column? Measured { get; init; }

    /// <summary>By row, which part of a feature it is, where features were cut at junctions.</summary>
    public Func<int, Piece> PieceOf { get; init; } = _ => new Piece(0, 1);

    /// <summary>Finds the ends of lines that lie near a line that they do not meet.</summary>
    public Func<NearMisses?> FindNearMisses { get; init; } = () => null;

    /// <summary>Whom a picture of it must credit.</summary>
    public string? Credit { get; init; }

    /// <summary>The layer that was read, if the file has several.</summary>
    public string? Layer { get; init; }

    /// <summary>The ids of the nodes, if the file lists them apart from the edges.</summary>
    public IEnumerable<string> DeclaredNodes { get; init; } = [];

    /// <summary>Whether a person may have typed the names of nodes, and so spelt one in two ways.</summary>
    public bool IsTyped { get; init; }

    /// <summary>Names for the nodes by their ids in the file, where the ids are mere counters.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>Whether a node is one that paths may not cross.</summary>
    public Func<string, bool>? IsZone { get; init; }

    public Terminals Terminals { get; init; }

    /// <summary>The kind of flow that the file is written for, if it says.</summary>
    public AdversaryKind? Problem { get; init; }

    public IReadOnlyList<NodePosition> Positions { get; init; } = [];

    /// <summary>The columns of the nodes, if the format has any.</summary>
    public NodeTable? Nodes { get; init; }

    /// <summary>What its coordinates mean, if it says.</summary>
    public CoordinateSystem? Crs { get; init; }

    /// <summary>The line of a row, from either end; empty if the file has none.</summary>
    public Func<int, ReadOnlyMemory<Position>> GeometryOf { get; init; } = _ => default;

    /// <summary>The unit of a column, such as "m" or "min", where the format tells it.</summary>
    public Func<Column, string?> UnitOf { get; init; } = _ => null;
}

/// <summary>A part of a feature.</summary>
/// <param name="Number">Its place among the parts, from 1; 0 for a whole feature.</param>
/// <param name="Share">Its share of the feature's length.</param>
internal readonly record struct Piece(int Number, double Share);
