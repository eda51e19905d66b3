using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Text;

namespace Dspi.Formats.Tables;

/// <summary>Rows of text under named columns, as any reader found them. Each row remembers its place.</summary>
internal sealed class Table(InputFile file)
{
    public const string CorrectCell = "correct the cell";

    private const int LinesNamed = 5;
    private const int RowsInChunk = 10_000;

    private readonly List<Column> columns = [];
    private readonly List<long> lines = [];

    public InputFile File { get; } = file;

    public IReadOnlyList<Column> Columns => columns;

    public int RowCount => lines.Count;

    /// <summary>Reads the numbers of a column; by default they have decimal points and nothing else.</summary>
    public Func<Column, Func<int, double?>> NumbersOf { get; set; } = column => row => Numbers.Parse(column[row]);

    public ListRule? Lists { get; set; }

    /// <summary>Whether the rows are edges, so that a refusal can point to the options for those.</summary>
    public bool HoldsEdges { get; set; }

    public string ColumnNames => Words.List(columns.Select(column => column.Name).Where(name => name != ""));

    public Column AddColumn(string name)
    {
        if (columns.Count == Limits.Columns)
            throw File.Error($"it has more than the limit of {Limits.Columns:N0} columns");
        columns.Add(new Column(name.Trim()));
        return columns[^1];
    }

    /// <summary>Makes room for so many rows in the columns that it has.</summary>
    public void Reserve(int rows)
    {
        lines.Capacity = rows;
        columns.ForEach(column => column.Reserve(rows));
    }

    /// <summary>Starts a row and returns its number.</summary>
    public int AddRow(long line)
    {
        if (lines.Count == Limits.Arcs || (long)lines.Count * columns.Count > Limits.Cells)
            throw File.Error(line, $"it has more than the limit of {Limits.Arcs:N0} rows or {Limits.Cells:N0} cells");
        lines.Add(line);
        return lines.Count - 1;
    }

    /// <summary>A table of these rows, which may repeat.</summary>
    public Table Select(int[] rows)
    {
        if (rows.SequenceEqual(Enumerable.Range(0, RowCount)))
            return this;
        var chosen = new Table(File);
        var copies = columns.ConvertAll(column => chosen.AddColumn(column.Name));
        foreach (int row in rows)
        {
            int copy = chosen.AddRow(lines[row]);
            for (int column = 0; column < columns.Count; column++)
                copies[column].TrySet(copy, columns[column][row]);
        }

        return chosen;
    }

    public long LineOf(int row) => lines[row];

    public InputException Error(int row, string cause) => File.Error(lines[row], cause);

    /// <summary>The column that the user named, in any letter case and spacing, or null.</summary>
    public Column? Find(string name)
    {
        var exact = columns.FindAll(column => column.Name == name.Trim());
        string folded = Words.Fold(name);
        var found = exact.Count > 0 || folded == ""
            ? exact
            : columns.FindAll(column => column.Key == folded);
        return found.Count > 1
            ? throw File.Error($"{found.Count} columns are named {Words.Quote(name)}; rename all but one")
            : found.FirstOrDefault();
    }

    public Column Require(string name, string role)
    {
        string hint = Spelling.DidYouMean(name, columns.Select(column => column.Name));
        return Find(name) ?? throw File.Error(
            $"it has no column {Words.Quote(name)} for the {role}{(hint == "" ? $"; it has {ColumnNames}" : hint)}");
    }

    /// <summary>
    /// The one column that has a usual name for a role, or null. A unit in brackets is no part of a name.
    /// </summary>
    /// <param name="role">What the column is for.</param>
    /// <param name="remedy">What the user can do if several columns fit.</param>
    /// <param name="usualNames">Folded names.</param>
    public Column? FindUsual(string role, string remedy, params string[] usualNames)
    {
        var found = columns.FindAll(column => usualNames.Contains(BareName(column.Name)));
        return found.Count > 1
            ? throw File.Error(
                $"the {role} could be any of {Words.List(found.Select(column => column.Name))}; {remedy}")
            : found.FirstOrDefault();
    }

    /// <summary>The error for a role that no column has a usual name for.</summary>
    public InputException Missing(string role, string remedy, params string[] usualNames)
    {
        string[] near = [.. usualNames.Where(name => name.Length > 3)
            .Select(name => Spelling.DidYouMean(name, columns.Select(column => column.Name)))];
        return File.Error(
            $"found no column for the {role} among {ColumnNames}; {remedy}{Array.Find(near, hint => hint != "")}");
    }

    /// <summary>Warns if the file's header promised another number of rows.</summary>
    public void CheckCount(long? declared, string noun)
    {
        if (declared is { } count && count != RowCount && RowCount > 0)
            File.Warn($"its header says {Words.Count(count, noun)}, but it has {RowCount:N0}; is the file cut short?");
    }

    public static string BareName(string header) => Words.Fold(header.Split('(', '[')[0]);

    public List<string> Distinct(Column column) => column.Distinct(Enumerable.Range(0, RowCount));

    /// <summary>A cell that must not be empty.</summary>
    public string Text(Column column, int row) => column[row].IsEmpty
        ? throw CellError(column, row, $"the column {Words.Quote(column.Name)} is empty", "fill it in")
        : column[row].ToString();

    /// <summary>Reads a column's numbers by row. A missing value is null, and any other text an error.</summary>
    public Func<int, double?> NumberReader(Column column) => NumberReader(column, NumbersOf(column));

    /// <summary>The same for a column that will all be read. A large one is parsed now, on all cores.</summary>
    public Func<int, double?> BulkNumberReader(Column column)
    {
        var parse = NumbersOf(column);
        var read = NumberReader(column, parse);
        double[] parsed = new double[Cores.AreWorthSharing(RowCount) ? RowCount : 0];
        Cores.ForInChunks(
            parsed.Length, RowsInChunk,
            row => parsed[row] = Numbers.IsMissing(column[row]) ? double.NaN : parse(row) ?? double.NaN);
        return row => row < parsed.Length && !double.IsNaN(parsed[row]) ? parsed[row] : read(row);
    }

    /// <summary>A cell that says yes or no; null if its value is missing or there is no such column.</summary>
    public bool? Flag(Column? column, int row) => column is null || Numbers.IsMissing(column[row])
        ? null
        : Words.Flag(column[row])
            ?? throw CellError(column, row, $"{Describe(column, row)} must be 1 or 0, true or false");

    /// <summary>Refuses a cell, and names the ways forward.</summary>
    public InputException CellError(Column column, int row, string cause, string remedy = CorrectCell)
    {
        string cell = column[row].ToString();
        string value = cell.AsSpan().ContainsAny(',', '"') ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
        string drop = HoldsEdges && columns.Contains(column) && cell.Length <= Words.LongestQuoted
            ? $", or leave out such rows with --drop {Words.Argument($"{column.Name}={value}")}"
            : "";
        return Error(row, $"{cause}; {remedy}{drop}");
    }

    /// <summary>Warns of some rows, if there are any, and names the first few lines.</summary>
    public void WarnOf(IEnumerable<int> rows, string noun, string what, string? advice = null)
    {
        int[] affected = [.. rows.Distinct()];
        if (affected.Length == 0)
            return;
        string named = string.Join(", ", affected.Take(LinesNamed).Select(LineOf));
        File.Warn(
            $"{Words.Count(affected.Length, noun)} {what} ({File.Part}{(affected.Length > 1 ? "s" : "")} {named}"
            + $"{(affected.Length > LinesNamed ? ", …" : "")}){(advice is null ? "" : $"; {advice}")}");
    }

    private static string Describe(Column column, int row) =>
        $"{Words.Quote(column[row])} in the column {Words.Quote(column.Name)}";

    private Func<int, double?> NumberReader(Column column, Func<int, double?> parse) =>
        row => Numbers.IsMissing(column[row]) ? null : parse(row) ?? FromList(column, row);

    private double FromList(Column column, int row)
    {
        if (!HoldsEdges || ListCell.NumbersIn(column[row].ToString()) is not { } numbers)
            throw CellError(column, row, $"{Describe(column, row)} is not a number", "write a bare number there");
        return Lists is { } rule ? ListCell.Reduce(numbers, rule) : throw Error(
            row,
            $"{Describe(column, row)} is a list; choose its number with --lists min, max, mean or sum, or \"lists\" "
            + "in a game file");
    }
}
