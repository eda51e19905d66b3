using System.Collections.Concurrent;
using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Responses;
using Dspi.Core.Runs;

namespace Dspi.Grains.Runs;

/// <summary>
/// A bounded set of threads for computations that may run long without a pause. On the thread pool they would starve
/// the membership probes, and on a grain's scheduler they could not be cancelled. What takes microseconds stays where
/// it is called, since a change of thread would cost more than the work.
/// </summary>
internal sealed class SolverThreads : TaskScheduler, IDisposable
{
    private const int ThreadsPerCore = 4;
    private const int StackBytes = 16 << 20;

    /// <summary>Up to this size a coordinator's longest step is brief, if its agents' responses are.</summary>
    private const int BriefArcsTimesAgents = 10_000;

    /// <summary>On OR-Tools the longest step is a planner's program, which grows much faster.</summary>
    private const int BriefProgramSize = 3_500;

    private static readonly SolverThreads Shared = new();

    [ThreadStatic]
    private static bool isSolverThread;

    private readonly BlockingCollection<Task> queue = [];
    private int threads;
    private int unfinished;

    public override int MaximumConcurrencyLevel => ThreadsPerCore * Environment.ProcessorCount;

    public static bool IsBriefJob(Game game, Job job) =>
        AdversarySolvers.For(game).IsBrief(game.Network, job.Settings().Engine)
        && (long)game.Network.ArcCount * game.Agents.Length
            <= (job.Settings().Engine == Engine.Native ? BriefArcsTimesAgents : BriefProgramSize)
        && job is not (SolveJob { Options.Select: not null } or EfficiencyJob { Options.Exact: true });

    /// <summary>Runs work on these threads, and everything that follows its awaits too.</summary>
    public static Task<T> RunAsync<T>(Func<Task<T>> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.DenyChildAttach, Shared).Unwrap();

    public void Dispose() => queue.Dispose();

    protected override void QueueTask(Task task)
    {
        int wanted = Math.Min(Interlocked.Increment(ref unfinished), MaximumConcurrencyLevel);
        lock (queue)
        {
            for (; threads < wanted; threads++)
                new Thread(Work, StackBytes) { IsBackground = true, Name = "Dspi solver" }.UnsafeStart();
        }

        queue.Add(task);
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) =>
        isSolverThread && !taskWasPreviouslyQueued && TryExecuteTask(task);

    protected override IEnumerable<Task> GetScheduledTasks() => queue.ToArray();

    private void Work()
    {
        isSolverThread = true;
        foreach (var task in queue.GetConsumingEnumerable())
        {
            TryExecuteTask(task);
            Interlocked.Decrement(ref unfinished);
        }
    }
}
