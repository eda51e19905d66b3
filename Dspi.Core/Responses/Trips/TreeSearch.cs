using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Trips;

/// <summary>
/// Dijkstra's search for a <see cref="TripTree"/>, from its sources or back from its targets. A label is a length, or
/// an evader's chance of having been seen, to which an arc adds its own chance times what is left.
/// </summary>
internal sealed class TreeSearch(Network network, bool isBackward, bool evades)
{
    public const int Root = -1;

    private readonly MinHeap open = new();
    private readonly bool[] isLeaf = new bool[network.NodeCount];

    /// <summary>By node; infinite where no path leads, and too high beyond the furthest leaf.</summary>
    public double[] Labels { get; } = new double[network.NodeCount];

    /// <summary>By node, the arc that leads on toward the roots.</summary>
    public int[] Via { get; } = new int[network.NodeCount];

    /// <summary>By arc, its end that is nearer the roots.</summary>
    public ImmutableArray<int> NearEnds => isBackward ? network.Heads : network.Tails;

    public ImmutableArray<int> FarEnds => isBackward ? network.Tails : network.Heads;

    public Adjacency Outward => isBackward ? network.Incoming : network.Outgoing;

    public Adjacency Inward => isBackward ? network.Outgoing : network.Incoming;

    public bool IsBackward => isBackward;

    /// <summary>Labels nodes until it has all leaves, or with none all nodes, and returns how many that took.</summary>
    /// <param name="roots">Where it starts.</param>
    /// <param name="leaves">The nodes that are wanted.</param>
    /// <param name="lengths">By arc.</param>
    /// <param name="tolls">By node, what passing through it adds; empty if nothing does.</param>
    public int Grow(int[] roots, int[] leaves, double[] lengths, double[] tolls)
    {
        var (labels, via, outward) = (Labels, Via, Outward);
        var farEnds = FarEnds.AsSpan();
        Array.Fill(labels, double.PositiveInfinity);
        foreach (int leaf in leaves)
            isLeaf[leaf] = true;
        foreach (int root in roots)
        {
            via[root] = Root;
            open.Add(root, labels[root] = 0);
        }

        var (settled, wanted) = (0, leaves.Length > 0 ? leaves.Length : int.MaxValue);
        while (open.TryTake(out int node, out double here))
        {
            if (here > labels[node])
                continue;
            if (isLeaf[node] && --wanted == 0)
                break;

            settled++;
            here += tolls.Length > 0 && via[node] != Root ? tolls[node] : 0;
            double left = evades ? 1 - here : 1;
            foreach (int arc in outward[node])
            {
                var (next, there) = (farEnds[arc], here + (left * lengths[arc]));
                if (there >= labels[next])
                    continue;
                via[next] = arc;
                open.Add(next, labels[next] = there);
            }
        }

        open.Clear();
        foreach (int leaf in leaves)
            isLeaf[leaf] = false;
        return settled;
    }

    /// <summary>The one of some nodes with the lowest label.</summary>
    public int Nearest(int[] nodes)
    {
        int nearest = nodes[0];
        for (int next = 1; next < nodes.Length; next++)
            nearest = Labels[nodes[next]] < Labels[nearest] ? nodes[next] : nearest;
        return nearest;
    }

    /// <summary>Lists the arcs between a node and the roots, in the order of travel.</summary>
    public void Trace(int node, List<int> path)
    {
        var nearEnds = NearEnds.AsSpan();
        for (path.Clear(); Via[node] != Root; node = nearEnds[Via[node]])
            path.Add(Via[node]);
        if (!isBackward)
            path.Reverse();
    }
}
