namespace Dspi.Core.Studies;

/// <summary>One entry of a study's log. It is written once and never changed.</summary>
internal sealed record StudyPage(IReadOnlyList<Batch> Batches)
{
    /// <summary>Rows are read batch by batch, and every read fetches a whole page.</summary>
    private const int MostBatches = 16;

    /// <summary>Keeps pages off the large-object heap, where reading a long log would pile them up.</summary>
    private const int MostBytes = 48_000;

    /// <summary>The batches, in order, on as few pages as hold them.</summary>
    public static List<StudyPage> Fill(IEnumerable<Batch> batches)
    {
        var pages = new List<List<Batch>>();
        foreach (var batch in batches)
        {
            if (pages is [.., { Count: < MostBatches } last] && last.Append(batch).Sum(BytesOf) <= MostBytes)
                last.Add(batch);
            else
                pages.Add([batch]);
        }

        return pages.ConvertAll(page => new StudyPage(page));

        static int BytesOf(Batch batch) => batch.Rows.Length;
    }
}
