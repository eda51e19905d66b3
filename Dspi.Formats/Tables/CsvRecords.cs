using CsvHelper;
using Dspi.Core.Games;
using Dspi.Formats.Text;

namespace Dspi.Formats.Tables;

/// <summary>The rows of a delimited text file, as trimmed cells.</summary>
internal static class CsvRecords
{
    /// <summary>One more than a table may have, which is enough to refuse it.</summary>
    private const int MostCells = Limits.Columns + 1;

    /// <summary>The rows that hold anything. Each is valid until the next.</summary>
    /// <param name="file">The file.</param>
    /// <param name="separator">What parts the cells. A space stands for any run of spaces and tabs.</param>
    /// <param name="strictFromLine">
    /// The line from which a stray quote is an error; titles above it may hold anything.
    /// </param>
    public static IEnumerable<CsvRow> Read(InputFile file, char separator, int strictFromLine) =>
        separator == ' ' ? BySpaces(file) : BySeparator(file, separator, strictFromLine);

    /// <summary>The parts of an option's value, as one row of CSV. Empty text is one empty part.</summary>
    public static string[] Split(string text)
    {
        var file = InputFile.OfText(text);
        using var reader = Open(file.Utf8, ',', isStrict: false);
        return Next(reader, file, 0) ? [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetString)] : [""];
    }

    private static IEnumerable<CsvRow> BySpaces(InputFile file)
    {
        var row = new CsvRow();
        foreach (var line in file.Lines())
        {
            row.Begin(line.Number);
            string text = line.Text.TrimEnd(' ', '\t', ';');
            Array.ForEach(text.Split([' ', '\t'], MostCells, StringSplitOptions.RemoveEmptyEntries), row.Add);
            if (row.Count > 0)
                yield return row;
        }
    }

    private static IEnumerable<CsvRow> BySeparator(InputFile file, char separator, int strictFromLine)
    {
        bool strict = strictFromLine != int.MaxValue;
        int skipped = strict ? strictFromLine - 1 : 0;
        var text = file.Utf8;
        for (int line = 0; line < skipped; line++)
            text = text[(text.Span.IndexOf((byte)'\n') + 1)..];

        using var reader = Open(text, separator, strict);
        for (var row = new CsvRow(); Next(reader, file, skipped);)
        {
            row.Begin(skipped + (int)reader.LineNumber);
            for (int index = 0; index < Math.Min(reader.FieldCount, MostCells); index++)
                row.Add(reader.GetSpan(index));
            if (row.Count > 0)
                yield return row;
        }
    }

    private static CsvReader Open(ReadOnlyMemory<byte> text, char separator, bool isStrict) =>
        CsvReader.Create(text, new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            AllowLineBreaksInQuotes = isStrict,
            MalformedData = isStrict ? CsvMalformedDataHandling.Throw : CsvReaderOptions.Default.MalformedData,
        });

    private static bool Next(CsvReader reader, InputFile file, int skippedLines)
    {
        try
        {
            return reader.Read();
        }
        catch (CsvFormatException error)
        {
            throw file.Error(
                skippedLines + (int)error.LineNumber,
                "a quote is out of place or never closed; inside a quoted cell, write each quote twice");
        }
    }
}
