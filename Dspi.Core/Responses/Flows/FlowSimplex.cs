using Dspi.Core.Games;
using Dspi.Core.Numerics;
using static Dspi.Core.Responses.Flows.FlowTree;

namespace Dspi.Core.Responses.Flows;

/// <summary>
/// A flow of least cost, by the primal network simplex, which stays warm while only costs change. Beyond a knee, each
/// unit on an edge may cost more by a rise.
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
    /// <summary>Relative to the potentials at its ends: a smaller reduced cost is rounding.</summary>
    private const double Tolerance = 1e-14;

    /// <summary>By edge, its ends, what a further unit costs, and what one less saves; infinite in the tree.</summary>
    private readonly (int Tail, int Head, double Up, double Down)[] offers;

    private readonly int block;
    private int cursor;

    /// <param name="nodeCount">The nodes, after which comes the root.</param>
    /// <param name="edges">The edges. Those that leave demand unmet are the last, and start full.</param>
    /// <param name="demands">How many those are.</param>
    /// <param name="costs">By edge, the first costs.</param>
    public FlowSimplex(
        int nodeCount, (int[] Tails, int[] Heads, double[] Capacities) edges, int demands, double[] costs)
    {
        ((Tails, Heads, Capacities), Costs, Tree) = (edges, costs, new FlowTree(nodeCount + 1));
        (Flows, Rises, Widths) = (new double[costs.Length], new double[costs.Length], new double[costs.Length]);
        (Pieces, offers) = (new Piece[costs.Length], new (int, int, double, double)[costs.Length]);
        (Potentials, block) = (new double[nodeCount + 1], 10 + (int)Math.Sqrt(costs.Length));
        Array.Fill(Widths, double.PositiveInfinity);
        Array.Fill(Potentials, double.PositiveInfinity);
        GrowFirstTree(demands);
    }

    public int[] Tails { get; }

    public int[] Heads { get; }

    public double[] Capacities { get; }

    /// <summary>By edge. The caller may change them between solves.</summary>
    public double[] Costs { get; }

    /// <summary>Likewise, what a unit beyond the knee costs more.</summary>
    public double[] Rises { get; }

    /// <summary>By edge, its knee over the price; infinite for none. They are set before the first solve.</summary>
    public double[] Widths { get; }

    /// <summary>The price of money, which only a <see cref="PriceSearch"/> moves.</summary>
    public double Price { get; set; } = double.PositiveInfinity;

    public double[] Flows { get; }

    public Piece[] Pieces { get; }

    /// <summary>By node, what a further unit there would cost; infinite where none can come.</summary>
    public double[] Potentials { get; }

    public FlowTree Tree { get; }

    /// <summary>Finds the flow of least cost, and returns a count of its work.</summary>
    public long Solve()
    {
        for (int edge = 0; edge < offers.Length; edge++)
            Place(edge, Pieces[edge]);
        long work = (2L * offers.Length) + Reprice(Tree.Root);
        for (int left = 100 * offers.Length; FindEntering(ref work) is var edge and not None; left--)
            work += left > 0 ? Pivot(edge) : throw new SolverException("rounding made the network simplex cycle");
        return work;
    }

    /// <summary>Takes the costs, the flow and the tree of another simplex on the same edges.</summary>
    public void CopyFrom(FlowSimplex other)
    {
        other.Costs.CopyTo(Costs, 0);
        other.Rises.CopyTo(Rises, 0);
        other.Flows.CopyTo(Flows, 0);
        other.Pieces.CopyTo(Pieces, 0);
        other.Tree.Nodes.CopyTo(Tree.Nodes, 0);
        Price = other.Price;
    }

    public double KneeOf(int edge) => Price * Widths[edge];

    public double RiseAlong(int edge) => Potentials[Heads[edge]] - Potentials[Tails[edge]];

    /// <summary>How far the potentials along an edge may rise, or fall, before its flow must follow.</summary>
    public double SlackOf(int edge, bool rising) =>
        rising ? offers[edge].Up - RiseAlong(edge) : RiseAlong(edge) - offers[edge].Down;

    /// <summary>The stretch that an edge at a point moves into.</summary>
    public Piece Entered(int edge, bool rising) =>
        Pieces[edge] == Piece.Beyond || (Pieces[edge] == Piece.Knee && rising) ? Piece.High : Piece.Low;

    public void Place(int edge, Piece piece)
    {
        const double Never = double.PositiveInfinity;
        var (low, high) = (Costs[edge], Costs[edge] + Rises[edge]);
        Pieces[edge] = piece;
        offers[edge] = (
            Tails[edge], Heads[edge], piece == Piece.Empty ? low : piece == Piece.Knee ? high : Never,
            piece is Piece.Full or Piece.Knee ? low : piece == Piece.Beyond ? high : -Never);
    }

    /// <summary>Moves an edge out of the tree, to the end of its stretch.</summary>
    public void Leave(int edge, bool rising)
    {
        var piece = Pieces[edge] == Piece.High ? rising ? Piece.Beyond : Piece.Knee
            : !rising ? Piece.Empty
            : KneeOf(edge) < Capacities[edge] ? Piece.Knee : Piece.Full;
        Flows[edge] = End(edge, rising);
        Place(edge, piece);
    }

    /// <summary>Sets the depths and potentials in a subtree, and returns a count of that work.</summary>
    public long Reprice(int top)
    {
        var (nodes, potentials, work) = (Tree.Nodes, Potentials, 0L);
        for (int node = top == Tree.Root ? Tree.After(top, top) : top; node != None; node = Tree.After(node, top))
        {
            var (parent, edge) = (nodes[node].Parent, nodes[node].Edge);
            double cost = Pieces[edge] == Piece.High ? Costs[edge] + Rises[edge] : Costs[edge];
            nodes[node].Depth = nodes[parent].Depth + 1;
            potentials[node] = potentials[parent] + (Heads[edge] == node ? cost : -cost);
            work += 6;
        }

        return work;
    }

    /// <summary>Each demand hangs from its own edge, and all other nodes from their shortest paths.</summary>
    private void GrowFirstTree(int demands)
    {
        var (outgoing, open, nodes) = (new Adjacency(Potentials.Length, Tails), new MinHeap(), Tree.Nodes);
        open.Add(Tree.Root, Potentials[Tree.Root] = 0);
        for (int edge = Tails.Length - demands; edge < Tails.Length; edge++)
        {
            (Flows[edge], Capacities[edge]) = (Capacities[edge], double.PositiveInfinity);
            nodes[Heads[edge]].Edge = edge;
            open.Add(Heads[edge], Potentials[Heads[edge]] = Costs[edge]);
        }

        while (open.TryTake(out int node, out double here))
        {
            foreach (int edge in here == Potentials[node] ? outgoing[node] : [])
            {
                int head = Heads[edge];
                Pieces[edge] = Capacities[edge] > 0 && head != node ? Piece.Empty : Piece.Dead;
                if (Pieces[edge] == Piece.Empty && here + Costs[edge] < Potentials[head]
                    && (nodes[head].Edge == None || Flows[nodes[head].Edge] == 0))
                {
                    nodes[head].Edge = edge;
                    open.Add(head, Potentials[head] = here + Costs[edge]);
                }
            }
        }

        for (int node = 0; node < Tree.Root; node++)
        {
            if (nodes[node].Edge is not (>= 0 and var edge))
                continue;
            Tree.Hang(node, Tails[edge], edge);
            Pieces[edge] = Piece.Low;
        }
    }

    /// <summary>The edge that pays most in the first block, from where the last search ended, that has one.</summary>
    private int FindEntering(ref long work)
    {
        var (potentials, best, most) = (Potentials, None, 0.0);
        for (int left = offers.Length; left > 0 && best == None;)
        {
            int end = Math.Min(offers.Length, cursor + block);
            for (int edge = cursor; edge < end; edge++)
            {
                ref var offer = ref offers[edge];
                var (from, to) = (potentials[offer.Tail], potentials[offer.Head]);
                double gain = double.MaxNative(to - from - offer.Up, offer.Down - (to - from));

                // Where no flow can come this is not a number, on any processor, and so no gain.
                if (gain > most && gain > Tolerance * (Math.Abs(from) + Math.Abs(to)))
                    (best, most) = (edge, gain);
            }

            (work, left, cursor) = (work + (2 * (end - cursor)), left - (end - cursor), end == offers.Length ? 0 : end);
        }

        return best;
    }

    private long Pivot(int entering)
    {
        var (nodes, rising) = (Tree.Nodes, SlackOf(entering, rising: true) < 0);
        var (from, to) = rising ? (Tails[entering], Heads[entering]) : (Heads[entering], Tails[entering]);
        int apex = Tree.Apex(from, to);
        Place(entering, Entered(entering, rising));

        // The flow goes down from the apex, across, and up again. The first edge on that way that blocks it leaves.
        var (step, leaving, isBefore) = (Room(entering, rising), None, false);
        for (int node = from; node != apex; node = nodes[node].Parent)
        {
            if (Room(nodes[node].Edge, LeadsDownTo(node)) is var room && room <= step)
                (step, leaving, isBefore) = (room, node, true);
        }

        for (int node = to; node != apex; node = nodes[node].Parent)
        {
            if (Room(nodes[node].Edge, !LeadsDownTo(node)) is var room && room < step)
                (step, leaving, isBefore) = (room, node, false);
        }

        if (double.IsInfinity(step))
            throw new SolverException("the network simplex found a cycle without end");
        Send(entering, rising ? step : -step);
        for (int node = from; step > 0 && node != apex; node = nodes[node].Parent)
            Send(nodes[node].Edge, LeadsDownTo(node) ? step : -step);
        for (int node = to; step > 0 && node != apex; node = nodes[node].Parent)
            Send(nodes[node].Edge, LeadsDownTo(node) ? -step : step);

        long work = 30 + (10 * (nodes[from].Depth + nodes[to].Depth - (2 * nodes[apex].Depth)));
        if (leaving == None)
        {
            Leave(entering, rising);
            return work;
        }

        Leave(nodes[leaving].Edge, LeadsDownTo(leaving) == isBefore);
        Tree.Rehang(isBefore ? from : to, isBefore ? to : from, entering, leaving);
        return work + Reprice(isBefore ? from : to);
    }

    private bool LeadsDownTo(int node) => Heads[Tree.Nodes[node].Edge] == node;

    /// <summary>An end of the stretch that an edge is in.</summary>
    private double End(int edge, bool upper) => Pieces[edge] == Piece.High
        ? upper ? Capacities[edge] : KneeOf(edge)
        : upper ? double.MinNative(KneeOf(edge), Capacities[edge]) : 0;

    private double Room(int edge, bool rising) =>
        double.MaxNative(0, rising ? End(edge, true) - Flows[edge] : Flows[edge] - End(edge, false));

    private void Send(int edge, double amount) => Flows[edge] = Math.Clamp(Flows[edge] + amount, 0, Capacities[edge]);
}
