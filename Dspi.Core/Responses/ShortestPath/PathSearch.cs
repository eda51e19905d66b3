using System.Runtime.CompilerServices;
using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.ShortestPath;

/// <summary>The solvers' shortest-path searches, which allocate nothing once warm. The checker has its own.</summary>
/// <remarks>They are optimised at once, since on a large network a command calls them only a few times.</remarks>
internal sealed class PathSearch(Network network)
{
    [ThreadStatic]
    private static MinHeap? spreading;

    private readonly MinHeap queue = new();
    private readonly List<int> reached = [];
    private readonly double[] distance = Unreached(network.NodeCount);
    private readonly int[] via = new int[network.NodeCount];

    /// <summary>A count of the work of the guided searches, about one for each nanosecond.</summary>
    public long Work { get; private set; }

    /// <summary>
    /// The distance from every node to the target; infinite where no path leads there. If a farthest node is given,
    /// those beyond it have its distance.
    /// </summary>
    public static double[] DistancesTo(
        Network network, int target, ReadOnlySpan<double> lengths, int? farthest = null) =>
        Spread(network.NodeCount, target, farthest ?? -1, lengths, network.Incoming, network.Tails.AsSpan());

    /// <summary>The distance from the source to every node; infinite where no path leads there.</summary>
    public static double[] DistancesFrom(Network network, int source, ReadOnlySpan<double> lengths) =>
        Spread(network.NodeCount, source, -1, lengths, network.Outgoing, network.Heads.AsSpan());

    /// <summary>
    /// A* search, guided by lower bounds on the distances to the target. Fills a path if given one. The distance is
    /// infinite if no path is shorter than the limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Shortest(
        int source, int target, ReadOnlySpan<double> lengths, ReadOnlySpan<double> toTarget, List<int>? path = null,
        double limit = double.PositiveInfinity)
    {
        var heads = network.Heads.AsSpan();
        var (outgoing, distance, queue) = (network.Outgoing, this.distance, this.queue);
        distance[source] = 0;
        reached.Add(source);
        queue.Add(source, toTarget[source]);
        while (queue.TryTake(out int node, out double estimate) && estimate < limit)
        {
            double here = distance[node];
            if (estimate > here + toTarget[node])
                continue;
            foreach (int arc in outgoing[node])
            {
                int head = heads[arc];
                double there = here + lengths[arc];
                if (there >= distance[head] || there + toTarget[head] >= limit)
                    continue;
                distance[head] = there;
                via[head] = arc;
                reached.Add(head);
                queue.Add(head, there + toTarget[head]);
                if (head == target)
                    limit = there;
            }
        }

        double shortest = distance[target];
        if (path is not null)
            TraceBack(source, double.IsFinite(shortest) ? target : source, path);
        foreach (int node in reached)
            distance[node] = double.PositiveInfinity;
        Work += 80L * reached.Count;
        reached.Clear();
        queue.Clear();
        return shortest;
    }

    private static double[] Unreached(int nodeCount)
    {
        double[] distances = GC.AllocateUninitializedArray<double>(nodeCount);
        Array.Fill(distances, double.PositiveInfinity);
        return distances;
    }

    private void TraceBack(int source, int target, List<int> path)
    {
        path.Clear();
        for (int node = target; node != source; node = network.Tails[via[node]])
            path.Add(via[node]);
        path.Reverse();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Spread(
        int nodeCount, int start, int last, ReadOnlySpan<double> lengths, Adjacency adjacency,
        ReadOnlySpan<int> farEnds)
    {
        var (distances, queue) = (Unreached(nodeCount), spreading ??= new MinHeap());
        distances[start] = 0;
        queue.Clear();
        queue.Add(start, 0);
        while (queue.TryTake(out int node, out double here))
        {
            if (node == last)
            {
                foreach (ref double bound in distances.AsSpan())
                    bound = double.MinNative(bound, here);
                break;
            }

            if (here > distances[node])
                continue;
            foreach (int arc in adjacency[node])
            {
                double there = here + lengths[arc];
                if (there < distances[farEnds[arc]])
                    queue.Add(farEnds[arc], distances[farEnds[arc]] = there);
            }
        }

        return distances;
    }
}
