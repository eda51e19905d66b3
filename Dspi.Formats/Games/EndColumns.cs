using Dspi.Core.Games;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Games;

/// <summary>The columns of a table that give one end of each row: a node's name, or else its coordinates.</summary>
internal sealed class EndColumns
{
    public static readonly string[] Sources =
        ["source", "from", "origin", "start", "sourcenode", "startnode", "fromnode", "s"];

    public static readonly string[] Targets =
        ["target", "to", "destination", "end", "sink", "targetnode", "endnode", "tonode", "t"];

    private readonly Table rows;
    private readonly string role;
    private readonly Column? node;
    private readonly (Column East, Column North, bool IsLonLat)? place;

    /// <param name="rows">The table.</param>
    /// <param name="usual">The usual names of the end, folded. The first is ours.</param>
    /// <param name="isOptional">Whether the table may lack it.</param>
    public EndColumns(Table rows, string[] usual, bool isOptional = false)
    {
        (this.rows, role) = (rows, usual[0]);
        node = rows.FindUsual(role, "keep one", usual);
        if (node is not null && Enumerable.Range(0, rows.RowCount).All(row => !node[row].IsEmpty))
            return;
        place = Pair(["lon", "lng", "long", "longitude"], ["lat", "latitude"], true) ?? Pair(["x"], ["y"], false);
        if (node is null && place is null && !isOptional)
            throw rows.Missing(role, $"name one \"{role}\", or two \"{role}_lon\" and \"{role}_lat\"", usual);

        (Column, Column, bool)? Pair(string[] easts, string[] norths, bool isLonLat) =>
            (Find(easts), Find(norths)) switch
            {
                (null, null) => null,
                ({ } east, { } north) => (east, north, isLonLat),
                _ => throw rows.File.Error($"a {role} needs both \"{role}_{easts[0]}\" and \"{role}_{norths[0]}\""),
            };

        Column? Find(string[] axes) => rows.FindUsual(
            $"{role}'s {axes[0]}", "keep one", [.. usual.SelectMany(end => axes.Select(axis => end + axis))]);
    }

    public bool HasPlaces => place is not null;

    public IEnumerable<Column> Columns => new[] { node, place?.East, place?.North }.OfType<Column>();

    /// <summary>The ends in a row; none if it leaves them to the network file, which may have one.</summary>
    public List<EndEntry> In(int row, bool hasFallback)
    {
        if (node is null ? place is null : hasFallback && Numbers.IsMissing(node[row]))
            return [];
        if (node is not null && (place is null || !node[row].IsEmpty))
            return [new EndEntry(rows.Text(node, row))];
        var (east, north, isLonLat) = place.GetValueOrDefault();
        var (xs, ys) = (Coordinates(east, row), Coordinates(north, row));
        return xs.Length == ys.Length
            ? [.. xs.Zip(ys, (x, y) => new EndEntry(null, new Position(x, y), isLonLat))]
            : throw rows.Error(row, $"its {role} has {xs.Length} of one coordinate and {ys.Length} of the other");
    }

    private double[] Coordinates(Column column, int row)
    {
        string[] parts = rows.Text(column, row).Split(EndEntry.Separators);
        return parts.Length == 1
            ? [rows.NumberReader(column)(row) ?? throw Refusal()]
            : Array.ConvertAll(parts, part => Numbers.Parse(part.Replace(',', '.')) ?? throw Refusal());

        Exception Refusal() => rows.CellError(
            column, row, $"{Words.Quote(column[row])} in the column {Words.Quote(column.Name)} is no coordinate",
            "write a decimal number there, or several parted by \";\"");
    }
}
