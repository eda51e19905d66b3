using System.Diagnostics;
using System.Reflection;
using Dspi.Core.Runs;
using Dspi.Core.Transfer;

namespace Dspi.Core.Studies;

/// <summary>The rows of consecutive instances.</summary>
/// <param name="Stretch">Which instances.</param>
/// <param name="Version">The release that computed them.</param>
/// <param name="Rows">The rows, packed where they were computed, so that their recorder need not read them.</param>
internal sealed record Batch(Stretch Stretch, string Version, byte[] Rows)
{
    private static readonly string ThisVersion = typeof(Batch).Assembly
        .GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    public static Batch Of(int cell, int first, IReadOnlyList<StudyRow> rows) =>
        new(new Stretch(cell, first, first + rows.Count), ThisVersion, PlainJson.Pack(rows));

    public StudyRow[] Unpack() => PlainJson.Unpack<StudyRow[]>(Rows);
}

/// <summary>A request to play some instances of a cell.</summary>
/// <param name="StudyId">The study in the store, which holds the cell's network.</param>
/// <param name="Rules">The study's rules.</param>
/// <param name="Cell">The cell's settings.</param>
/// <param name="Stretch">Which instances.</param>
/// <param name="Patience">The time after which no further instance is begun, and the rest is handed back.</param>
internal sealed record BatchOrder(Guid StudyId, StudyRules Rules, Cell Cell, Stretch Stretch, TimeSpan Patience)
{
    /// <summary>Plays the instances in order, and returns those that were finished.</summary>
    /// <param name="site">The cell's network, if it has one.</param>
    /// <param name="runner">Where each instance runs.</param>
    /// <param name="closing">Asks for no further instance.</param>
    /// <param name="interruption">Abandons the present instance too.</param>
    public async Task<Batch> PlayAsync(
        StudyNetwork? site, IJobRunner runner, CancellationToken closing, CancellationToken interruption)
    {
        long started = Stopwatch.GetTimestamp();
        var rows = new List<StudyRow>();
        try
        {
            do
            {
                var instance = new Instance(Rules, Cell, Stretch.Cell, Stretch.First + rows.Count);
                rows.Add(await instance.PlayAsync(site, runner, interruption));
            }
            while (rows.Count < Stretch.Count() && Stopwatch.GetElapsedTime(started) < Patience
                && !closing.IsCancellationRequested);
        }
        catch (OperationCanceledException) when (interruption.IsCancellationRequested)
        {
            // The finished rows are still good.
        }

        return Batch.Of(Stretch.Cell, Stretch.First, rows);
    }
}
