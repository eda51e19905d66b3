using System.Runtime.CompilerServices;

namespace Dspi.Core.Numerics;

/// <summary>
/// A binary heap of nodes or arcs by distance. Which child is nearer cannot be predicted, so it is computed without a
/// branch, which makes a search faster than with <see cref="PriorityQueue{TElement, TPriority}"/>.
/// </summary>
internal sealed class MinHeap
{
    /// <summary>From place 1, so that the children of place p are at 2p and 2p + 1.</summary>
    private (double Distance, int Item)[] heap = new (double, int)[16];

    public int Count { get; private set; }

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int item, double distance)
    {
        if (++Count == heap.Length)
            heap = heap.Resized(2 * Count);
        Raise(heap, Count, (distance, item));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(out int item, out double distance)
    {
        var entries = heap;
        (distance, item) = entries[1];
        if (Count == 0)
            return false;

        // The gap sinks to the bottom, where the last entry usually belongs.
        int last = Count--, gap = 1;
        for (int child = 2; child < last; child = 2 * gap)
        {
            child += entries[child + 1].Distance < entries[child].Distance ? 1 : 0;
            entries[gap] = entries[child];
            gap = child;
        }

        if (gap < last)
            Raise(entries, gap, entries[last]);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Raise((double Distance, int Item)[] entries, int place, (double Distance, int Item) entry)
    {
        for (; place > 1 && entry.Distance < entries[place >> 1].Distance; place >>= 1)
            entries[place] = entries[place >> 1];
        entries[place] = entry;
    }
}
