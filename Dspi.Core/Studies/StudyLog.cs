using System.Runtime.CompilerServices;
using System.Text.Json;
using Dspi.Core.Games;

namespace Dspi.Core.Studies;

/// <summary>
/// A study's rows as they stood when it was opened. The log holds batches in the order in which they happened to end,
/// and may hold an instance twice; this gives each row once, in cell and instance order, a page at a time.
/// </summary>
internal sealed class StudyLog
{
    private readonly IStudyArchive archive;
    private readonly ILookup<int, (InstanceRange Range, int Page, int Place)> byCell;

    private StudyLog(
        IStudyArchive archive, StudyHead head, StudyDefinition definition,
        List<(InstanceRange Range, int Page, int Place)> index,
        IEnumerable<string> versions)
    {
        (this.archive, Definition, Versions) = (archive, definition, [.. versions]);
        Head = head with { Done = InstanceRange.Merge(index.Select(entry => entry.Range)) };
        byCell = index.OrderBy(entry => entry.Range.First).ToLookup(entry => entry.Range.Cell);
    }

    /// <summary>The head, with what the pages really hold as its <see cref="StudyHead.Done"/>.</summary>
    public StudyHead Head { get; }

    public StudyDefinition Definition { get; }

    public IReadOnlyList<string> Versions { get; }

    public static async Task<StudyLog> OpenAsync(IStudyArchive archive, StudyHead head, CancellationToken cancellation)
    {
        var index = new List<(InstanceRange, int, int)>();
        var versions = new SortedSet<string>(StringComparer.Ordinal);
        for (int page = 0; page < head.Pages; page++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var (place, batch) in ((await archive.PageAsync(head.Id, page))?.Batches ?? []).Index())
            {
                index.Add((batch.Range, page, place));
                versions.Add(batch.Version);
            }
        }

        return new StudyLog(archive, head, await archive.DefinitionAsync(head.Id), index, versions);
    }

    /// <summary>The game of any instance, whether or not it has a row yet.</summary>
    public static async Task<Game> RegenerateAsync(IStudyArchive archive, StudyHead head, Instance instance) =>
        instance.Generate(instance.Cell.Network?.Hash is { } hash ? await archive.NetworkAsync(head.Id, hash) : null);

    public async IAsyncEnumerable<StudyRow> RowsAsync([EnumeratorCancellation] CancellationToken cancellation = default)
    {
        for (int cell = 0; cell < Head.Cells; cell++)
        {
            await foreach (var rows in BatchesAsync(cell, cancellation))
            {
                foreach (var row in rows)
                    yield return row;
            }
        }
    }

    public async Task<StudySummary> SummarizeAsync(CancellationToken cancellation)
    {
        var cells = new List<CellSummary>();
        var firstLosses = Definition.Rules.Paired == true ? new Dictionary<int, double>() : null;
        foreach (var (index, cell) in Definition.Cells.Take(Head.Cells).Index())
        {
            var accumulator =
                new CellAccumulator(index, cell, byCell[index].Sum(entry => entry.Range.Count()), firstLosses);
            await foreach (var rows in BatchesAsync(index, cancellation))
            {
                foreach (var row in rows)
                    accumulator.Add(row);
            }

            cells.Add(accumulator.Summarize());
        }

        return new StudySummary(Head.Progress(), Definition.Rules, cells, Versions);
    }

    private async IAsyncEnumerable<ArraySegment<StudyRow>> BatchesAsync(
        int cell, [EnumeratorCancellation] CancellationToken cancellation)
    {
        int next = 0;
        foreach (var (range, page, place) in byCell[cell])
        {
            cancellation.ThrowIfCancellationRequested();
            if (range.End <= next)
                continue;
            var stored = await archive.PageAsync(Head.Id, page)
                ?? throw new SurroundingsException($"the study \"{Head.Name}\" was deleted while it was being read");
            yield return new ArraySegment<StudyRow>(Unpack(stored.Batches[place]))[Math.Max(0, next - range.First)..];
            next = range.End;
        }
    }

    private StudyRow[] Unpack(Batch batch)
    {
        try
        {
            return batch.Unpack();
        }
        catch (Exception failure) when (failure is InvalidDataException or JsonException)
        {
            throw new SurroundingsException(
                $"the store is damaged: some rows of \"{Head.Name}\" cannot be read", failure);
        }
    }
}
