using System.Runtime.ExceptionServices;

namespace Dspi.Core;

/// <summary>Shares independent pieces of work between the cores.</summary>
internal static class Cores
{
    /// <summary>A pass over this many arcs or rows takes much longer than handing it to another thread.</summary>
    private const int SharedItems = 50_000;

    public static bool AreWorthSharing(int items) => items >= SharedItems && Environment.ProcessorCount > 1;

    /// <summary>The same as <see cref="For"/> from 0, for work so brief that a thread takes many at once.</summary>
    public static void ForInChunks(int count, int chunk, Action<int> work) => For(0, (count / chunk) + 1, part =>
    {
        for (int item = part * chunk; item < Math.Min(count, (part + 1) * chunk); item++)
            work(item);
    });

    /// <summary>Does the work for each number of a range. An exception comes out as itself, as from a loop.</summary>
    public static void For(int first, int end, Action<int> work)
    {
        try
        {
            if (end == first + 1)
                work(first);
            else
                Parallel.For(first, end, work);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
