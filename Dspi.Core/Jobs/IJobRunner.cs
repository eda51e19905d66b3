using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Jobs;

/// <summary>A place to run jobs: this process, an embedded silo or a cluster. All give the same answer.</summary>
internal interface IJobRunner : IAsyncDisposable
{
    /// <summary>
    /// Runs a job that has passed its check. An interruption ends it with the best that it has so far.
    /// </summary>
    Task<TResult> RunAsync<TResult>(
        Game game, Job<TResult> job, Action<RunProgress>? progress, CancellationToken interruption)
        where TResult : class;

    /// <summary>How many jobs are worth running at once.</summary>
    Task<int> CountCoresAsync() => Task.FromResult(Environment.ProcessorCount);
}
