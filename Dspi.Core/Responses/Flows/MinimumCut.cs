using Dspi.Core.Games;

namespace Dspi.Core.Responses.Flows;

/// <summary>
/// A maximum flow between the nodes on two sides, and its cut, by shortest augmenting paths with distance labels.
/// Labels are set afresh by a search from the sinks whenever a share of them has been raised. A solve can go on from
/// the last flow.
/// </summary>
internal sealed class MinimumCut
{
    public const sbyte Source = 1;
    public const sbyte Sink = -1;

    private readonly FlowGraph graph;

    /// <summary>The residual steps by the node that they leave: where each leads, and its reverse.</summary>
    private readonly (int Head, int Reverse)[] steps;
    private readonly int[] firstStep;
    private readonly int[] stepOf;
    private readonly double[] room;
    private readonly int[] labels;
    private readonly int[] next;
    private readonly int[] queue;
    private readonly List<int> path = [];

    public MinimumCut(FlowGraph graph)
    {
        (this.graph, int nodes, int edges) = (graph, graph.NodeCount, graph.EdgeCount);
        var byTail = new Adjacency(nodes, [.. graph.Tails, .. graph.Heads]);
        (steps, firstStep, stepOf, room) =
            (new (int, int)[2 * edges], new int[nodes + 1], new int[2 * edges], new double[2 * edges]);
        (labels, next, queue, Flows) = (new int[nodes], new int[nodes], new int[nodes], new double[edges]);
        for (int node = 0, step = 0; node < nodes; firstStep[++node] = step)
        {
            foreach (int half in byTail[node])
                stepOf[half] = step++;
        }

        for (int edge = 0; edge < edges; edge++)
        {
            steps[stepOf[edge]] = (graph.Heads[edge], stepOf[edges + edge]);
            steps[stepOf[edges + edge]] = (graph.Tails[edge], stepOf[edge]);
        }
    }

    /// <summary>
    /// By edge: the last flow, and the next one's start. It must fit the capacities, and balance off the sides.
    /// </summary>
    public double[] Flows { get; }

    /// <summary>A count of the work so far.</summary>
    public long Work { get; private set; }

    /// <summary>Whether a node is on the source's side of the last cut, which is the one nearest the sinks.</summary>
    public bool IsOnSourceSide(int node) => labels[node] == labels.Length;

    /// <summary>The capacity of a minimum cut; infinite if a path of infinite capacities joins the sides.</summary>
    /// <param name="capacities">By edge.</param>
    /// <param name="sides">By node: <see cref="Source"/>, <see cref="Sink"/>, or 0.</param>
    public double Solve(double[] capacities, sbyte[] sides)
    {
        int edges = Flows.Length;
        for (int edge = 0; edge < edges; edge++)
        {
            (room[stepOf[edge]], room[stepOf[edges + edge]]) =
                (Math.Max(0, capacities[edge] - Flows[edge]), Flows[edge]);
        }

        bool isBounded = true;
        while (isBounded && Label(sides))
            isBounded = Augment(sides);

        double cut = 0;
        for (int edge = 0; edge < edges; edge++)
        {
            Flows[edge] = room[stepOf[edges + edge]];
            cut += IsOnSourceSide(graph.Tails[edge]) && !IsOnSourceSide(graph.Heads[edge]) ? capacities[edge] : 0;
        }

        Work += 10L * edges;
        return isBounded ? cut : double.PositiveInfinity;
    }

    /// <summary>Sets each node's distance to a sink, and says whether a source has one.</summary>
    private bool Label(sbyte[] sides)
    {
        var (count, far, reaches) = (0, labels.Length, false);
        for (int node = 0; node < far; node++)
        {
            (labels[node], next[node]) = (sides[node] == Sink ? 0 : far, firstStep[node]);
            if (sides[node] == Sink)
                queue[count++] = node;
        }

        for (int place = 0; place < count; place++)
        {
            int node = queue[place];
            reaches |= sides[node] == Source;
            foreach (var (other, reverse) in sides[node] == Source
                ? []
                : steps.AsSpan(firstStep[node]..firstStep[node + 1]))
            {
                if (labels[other] == far && room[reverse] > 0)
                    (labels[other], queue[count++]) = (labels[node] + 1, other);
            }
        }

        Work += 4L * steps.Length;
        return reaches;
    }

    /// <summary>
    /// Sends flow from each source until the labels have gone stale. False if a path takes any amount.
    /// </summary>
    private bool Augment(sbyte[] sides)
    {
        int far = labels.Length, raises = far;
        for (int source = 0; source < far && raises > 0; source++)
        {
            path.Clear();
            for (int node = source; sides[source] == Source && labels[source] < far && raises > 0; Work += 10)
            {
                if (sides[node] == Sink)
                {
                    if (!Push())
                        return false;
                }
                else if (Advance(node) is var step and >= 0)
                {
                    path.Add(step);
                }
                else
                {
                    raises--;
                    if (path.Count > 0)
                        path.RemoveAt(path.Count - 1);
                }

                node = path.Count == 0 ? source : steps[path[^1]].Head;
            }
        }

        return true;
    }

    /// <summary>A step that leads one label down; or -1, after raising the node's label.</summary>
    private int Advance(int node)
    {
        int end = firstStep[node + 1], lowest = labels.Length - 1;
        for (int step = next[node]; step < end; step++)
        {
            if (room[step] > 0 && labels[steps[step].Head] == labels[node] - 1)
                return next[node] = step;
        }

        for (int step = next[node] = firstStep[node]; step < end; step++)
            lowest = room[step] > 0 && labels[steps[step].Head] < lowest ? labels[steps[step].Head] : lowest;
        labels[node] = Math.Max(labels[node], lowest) + 1;
        return -1;
    }

    /// <summary>Fills the path, and cuts it back to before its first full step.</summary>
    private bool Push()
    {
        var (amount, full) = (double.PositiveInfinity, 0);
        for (int place = 0; place < path.Count; place++)
            (amount, full) = room[path[place]] < amount ? (room[path[place]], place) : (amount, full);
        if (double.IsInfinity(amount))
            return false;

        foreach (int step in path)
            (room[step], room[steps[step].Reverse]) = (room[step] - amount, room[steps[step].Reverse] + amount);
        Work += 4 * path.Count;
        path.RemoveRange(full, path.Count - full);
        return true;
    }
}
