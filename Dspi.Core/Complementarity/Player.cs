using Dspi.Core.Games;
using Dspi.Core.Responses;
using Dspi.Core.Responses.Continuous;

namespace Dspi.Core.Complementarity;

/// <summary>
/// One agent's part of a complementary basis: a flow basis whose lengths move along a line. The reduced cost of a
/// saturated arc is the amount that the agent buys there, and that of any other arc is its slack. So whatever blocks
/// the line is an arc whose reduced cost falls to zero.
/// </summary>
internal sealed class Player
{
    private readonly Corridor corridor;
    private readonly Moving[] loads;
    private readonly Moving[] potentials;
    private readonly Moving[] lengths;
    private readonly double[] bare;
    private readonly int[] markedAt;
    private int mark;

    /// <summary>
    /// Builds the tree of shortest paths at the start of the line, and saturates the cheapest arc of its path.
    /// </summary>
    /// <param name="network">The whole network.</param>
    /// <param name="agent">The agent.</param>
    /// <param name="loads">By network arc, everybody's purchases, which the owner keeps up to date.</param>
    /// <param name="cover">By network arc, the length that is added at the start and gone at the end.</param>
    /// <param name="value">The value that the agent expects to end with.</param>
    /// <param name="margin">Nodes that lie only on paths longer by this part of it, at the start, are left out.</param>
    public Player(Network network, Agent agent, Moving[] loads, double[] cover, double value, double margin)
    {
        (Agent, this.loads) = (agent, loads);
        double[] covered = [.. network.Lengths];
        DenseInverse.AddMultiple(covered, cover, 1);
        double[] toTarget = new PathSearch(network).DistancesTo(agent.Target, covered);
        corridor = new Corridor(network, agent, covered, toTarget);
        corridor.Widen(Math.Max(value, toTarget[agent.Source]) * (1 + margin), int.MaxValue);
        Basis = corridor.Basis;
        StartingValue = Basis.Tree.Potential[Basis.Target];

        (bare, Cover, lengths) = (new double[Arcs.Count], new double[Arcs.Count], new Moving[Arcs.Count]);
        for (int arc = ResidualArcs.Return + 1; arc < Arcs.Count; arc++)
            (bare[arc], Cover[arc]) = (network.Lengths[Arcs.Original[arc]], cover[Arcs.Original[arc]]);
        (potentials, markedAt) = (new Moving[Basis.Tree.Count], new int[Basis.Tree.Count]);
        Basis.Pivot(ResidualArcs.Return, out _);
    }

    public Agent Agent { get; }

    public FlowBasis Basis { get; }

    public ResidualArcs Arcs => Basis.Arcs;

    /// <summary>The cover, by arc of the basis.</summary>
    public double[] Cover { get; }

    public double StartingValue { get; }

    /// <summary>The arc that blocks the line first, as last searched, or -1.</summary>
    public int Blocker { get; private set; }

    /// <summary>How far along the line it does.</summary>
    public double BlockedAt { get; private set; }

    /// <summary>What a unit on a saturated arc costs. On the return arc it stands for budget left unspent.</summary>
    public double CostOf(int arc) =>
        arc == ResidualArcs.Return ? Basis.Flows.ReturnCapacity : Agent.Costs[Arcs.Original[arc]];

    /// <summary>A network arc's number in the basis, or -1 if it lies outside.</summary>
    public int Find(int networkArc) => networkArc >= 0 && corridor.ArcInBasis(networkArc) is var arc and > 0 ? arc : -1;

    /// <summary>Starts a new line, with everybody's purchases in the lengths, this agent's too.</summary>
    public void Reset(Moving share, Moving value)
    {
        var (original, cover, bareLengths, load, moving) = (Arcs.Original, Cover, bare, loads, lengths);
        moving[ResidualArcs.Return] = -1 * value;
        for (int arc = ResidualArcs.Return + 1; arc < moving.Length; arc++)
            moving[arc] = new Moving(bareLengths[arc], 0) + (cover[arc] * share) + load[original[arc]];
        Refresh(Basis.Tree.Subtree(SpanningTree.Root)[1..]);
    }

    /// <summary>Takes the agent's own purchase out of a saturated arc's length.</summary>
    public void Discount(int arc, Moving amount) => lengths[arc] -= amount;

    public Moving ReducedCost(int arc) =>
        (Arcs.Sign(arc) * lengths[arc]) + potentials[Arcs.From[arc]] - potentials[Arcs.To[arc]];

    /// <summary>
    /// Finds the first arc whose reduced cost would fall below zero, by more than a slack, before a step.
    /// </summary>
    public void FindBlocker(double step, double slack, double slowestRate)
    {
        var (from, to, reversed, moving, potential) = (Arcs.From, Arcs.To, Arcs.Reversed, lengths, potentials);
        ReadOnlySpan<double> signs = [1, -1];
        int blocker = -1;
        for (int arc = 0; arc < moving.Length; arc++)
        {
            var reduced = (signs[reversed[arc] & 1] * moving[arc]) + potential[from[arc]] - potential[to[arc]];
            if (reduced.Start + (step * reduced.Rate) < -slack && reduced.Rate < -slowestRate)
                (blocker, step) = (arc, reduced.Start / -reduced.Rate);
        }

        (Blocker, BlockedAt) = (blocker, step);
    }

    /// <summary>
    /// Pivots the flow, marks the nodes that hang elsewhere now, and returns the arc that leaves the tree.
    /// </summary>
    public int Pivot(int entering)
    {
        int leaving = Basis.Pivot(entering, out var rehung);
        Refresh(rehung);
        Mark(rehung);
        return leaving;
    }

    /// <summary>
    /// Marks the nodes whose potentials follow the length of this arc. Returns false if it is no tree arc.
    /// </summary>
    public bool MarkBelow(int arc)
    {
        int child = Arcs.To[arc];
        if (child == SpanningTree.Root || Basis.Tree.ParentArc[child] != arc)
            return false;
        Mark(Basis.Tree.Subtree(child));
        return true;
    }

    /// <summary>How an arc's reduced cost answers a unit rise in the potentials of the marked nodes.</summary>
    public int Crossing(int arc) =>
        (markedAt[Arcs.From[arc]] == mark ? 1 : 0) - (markedAt[Arcs.To[arc]] == mark ? 1 : 0);

    /// <summary>
    /// Lists the arcs of the cycle that an arc closes, each with the sign of its length in the reduced cost.
    /// </summary>
    public void ListCycle(int closing, List<Term> cycle)
    {
        var tree = Basis.Tree;
        cycle.Clear();
        cycle.Add(new Term(closing, Arcs.Sign(closing)));
        for (int from = Arcs.From[closing], to = Arcs.To[closing]; from != to;)
        {
            bool fromIsDeeper = tree.Depth[from] >= tree.Depth[to];
            ref int node = ref fromIsDeeper ? ref from : ref to;
            cycle.Add(new Term(tree.ParentArc[node], (fromIsDeeper ? 1 : -1) * Arcs.Sign(tree.ParentArc[node])));
            node = tree.Parent[node];
        }
    }

    private void Mark(ReadOnlySpan<int> nodes)
    {
        mark++;
        foreach (int node in nodes)
            markedAt[node] = mark;
    }

    private void Refresh(ReadOnlySpan<int> nodes)
    {
        var (parent, parentArc) = (Basis.Tree.Parent, Basis.Tree.ParentArc);
        foreach (int node in nodes)
            potentials[node] = potentials[parent[node]] + (Arcs.Sign(parentArc[node]) * lengths[parentArc[node]]);
    }
}
