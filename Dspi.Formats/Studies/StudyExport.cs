using System.Text;
using Dspi.Core.Studies;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;
using Parquet;
using Parquet.Schema;

namespace Dspi.Formats.Studies;

/// <summary>
/// A study's rows as a table. It holds no timing, so the same study gives the same bytes wherever it ran.
/// </summary>
internal static class StudyExport
{
    private const int RowsPerGroup = 50_000;

    private enum Kind
    {
        Count,
        Figure,
        Flag,
        Text,
    }

    public static async Task WriteCsvAsync(StudyDefinition study, IAsyncEnumerable<StudyRow> rows, Stream stream)
    {
        var columns = ColumnsOf(study);
        await using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        CsvOutput.WriteRow(text, columns.Select(column => column.Name));
        await foreach (var row in rows)
        {
            CsvOutput.WriteRow(text, columns.Select(column => column.Read(row) switch
            {
                int count => CsvOutput.Cell(count),
                double figure => CsvOutput.Cell(figure),
                bool flag => flag ? "true" : "false",
                var other => CsvOutput.Cell((string?)other),
            }));
        }
    }

    public static async Task WriteParquetAsync(StudyDefinition study, IAsyncEnumerable<StudyRow> rows, Stream stream)
    {
        var columns = ColumnsOf(study);
        DataField[] fields = [.. columns.Select(column => new DataField(column.Name, column.Kind switch
        {
            Kind.Count => typeof(int),
            Kind.Figure => typeof(double?),
            Kind.Flag => typeof(bool),
            _ => typeof(string),
        }))];
        await using var parquet = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        await foreach (var chunk in rows.Chunk(RowsPerGroup))
        {
            using var group = parquet.CreateRowGroup();
            foreach (var (column, field) in columns.Zip(fields))
            {
                var values = chunk.Select(column.Read);
                await (column.Kind switch
                {
                    Kind.Count => group.WriteAsync<int>(field, values.Cast<int>().ToArray().AsMemory()),
                    Kind.Figure => group.WriteAsync<double>(field, values.Cast<double?>().ToArray().AsMemory()),
                    Kind.Flag => group.WriteAsync<bool>(field, values.Cast<bool>().ToArray().AsMemory()),
                    _ => group.WriteAsync(field, values.Cast<string>().ToArray()),
                });
            }
        }
    }

    private static ExportColumn[] ColumnsOf(StudyDefinition study) =>
    [
        new("cell", Kind.Count, row => row.Cell + 1),
        new("instance", Kind.Count, row => row.Instance + 1),
        .. CellColumns(study),
        new("status", Kind.Text, row => Words.Kebab(row.Status)),
        new("planner", Kind.Figure, row => row.Planner),
        new("coordinated", Kind.Figure, row => row.Coordinated),
        new("worst", Kind.Figure, row => row.Worst),
        new("best", Kind.Figure, row => row.Best),
        new("loss", Kind.Figure, row => row.Loss),
        new("coordinationLoss", Kind.Figure, row => row.CoordinationLoss),
        new("poolingLoss", Kind.Figure, row => row.PoolingLoss),
        new("exact", Kind.Flag, row => row.Exact),
        new("starts", Kind.Count, row => row.Starts),
        new("certified", Kind.Count, row => row.Certified),
        new("escalated", Kind.Count, row => row.Escalated),
        new("rounds", Kind.Figure, row => row.Rounds),
        new("reason", Kind.Text, row => row.Reason),
        new("untouched", Kind.Figure, row => row.Untouched),
        .. OptionColumns(study),
        .. study.Cells.Any(cell => cell.Intervention is not null)
            ? [new("after", Kind.Figure, row => row.After), new("recovered", Kind.Figure, row => row.Recovered)]
            : (ExportColumn[])[],
    ];

    /// <summary>
    /// The cell's keys. A value that is drawn for each instance is drawn again here, from the same seed.
    /// </summary>
    private static IEnumerable<ExportColumn> CellColumns(StudyDefinition study)
    {
        var generator = study.Rules.Generator;
        foreach (var (place, key) in Cell.NumericKeys(generator).Index())
        {
            yield return Setting.IsCount(key)
                ? new(key, Kind.Count, row => (int)Drawn(row))
                : new(key, Kind.Figure, row => Drawn(row));

            double Drawn(StudyRow row) => study.InstanceAt(row.Cell, row.Instance).DrawSettings()[place];
        }

        foreach (var (place, (key, _)) in study.Cells[0].Labels(generator).Index())
            yield return new(key, Kind.Text, row => study.Cells[row.Cell].Labels(generator)[place].Value);
    }

    /// <summary>The keys that a file may leave out, each only if some cell has it.</summary>
    private static IEnumerable<ExportColumn> OptionColumns(StudyDefinition study) =>
        from option in study.Cells[0].Options(study.Rules).Index()
        join used in Cell.OptionalKeys(study.Rules, study.Cells) on option.Item.Key equals used
        select new ExportColumn(
            option.Item.Key,
            option.Item.Usual is int ? Kind.Count : option.Item.Usual is string ? Kind.Text : Kind.Figure,
            row => study.Cells[row.Cell].Options(study.Rules)[option.Index].Value ?? option.Item.Usual);

    private sealed record ExportColumn(string Name, Kind Kind, Func<StudyRow, object?> Read);
}
