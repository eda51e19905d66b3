using System.Runtime.CompilerServices;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.ShortestPath;
using Dspi.Core.Responses.ShortestPath.Continuous;

namespace Dspi.Core.Complementarity;

/// <summary>
/// One agent's part of a complementary basis: a flow basis whose lengths move along a line. On a saturated arc the
/// agent buys what makes the reduced cost zero, and on any other arc the reduced cost is its slack. So the line is
/// blocked where an amount or a slack reaches zero.
/// </summary>
internal sealed class AgentBasis
{
    /// <summary>Relative to the agent's value: how far a reduced cost may fall below zero unnoticed.</summary>
    private const double RelativeSlack = 1e-13;

    /// <summary>Relative to the fastest unknown: a slower rate is rounding.</summary>
    private const double SlowestRate = 1e-11;

    private readonly Corridor corridor;
    private readonly AffineValue[] sharedLengths;
    private readonly AffineValue[] potentials;
    private readonly int[] networkNodes;
    private readonly int[] markedAt;

    /// <summary>The tree's arcs, parents first, with all that a new line needs to know of them.</summary>
    private readonly Branch[] branches;

    private bool isOrdered;
    private int mark;
    private double blockedAt;
    private AffineValue share;
    private AffineValue returnLength;

    /// <summary>
    /// Builds the tree of shortest paths at the start of the line, and saturates the cheapest arc of its path.
    /// </summary>
    /// <param name="network">The whole network.</param>
    /// <param name="agent">The agent.</param>
    /// <param name="sharedLengths">By network arc, its length with all purchases; the owner keeps it current.</param>
    /// <param name="cover">By network arc, the length that is added at the start and gone at the end.</param>
    /// <param name="value">The value that the agent expects to end with.</param>
    /// <param name="margin">Nodes that lie only on paths longer by this part of it, at the start, are left out.</param>
    public AgentBasis(
        Network network, Agent agent, AffineValue[] sharedLengths, double[] cover, double value, double margin)
    {
        (Agent, this.sharedLengths, Slack) = (agent, sharedLengths, RelativeSlack * value);
        double[] covered = [.. network.Lengths];
        Vectors.AddMultiple(covered, cover, 1);
        double[] toTarget = PathSearch.DistancesTo(network, agent.Target, covered);
        corridor = new Corridor(network, agent, covered, toTarget);
        corridor.Widen(Math.Max(value, toTarget[agent.Source]) * (1 + margin), int.MaxValue);
        (Basis, Arcs) = (corridor.Basis, corridor.Basis.Arcs);
        StartingValue = Basis.Tree.Potential[Basis.Target];

        (Cover, networkNodes) = (new double[Arcs.Count], new int[Basis.Tree.Count]);
        networkNodes[SpanningTree.Root] = agent.Source;
        for (int arc = ResidualArcs.Return + 1; arc < Arcs.Count; arc++)
            (Cover[arc], networkNodes[Arcs.To[arc]]) = (cover[Arcs.Original[arc]], network.Heads[Arcs.Original[arc]]);
        (potentials, markedAt) = (new AffineValue[Basis.Tree.Count], new int[Basis.Tree.Count]);
        branches = new Branch[Basis.Tree.Count - 1];
        Basis.Pivot(ResidualArcs.Return, out _);
    }

    public Agent Agent { get; }

    public FlowBasis Basis { get; }

    public ResidualArcs Arcs { get; }

    /// <summary>The cover, by arc of the basis.</summary>
    public double[] Cover { get; }

    public double StartingValue { get; }

    /// <summary>A length that is too small to tell from rounding.</summary>
    public double Slack { get; }

    /// <summary>The arc that blocks the line first, as last searched, or -1.</summary>
    public int Blocker { get; private set; }

    /// <summary>How far along the line it does.</summary>
    public double BlockedAt => blockedAt;

    /// <summary>What a unit on a saturated arc costs. On the return arc it stands for budget left unspent.</summary>
    public double CostOf(int arc) =>
        arc == ResidualArcs.Return ? Basis.Flows.ReturnCapacity : Agent.Costs[Arcs.Original[arc]];

    /// <summary>A network arc's number in the basis, or -1 if it lies outside.</summary>
    public int Find(int networkArc) => networkArc >= 0 && corridor.ArcInBasis(networkArc) is var arc and > 0 ? arc : -1;

    /// <summary>Starts a new line, on which the shared lengths are already in place.</summary>
    public void Reset(AffineValue share, AffineValue value)
    {
        (this.share, returnLength) = (share, -1 * value);
        if (!isOrdered)
            ListBranches();
        var (potential, lengths, back) = (potentials, sharedLengths, returnLength);
        foreach (ref readonly var branch in branches.AsSpan())
        {
            var length = branch.NetworkArc < 0 ? back : lengths[branch.NetworkArc] + (branch.Cover * share);
            potential[branch.Node] = potential[branch.Parent] + (branch.Sign * length);
        }
    }

    /// <summary>The reduced cost with the agent's own purchase in the length, which brings it to zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public AffineValue ReducedCost(int arc) =>
        SignedLength(arc) + potentials[Arcs.From[arc]] - potentials[Arcs.To[arc]];

    /// <summary>The same for a purchase, whose arc keeps its place and its direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public AffineValue ReducedCost(Purchase bought) => potentials[bought.From] - potentials[bought.To]
        - (bought.NetworkArc < 0 ? returnLength : sharedLengths[bought.NetworkArc] + (bought.Cover * share));

    /// <summary>Writes the potentials at a step along the line, by network node, this far apart.</summary>
    public void WritePotentials(double step, Span<double> target, int stride)
    {
        for (int node = 0; node < networkNodes.Length; node++)
            target[networkNodes[node] * stride] = potentials[node].At(step);
    }

    /// <summary>
    /// Whether an amount or a slack reaches zero before a step. If so, the step is shortened to match.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Blocks(AffineValue slack, ref double step)
    {
        if (!(slack.At(step) < -Slack && slack.Rate < -SlowestRate))
            return false;
        step = slack.Start / -slack.Rate;
        return true;
    }

    /// <summary>Looks for the first arc whose slack reaches zero before a step.</summary>
    /// <param name="step">How far to look.</param>
    /// <param name="alone">
    /// Whether to go over the network's arcs itself; if not, a vector ratio test will show it some.
    /// </param>
    public void StartSearch(double step, bool alone)
    {
        (Blocker, blockedAt) = (-1, step);
        Consider(ResidualArcs.Return);
        if (alone)
            ConsiderAll();
    }

    /// <summary>Makes an arc the blocker if it blocks sooner. A reversed arc is saturated or in the tree.</summary>
    public void Consider(int arc)
    {
        if (Arcs.Reversed[arc] == 0 && Blocks(ReducedCost(arc), ref blockedAt))
            Blocker = arc;
    }

    /// <summary>
    /// Pivots the flow, marks the nodes that hang elsewhere now, and returns the arc that leaves the tree.
    /// </summary>
    public int Pivot(int entering)
    {
        int leaving = Basis.Pivot(entering, out var rehung);
        isOrdered &= rehung.IsEmpty;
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

    private void ConsiderAll()
    {
        var cover = Cover.AsSpan();
        var (from, to, original, potential) = (Arcs.From, Arcs.To, Arcs.Original, potentials);
        var (lengths, part, step, limit) = (sharedLengths, share, BlockedAt, -Slack);
        for (int arc = ResidualArcs.Return + 1; arc < cover.Length; arc++)
        {
            var reduced = lengths[original[arc]] + (cover[arc] * part) + potential[from[arc]] - potential[to[arc]];
            if (reduced.At(step) >= limit)
                continue;
            Consider(arc);
            step = BlockedAt;
        }
    }

    private void ListBranches()
    {
        var (parent, parentArc, place) = (Basis.Tree.Parent, Basis.Tree.ParentArc, 0);
        foreach (int node in Basis.Tree.Subtree(SpanningTree.Root)[1..])
        {
            int arc = parentArc[node];
            branches[place++] = new Branch(node, parent[node], Arcs.Original[arc], Cover[arc], Arcs.Sign(arc));
        }

        isOrdered = true;
    }

    private void Mark(ReadOnlySpan<int> nodes)
    {
        mark++;
        foreach (int node in nodes)
            markedAt[node] = mark;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private AffineValue SignedLength(int arc) => Arcs.Sign(arc)
        * (arc == ResidualArcs.Return ? returnLength : sharedLengths[Arcs.Original[arc]] + (Cover[arc] * share));

    private void Refresh(ReadOnlySpan<int> nodes)
    {
        var (parent, parentArc, potential) = (Basis.Tree.Parent, Basis.Tree.ParentArc, potentials);
        foreach (int node in nodes)
            potential[node] = potential[parent[node]] + SignedLength(parentArc[node]);
    }

    private readonly record struct Branch(int Node, int Parent, int NetworkArc, double Cover, double Sign);
}
