namespace Dspi.Core.Responses.ShortestPath.Search;

/// <summary>Spreads a search's tasks over the cores that no other search of this process is using.</summary>
internal static class Workers
{
    private static int searching;

    /// <summary>Counts the caller as a search until it is disposed.</summary>
    public static Claim Enter()
    {
        Interlocked.Increment(ref searching);
        return default;
    }

    /// <summary>Starts the tasks in order. Each is told a worker's number, which no running task shares.</summary>
    public static void Run(int tasks, int mostThreads, Action<int, int> run)
    {
        int share = Environment.ProcessorCount / Math.Max(1, Volatile.Read(ref searching));
        int threads =
            Math.Min(Math.Min(tasks, mostThreads), mostThreads > Environment.ProcessorCount ? mostThreads : share);
        int next = -1;
        Cores.For(0, Math.Max(1, threads), Work);

        void Work(int worker)
        {
            for (int task; (task = Interlocked.Increment(ref next)) < tasks;)
                run(worker, task);
        }
    }

    internal readonly struct Claim : IDisposable
    {
        public void Dispose() => Interlocked.Decrement(ref searching);
    }
}
