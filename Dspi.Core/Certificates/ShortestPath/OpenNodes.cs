using System.Runtime.CompilerServices;

namespace Dspi.Core.Certificates.ShortestPath;

/// <summary>
/// The checker's own binary heap of nodes by distance. The framework's queue is several times slower until the runtime
/// has optimised it, and a command's last check is over before then.
/// </summary>
internal sealed class OpenNodes
{
    private (double Distance, int Node)[] entries = new (double, int)[16];
    private int count;

    public void Clear() => count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, double distance)
    {
        if (count == entries.Length)
            Array.Resize(ref entries, 2 * count);
        var (heap, place) = (entries, count++);
        for (; place > 0 && distance < heap[(place - 1) >> 1].Distance; place = (place - 1) >> 1)
            heap[place] = heap[(place - 1) >> 1];
        heap[place] = (distance, node);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTakeNearest(out int node, out double distance)
    {
        var heap = entries;
        (distance, node) = heap[0];
        if (count == 0)
            return false;

        // The last entry sinks from the top. Its old place still holds it, so a lone child has it for a sibling.
        var (end, place) = (--count, 0);
        var last = heap[end];
        for (int child = 1; child < end; child = (2 * place) + 1)
        {
            child += heap[child + 1].Distance < heap[child].Distance ? 1 : 0;
            if (heap[child].Distance >= last.Distance)
                break;
            heap[place] = heap[child];
            place = child;
        }

        heap[place] = last;
        return true;
    }
}
