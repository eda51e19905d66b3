using Dspi.Core.Runs;
using Dspi.Core.Studies;
using Dspi.Grains.Hosting;
using Dspi.Grains.Runs;

namespace Dspi.Grains.Studies;

/// <summary>A place where one study plays one batch at a time. The lanes bound the work in flight.</summary>
internal interface ILane
{
    /// <summary>
    /// Returns the rows of a first part of the order. An interruption ends it early with those it has.
    /// </summary>
    Task<Batch> PlayAsync(BatchOrder order, CancellationToken interruption);
}

/// <summary>A lane in this process, without the actor runtime.</summary>
internal sealed class DirectLane(StudyStore store, ContentCache<StudyNetwork> sites) : ILane
{
    public Task<Batch> PlayAsync(BatchOrder order, CancellationToken interruption) => SolverThreads.RunAsync(async () =>
        await order.PlayAsync(
            await store.SiteOfAsync(order, sites), new DirectRunner(), CancellationToken.None, interruption));
}
