using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Trips;

/// <summary>
/// Dijkstra's search for a <see cref="TripTree"/>, from its sources or back from its targets. A label is a length, or
/// an evader's chance of having been seen, to which an arc adds its own chance times what is left.
/// <para>
/// A tree changes little from one search to the next. So the nodes are first scanned in the order in which it last
/// settled them, which needs no heap, and only those that come nearer after their turn are settled again.
/// </para>
/// </summary>
internal sealed class TreeSearch
{
    public const int Root = -1;

    /// <summary>An order is renewed once this share of its nodes had to be settled again.</summary>
    private const double StaleShare = 0.4;

    private const int WorkOfScan = 15;
    private const int WorkOfSettling = 80;

    private readonly Network network;
    private readonly bool isBackward;
    private readonly bool evades;
    private readonly MinHeap open = new();
    private readonly bool[] isLeaf;

    /// <summary>By node, whether its turn in the order is still to come.</summary>
    private readonly bool[] isAwaited;

    /// <summary>The arcs with their far ends, by near end, and where each node's begin.</summary>
    private readonly (int Arc, int Next)[] steps;
    private readonly int[] firstStep;
    private double[] lengths = [];
    private double[] tolls = [];

    public TreeSearch(Network network, bool isBackward, bool evades)
    {
        (this.network, this.isBackward, this.evades) = (network, isBackward, evades);
        int nodes = network.NodeCount;
        (Labels, Via, isLeaf, isAwaited) = (new double[nodes], new int[nodes], new bool[nodes], new bool[nodes]);
        (steps, firstStep) = (new (int, int)[network.ArcCount], new int[nodes + 1]);
        for (int node = 0, next = 0; node < nodes; firstStep[++node] = next)
        {
            foreach (int arc in (isBackward ? network.Incoming : network.Outgoing)[node])
                steps[next++] = (arc, FarEnds[arc]);
        }
    }

    /// <summary>By node; infinite where no path leads, and too high beyond the furthest leaf.</summary>
    public double[] Labels { get; }

    /// <summary>By node, the arc that leads on toward the roots.</summary>
    public int[] Via { get; }

    /// <summary>By arc, its end that is nearer the roots.</summary>
    public ImmutableArray<int> NearEnds => isBackward ? network.Heads : network.Tails;

    public ImmutableArray<int> FarEnds => isBackward ? network.Tails : network.Heads;

    public Adjacency Inward => isBackward ? network.Outgoing : network.Incoming;

    public bool IsBackward => isBackward;

    /// <summary>
    /// Labels nodes until it has all leaves, or with none all nodes, and returns a count of its work.
    /// </summary>
    /// <param name="roots">Where it starts.</param>
    /// <param name="leaves">The nodes that are wanted.</param>
    /// <param name="lengths">By arc.</param>
    /// <param name="tolls">By node, what passing through it adds; empty if nothing does.</param>
    /// <param name="order">The tree's last order, which this renews once it has gone stale; null to keep none.</param>
    public int Grow(int[] roots, int[] leaves, double[] lengths, double[] tolls, List<int>? order)
    {
        (this.lengths, this.tolls) = (lengths, tolls);
        Array.Fill(Labels, double.PositiveInfinity);
        foreach (int root in roots)
            (Via[root], Labels[root]) = (Root, 0);

        if (order is not { Count: > 0 })
        {
            foreach (int root in roots)
                open.Add(root, 0);
            return WorkOfSettling * SettleLeaves(leaves, order);
        }

        var scanned = CollectionsMarshal.AsSpan(order);
        foreach (int node in scanned)
            isAwaited[node] = true;
        foreach (int node in scanned)
        {
            isAwaited[node] = false;
            Scan(node, Labels[node]);
        }

        double furthest = 0;
        foreach (int leaf in leaves)
            furthest = Labels[leaf] > furthest ? Labels[leaf] : furthest;

        int settled = 0;
        while (open.TryTake(out int node, out double here) && here < furthest)
            settled += here == Labels[node] ? Scan(node, here) : 0;
        open.Clear();
        if (settled > StaleShare * scanned.Length)
            order.Clear();
        return (WorkOfScan * scanned.Length) + (WorkOfSettling * settled);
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

    private int SettleLeaves(int[] leaves, List<int>? order)
    {
        foreach (int leaf in leaves)
            isLeaf[leaf] = true;

        var (settled, wanted) = (0, leaves.Length > 0 ? leaves.Length : int.MaxValue);
        while (wanted > 0 && open.TryTake(out int node, out double here))
        {
            if (here > Labels[node])
                continue;
            wanted -= isLeaf[node] ? 1 : 0;
            settled += Scan(node, here);
            order?.Add(node);
        }

        open.Clear();
        foreach (int leaf in leaves)
            isLeaf[leaf] = false;
        return settled;
    }

    /// <summary>Labels a node's neighbours, and returns 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Scan(int node, double here)
    {
        var (labels, byArc) = (Labels, lengths);
        here += tolls.Length > 0 && Via[node] != Root ? tolls[node] : 0;
        double left = evades ? 1 - here : 1;
        foreach (var (arc, next) in steps.AsSpan(firstStep[node]..firstStep[node + 1]))
        {
            double there = here + (left * byArc[arc]);
            if (!(there < labels[next]))
                continue;

            (labels[next], Via[next]) = (there, arc);
            if (!isAwaited[next])
                open.Add(next, there);
        }

        return 1;
    }
}
