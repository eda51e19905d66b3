using Dspi.Core.Games;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

/// <summary>Reads the link files of the Transportation Networks for Research collection.</summary>
internal static class TntpReader
{
    private const int LinesSniffed = 20;

    /// <summary>Headers vary from file to file, but these columns always come first and in this order.</summary>
    private static readonly string[] FixedColumns = ["init_node", "term_node", "capacity", "length", "free_flow_time"];

    /// <summary>Whether one of the format's tags opens a line near the top.</summary>
    public static bool Recognizes(InputFile file) => file.Lines().Take(LinesSniffed).Any(line =>
        line.Text.TrimStart() is ['<', ..] tag && Words.Fold(tag.Split('>')[0]) is "numberofzones" or "numberofnodes"
            or "numberoflinks" or "firstthrunode" or "endofmetadata");

    public static EdgeTable Read(InputFile file)
    {
        var table = new Table(file);
        foreach (string name in FixedColumns)
            table.AddColumn(name);

        long firstThruNode = long.MinValue;
        long? declaredLinks = null;
        string header = "";
        var cells = new List<Range>();
        foreach (var (line, text) in file.Lines())
        {
            var content = text.AsSpan().Trim();
            if (content is ['<', ..])
            {
                firstThruNode = Tag(file, line, content, "firstthrunode") ?? firstThruNode;
                declaredLinks = Tag(file, line, content, "numberoflinks") ?? declaredLinks;
                if (declaredLinks > Limits.Arcs)
                    throw file.Error(line, $"{declaredLinks:N0} links are more than the limit of {Limits.Arcs:N0}");
            }
            else if (content is ['~', ..])
            {
                header = table.RowCount == 0 ? text : header;
            }
            else if (Values(content) is { IsEmpty: false } values)
            {
                if (table.RowCount == 0)
                    AddFurtherColumns(table, line, header, values);
                Split(values, table.Columns.Count, cells);
                AddLink(table, line, values, cells);
            }
        }

        table.CheckCount(declaredLinks, "link");
        return new EdgeTable("TNTP", table, table.Columns[0], table.Columns[1])
        {
            Length = table.Columns[4],
            IsZone = firstThruNode > 1 ? node => Numbers.ParseWhole(node) < firstThruNode : null,
        };
    }

    /// <summary>A line without its comment and its closing semicolon.</summary>
    public static ReadOnlySpan<char> Values(ReadOnlySpan<char> line) =>
        (line.IndexOf('~') is >= 0 and var comment ? line[..comment] : line).Trim().TrimEnd(';').TrimEnd();

    private static long? Tag(InputFile file, int line, ReadOnlySpan<char> text, string foldedName)
    {
        int close = text.IndexOf('>');
        if (close < 0 || Words.Fold(text[..close].ToString()) != foldedName)
            return null;
        return Numbers.ParseWhole(Values(text[(close + 1)..]))
            ?? throw file.Error(line, $"{text[..(close + 1)]} must be followed by a whole number");
    }

    /// <summary>
    /// Runs of spaces and tabs part values. But where that leaves a row short and single tabs give it the full width,
    /// a value is empty, and those after it must not shift into its place.
    /// </summary>
    private static void Split(ReadOnlySpan<char> values, int width, List<Range> cells)
    {
        cells.Clear();
        foreach (var cell in values.SplitAny(" \t"))
        {
            if (!values[cell].IsEmpty)
                cells.Add(cell);
        }

        if (cells.Count >= width || values.Count('\t') + 1 != width)
            return;
        cells.Clear();
        foreach (var cell in values.Split('\t'))
            cells.Add(cell);
    }

    /// <summary>The first link sets the width, and the comment above it names the columns if it is as wide.</summary>
    private static void AddFurtherColumns(Table table, int line, string header, ReadOnlySpan<char> firstLink)
    {
        if (firstLink.StartsWith("origin", StringComparison.OrdinalIgnoreCase)
            || firstLink.StartsWith("node", StringComparison.OrdinalIgnoreCase))
        {
            throw table.File.Error(
                line, "this TNTP file lists trips or nodes; the network is in the one that ends in _net.tntp");
        }

        string[] names = header.Split(
            header.Trim().Contains('\t') ? ['\t', '~', ';'] : [' ', '~', ';'],
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var cells = new List<Range>();
        Split(firstLink, names.Length, cells);
        for (int index = FixedColumns.Length; index < cells.Count; index++)
        {
            bool named = names.Length == cells.Count && table.Find(names[index]) is null;
            table.AddColumn(named ? names[index] : $"column_{index + 1}");
        }
    }

    private static void AddLink(Table table, int line, ReadOnlySpan<char> values, List<Range> cells)
    {
        int width = table.Columns.Count;
        int row = table.AddRow(line);
        if (cells.Count != width)
            throw table.Error(row, $"the link has {Words.Count(cells.Count, "value")}, but {width} are expected");
        for (int index = 0; index < width; index++)
        {
            if (index < 2 && Numbers.ParseWhole(values[cells[index]]) is null)
                throw table.Error(row, $"the node {Words.Quote(values[cells[index]])} must be a whole number");
            table.Columns[index].TrySet(row, values[cells[index]]);
        }
    }
}
