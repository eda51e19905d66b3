using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Flows;

/// <summary>
/// A flow of least cost, by the primal network simplex, which stays warm while only costs change.
/// <para>
/// A root supplies everything. An edge from it to each supply has that supply as its capacity, and one to each demand
/// carries what is left unmet, so the first flow leaves all unmet. The tree is strongly feasible: the root can send
/// more to every node along it. The rule for the leaving edge keeps that, so degenerate pivots cannot cycle. Potentials
/// are always taken from the parent's, so they do not drift. A pivot costs a block of prices and the subtree that
/// moves.
/// </para>
/// </summary>
internal sealed class FlowSimplex
{
    private const int None = -1;

    /// <summary>Relative to the potentials at its ends: a smaller reduced cost is rounding.</summary>
    private const double Tolerance = 1e-14;

    private readonly int root;
    private readonly int[] tails;
    private readonly int[] heads;
    private readonly double[] capacities;

    /// <summary>By edge: 1 at no flow, -1 when full, and 0 in the tree or where no flow can come.</summary>
    private readonly sbyte[] states;
    private readonly (int Parent, int Edge, int Depth, int Child, int Next, int Previous)[] tree;
    private readonly int block;
    private int cursor;

    /// <param name="nodeCount">The nodes, after which comes the root.</param>
    /// <param name="edges">The edges. Those that leave demand unmet are the last, and start full.</param>
    /// <param name="demands">How many those are.</param>
    /// <param name="costs">By edge, the first costs.</param>
    public FlowSimplex(
        int nodeCount, (int[] Tails, int[] Heads, double[] Capacities) edges, int demands, double[] costs)
    {
        (root, (tails, heads, capacities), Costs) = (nodeCount, edges, costs);
        (Flows, states, block) = (new double[tails.Length], new sbyte[tails.Length], 10 + (int)Math.Sqrt(tails.Length));
        (Potentials, tree) = (new double[nodeCount + 1], new (int, int, int, int, int, int)[nodeCount + 1]);
        Array.Fill(tree, (None, None, 0, None, None, None));
        Array.Fill(Potentials, double.PositiveInfinity);
        GrowFirstTree(demands);
    }

    /// <summary>By edge. The caller may change them between solves.</summary>
    public double[] Costs { get; }

    public double[] Flows { get; }

    /// <summary>By node, what a further unit there would cost; infinite where none can come.</summary>
    public double[] Potentials { get; }

    /// <summary>Finds the flow of least cost, and returns a count of its work.</summary>
    public long Solve()
    {
        long work = Reprice(root);
        for (int left = 100 * tails.Length; FindEntering(ref work) is var edge and not None; left--)
            work += left > 0 ? Pivot(edge) : throw new SolverException("rounding made the network simplex cycle");
        return work;
    }

    /// <summary>Each demand hangs from its own edge, and all other nodes from their shortest paths.</summary>
    private void GrowFirstTree(int demands)
    {
        var (outgoing, open) = (new Games.Adjacency(root + 1, tails), new MinHeap());
        open.Add(root, Potentials[root] = 0);
        for (int edge = tails.Length - demands; edge < tails.Length; edge++)
        {
            (Flows[edge], capacities[edge], tree[heads[edge]].Edge) = (capacities[edge], double.PositiveInfinity, edge);
            open.Add(heads[edge], Potentials[heads[edge]] = Costs[edge]);
        }

        while (open.TryTake(out int node, out double here))
        {
            foreach (int edge in here == Potentials[node] ? outgoing[node] : [])
            {
                int head = heads[edge];
                states[edge] = (sbyte)(capacities[edge] > 0 && head != node ? 1 : 0);
                if (states[edge] > 0 && here + Costs[edge] < Potentials[head]
                    && (tree[head].Edge == None || Flows[tree[head].Edge] == 0))
                {
                    tree[head].Edge = edge;
                    open.Add(head, Potentials[head] = here + Costs[edge]);
                }
            }
        }

        for (int node = 0; node < root; node++)
        {
            if (tree[node].Edge is var edge and not None)
                Hang(node, tails[edge], edge);
        }
    }

    /// <summary>The edge that pays most in the first block, from where the last search ended, that has one.</summary>
    private int FindEntering(ref long work)
    {
        var (potentials, costs, best, lowest) = (Potentials, Costs, None, 0.0);
        for (int left = tails.Length; left > 0 && best == None;)
        {
            int end = Math.Min(tails.Length, cursor + block);
            for (int edge = cursor; edge < end; edge++)
            {
                var (from, to) = (potentials[tails[edge]], potentials[heads[edge]]);
                double reduced = states[edge] * (costs[edge] + from - to);
                if (reduced < lowest && reduced < -Tolerance * (Math.Abs(from) + Math.Abs(to)))
                    (best, lowest) = (edge, reduced);
            }

            (work, left, cursor) = (work + (2 * (end - cursor)), left - (end - cursor), end == tails.Length ? 0 : end);
        }

        return best;
    }

    private long Pivot(int entering)
    {
        var (from, to) = states[entering] > 0 ? (tails[entering], heads[entering]) : (heads[entering], tails[entering]);
        var (apex, other) = (from, to);
        while (apex != other)
        {
            (apex, other) = tree[apex].Depth >= tree[other].Depth
                ? (tree[apex].Parent, other)
                : (apex, tree[other].Parent);
        }

        // The flow goes down from the apex, across, and up again. The first edge on that way that blocks it leaves.
        var (step, leaving, isBefore) = (capacities[entering], None, false);
        for (int node = from; node != apex; node = tree[node].Parent)
        {
            (step, leaving, isBefore) = Room(node, down: true) is var room && room <= step
                ? (room, node, true)
                : (step, leaving, isBefore);
        }

        for (int node = to; node != apex; node = tree[node].Parent)
        {
            (step, leaving, isBefore) = Room(node, down: false) is var room && room < step
                ? (room, node, false)
                : (step, leaving, isBefore);
        }

        if (double.IsInfinity(step))
            throw new SolverException("the network simplex found a cycle without end");

        long work = 30 + (10 * (tree[from].Depth + tree[to].Depth - (2 * tree[apex].Depth)));
        Flows[entering] = states[entering] > 0 ? step : capacities[entering] - step;
        for (int node = from; step > 0 && node != apex; node = tree[node].Parent)
            Send(node, step, down: true);
        for (int node = to; step > 0 && node != apex; node = tree[node].Parent)
            Send(node, step, down: false);
        if (leaving == None)
        {
            states[entering] *= -1;
            return work;
        }

        int left = tree[leaving].Edge;
        bool isFull = heads[left] == leaving == isBefore;
        (states[left], Flows[left]) = isFull ? ((sbyte)-1, capacities[left]) : ((sbyte)1, 0);
        return work + Reprice(Rehang(isBefore ? from : to, isBefore ? to : from, entering, leaving));
    }

    private double Room(int node, bool down) =>
        tree[node].Edge is var edge && heads[edge] == node == down ? capacities[edge] - Flows[edge] : Flows[edge];

    private void Send(int node, double amount, bool down)
    {
        int edge = tree[node].Edge;
        Flows[edge] = Math.Clamp(Flows[edge] + (heads[edge] == node == down ? amount : -amount), 0, capacities[edge]);
    }

    /// <summary>
    /// Hangs a node from another, and turns the path from it up to the last one round. Returns the node.
    /// </summary>
    private int Rehang(int first, int parent, int edge, int last)
    {
        for (int node = first; parent != last;)
        {
            var (above, via) = (tree[node].Parent, tree[node].Edge);
            (tree[node].Previous == None
                ? ref tree[above].Child
                : ref tree[tree[node].Previous].Next) = tree[node].Next;
            if (tree[node].Next != None)
                tree[tree[node].Next].Previous = tree[node].Previous;
            Hang(node, parent, edge);
            (parent, edge, node) = (node, via, above);
        }

        return first;
    }

    private void Hang(int node, int parent, int edge)
    {
        int sibling = tree[parent].Child;
        (tree[node].Parent, tree[node].Edge, tree[node].Next, tree[node].Previous) = (parent, edge, sibling, None);
        (tree[parent].Child, states[edge]) = (node, 0);
        if (sibling != None)
            tree[sibling].Previous = node;
    }

    /// <summary>Sets the depths and potentials in a subtree, and returns a count of that work.</summary>
    private long Reprice(int top)
    {
        var (nodes, potentials, work) = (tree, Potentials, 0L);
        for (int node = top; ; work += 6)
        {
            ref var at = ref nodes[node];
            if (at.Parent != None)
            {
                at.Depth = nodes[at.Parent].Depth + 1;
                potentials[node] = potentials[at.Parent] + (heads[at.Edge] == node ? Costs[at.Edge] : -Costs[at.Edge]);
            }

            if (at.Child != None)
            {
                node = at.Child;
                continue;
            }

            while (node != top && nodes[node].Next == None)
                node = nodes[node].Parent;
            if (node == top)
                return work;
            node = nodes[node].Next;
        }
    }
}
