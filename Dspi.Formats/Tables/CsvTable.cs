using System.Runtime.CompilerServices;
using Dspi.Formats.Text;

namespace Dspi.Formats.Tables;

/// <summary>
/// Reads a table as a spreadsheet or a script saved it. The separator and the header are found together: the header is
/// the first row that, under some separator, has the columns that the caller looks for. Failing that, it is the first
/// row as wide as most are, and if that row holds numbers, the table has no header.
/// </summary>
internal sealed class CsvTable
{
    private const int RowsSampled = 60;

    private static readonly char[] Separators = [',', ';', '\t', '|', ' '];

    /// <param name="file">The file.</param>
    /// <param name="isHeader">Whether these cells name the columns that the caller needs.</param>
    /// <param name="decimalMark">The user's word on the decimal mark, if any.</param>
    /// <param name="knownSeparator">The separator, if the format fixes it.</param>
    /// <param name="sheet">The sheet that the user chose, if the file is a workbook.</param>
    public CsvTable(
        InputFile file, Func<string[], bool> isHeader, char? decimalMark, char? knownSeparator = null,
        string? sheet = null)
    {
        IsSheet = file.Binary == BinaryFormat.Zip;
        if (IsSheet)
        {
            knownSeparator = ',';
            file = Workbook.SheetOf(file, sheet, text => Sample(text, ',').Find(isHeader) is not null);
        }

        if (file.Start.IsEmpty)
            throw file.Error("the file is empty");
        var samples = ((knownSeparator ?? StatedSeparator(file)) is { } stated ? [stated] : Separators)
            .Select(separator => Sample(file, separator)).ToList();
        var named = samples.Select(sample => sample.Find(isHeader)).OfType<FirstRow>().ToList();
        var first = named.Where(found => found.Separator != ' ').MaxBy(found => found.Width)
            ?? Sniff(samples, named.FirstOrDefault())
            ?? throw file.Error("this is neither a game file nor a table with several columns");
        Separator = first.Separator;
        HasHeader = named.Contains(first)
            || !first.Cells.Any(cell => Numbers.Parse(cell.Replace(',', '.')) is not null);

        // A title is passed over, but a row that may be data is not passed over in silence.
        var (line, _) = samples.First(sample => sample.Separator == Separator).Records
            .Find(record => IsData(record.Cells) && record.Cells.Length >= (HasHeader ? first.Width : 2));
        if (line > 0 && line < first.Line)
            file.Warn($"{file.Part} {line} is passed over, since the table seems to start on {file.Part} {first.Line}");

        Rows = new Table(file);
        Fill(file, first);

        // A sheet's numbers have no decimal mark to guess. Text such as "1,5" among them is refused.
        if (!IsSheet)
            Rows.NumbersOf = new SpreadsheetNumbers(Rows, Separator, decimalMark).ReaderOf;
    }

    public Table Rows { get; }

    public char Separator { get; }

    public bool IsSheet { get; }

    /// <summary>Whether the file names its columns. If not, they are <c>column_1</c> and so on.</summary>
    public bool HasHeader { get; }

    private static DialectSample Sample(InputFile file, char separator) =>
        new(separator, [.. CsvRecords.Read(file, separator, int.MaxValue).Take(RowsSampled)
            .Select(row => (row.Line, row.ToArray()))]);

    /// <summary>Excel's first line <c>sep=;</c>.</summary>
    private static char? StatedSeparator(InputFile file) =>
        file.Lines().First().Text.TrimStart('"').ToLowerInvariant() is ['s', 'e', 'p', '=', var stated, ..]
        && Separators.Contains(stated) ? stated : null;

    /// <summary>The start of the table under the separator that gives the most rows of one width.</summary>
    private static FirstRow? Sniff(List<DialectSample> samples, FirstRow? namedBySpaces)
    {
        var best = samples.Where(sample => sample.IsTable)
            .MaxBy(sample => (sample.Mode.Rows, sample.Separator != ' ', sample.Mode.Width, sample.Separator != ','));

        // Between spaces a title can pass for a header, so that counts only if spaces do part the cells.
        return (best is { Separator: ' ' } ? namedBySpaces : null)
            ?? best?.Find(cells => IsData(cells) && cells.Length >= best.Mode.Width);
    }

    private static bool IsData(string[] cells) => cells[0] is not ['#' or '%', ..];

    private static bool IsComment(CsvRow cells, int width) =>
        cells[0] is ['#' or '%', ..] && (cells[0] is [_] or [_, ' ', ..] || cells.Count == 1 || cells.Count > width);

    /// <summary>
    /// This and what it calls for each cell are optimised at once. While a silo starts, the runtime would put that off.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(InputFile file, FirstRow first)
    {
        using var records = CsvRecords.Read(file, Separator, first.Line).SkipWhile(row => row.Line < first.Line)
            .GetEnumerator();
        string[] header = HasHeader && records.MoveNext() ? records.Current.ToArray() : first.Cells;
        for (int index = 0; index < header.Length; index++)
            Rows.AddColumn(HasHeader ? header[index].TrimStart('#') : $"column_{index + 1}");

        // A filled cell takes at least two bytes, which bounds the room that blank lines can claim.
        var text = file.Utf8.Span;
        Rows.Reserve(Math.Min(text.Count((byte)'\n') + 1, text.Length / 2 / header.Length));
        while (records.MoveNext())
        {
            var (line, cells) = (records.Current.Line, records.Current);
            if (IsComment(cells, header.Length))
                continue;
            if (cells.Count > header.Length || (Separator == ' ' && cells.Count < header.Length))
            {
                string hint = IsSheet ? "; give each column a header"
                    : Separator == ',' ? "; put quotes around a name or number that holds a comma"
                    : "";
                string found = Words.Count(cells.Count, "cell");
                throw file.Error(line, $"the row has {found}, but the table has {header.Length} columns{hint}");
            }

            int row = Rows.AddRow(line);
            for (int index = 0; index < cells.Count; index++)
                Rows.Columns[index].TrySet(row, cells[index]);
        }
    }

    /// <summary>The row that a table starts with.</summary>
    private sealed record FirstRow(char Separator, int Line, string[] Cells)
    {
        public int Width => Cells.Length;
    }

    /// <summary>The first rows of a file under one separator.</summary>
    private sealed record DialectSample(char Separator, List<(int Line, string[] Cells)> Records)
    {
        public FirstRow? Find(Func<string[], bool> fits) =>
            Records.Where(record => (record.Cells[0] != "#" || Separator != ' ') && fits(record.Cells))
                .Select(record => new FirstRow(Separator, record.Line, record.Cells)).FirstOrDefault();

        /// <summary>The commonest width, and how many rows have it.</summary>
        public (int Width, int Rows) Mode { get; } = Records.Where(record => IsData(record.Cells))
            .CountBy(record => record.Cells.Length).Select(width => (width.Key, width.Value))
            .DefaultIfEmpty().MaxBy(width => (width.Value, width.Key));

        public bool IsTable => Mode.Width > 1 && 3 * Mode.Rows >= 2 * Records.Count(record => IsData(record.Cells));
    }
}
