using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.ShortestPath.Continuous;

/// <summary>
/// The part of a network that one agent's flow basis covers. It grows from the source in the order of an A* search.
/// A path that leaves it by an arc (u, v) is at least as long as u's potential, plus the arc, plus the bound on the
/// distance from v to the target. While that sum is no less than the agent's value for every such arc, the rest of
/// the network cannot matter.
/// </summary>
internal sealed class Corridor
{
    private readonly Network network;
    private readonly Agent agent;
    private readonly double[] lengths;
    private readonly double[] toTarget;

    /// <summary>One more than a node's number in the basis, so that 0 means "outside".</summary>
    private readonly int[] nodeInBasis;
    private readonly int[] arcInBasis;
    private readonly List<int> exits = [];
    private readonly MinHeap shortExits = new();

    /// <summary>Grows a tree of shortest paths until it reaches the target.</summary>
    /// <param name="network">The whole network.</param>
    /// <param name="agent">The agent, whose costs are the capacities.</param>
    /// <param name="lengths">The current lengths, which the owner keeps up to date.</param>
    /// <param name="toTarget">Lower bounds on the distances to the target.</param>
    public Corridor(Network network, Agent agent, double[] lengths, double[] toTarget)
    {
        (this.network, this.agent, this.lengths, this.toTarget) = (network, agent, lengths, toTarget);
        nodeInBasis = new int[network.NodeCount];
        arcInBasis = new int[network.ArcCount];
        Basis = new FlowBasis(agent.Costs.AsSpan());
        nodeInBasis[agent.Source] = SpanningTree.Root + 1;
        AddArcsFrom(agent.Source, double.PositiveInfinity);
        while (nodeInBasis[agent.Target] == 0 && shortExits.TryTake(out int arc, out _))
            Admit(arc, double.PositiveInfinity);
    }

    public FlowBasis Basis { get; }

    /// <summary>A network arc's number in the basis, or 0, the return arc's, if it lies outside.</summary>
    public int ArcInBasis(int arc) => arcInBasis[arc];

    public bool Contains(int node) => nodeInBasis[node] != 0;

    /// <summary>Adds the nodes on which a path might be shorter than a limit, up to a number of nodes in all.</summary>
    /// <returns>Whether there was any.</returns>
    public bool Widen(double limit, int mostNodes)
    {
        shortExits.Clear();
        int kept = 0;
        for (int i = 0; i < exits.Count; i++)
        {
            if (nodeInBasis[network.Heads[exits[i]]] == 0)
                Offer(exits[kept++] = exits[i], limit);
        }

        exits.RemoveRange(kept, exits.Count - kept);
        bool widened = shortExits.Count > 0;
        while (Basis.Tree.Count < mostNodes && shortExits.TryTake(out int arc, out _))
            Admit(arc, limit);
        return widened;
    }

    private void Offer(int exit, double limit)
    {
        double atTail = Basis.Tree.Potential[nodeInBasis[network.Tails[exit]] - 1];
        double bound = atTail + lengths[exit] + toTarget[network.Heads[exit]];
        if (bound < limit)
            shortExits.Add(exit, bound);
    }

    private void Admit(int via, double limit)
    {
        int node = network.Heads[via];
        if (nodeInBasis[node] != 0)
            return;
        nodeInBasis[node] = Basis.Tree.Count + 1;
        foreach (int arc in network.Incoming[node])
        {
            int tail = network.Tails[arc];
            if (nodeInBasis[tail] != 0 && tail != node && tail != agent.Target)
                AddArc(arc);
        }

        Basis.AddLeaf(arcInBasis[via]);
        if (node == agent.Target)
            Basis.MarkTarget(nodeInBasis[node] - 1);
        else
            AddArcsFrom(node, limit);
    }

    private void AddArcsFrom(int node, double limit)
    {
        foreach (int arc in network.Outgoing[node])
        {
            int head = network.Heads[arc];
            if (head == agent.Source || head == node || double.IsInfinity(toTarget[head]))
                continue;
            if (nodeInBasis[head] != 0)
            {
                AddArc(arc);
                continue;
            }

            exits.Add(arc);
            Offer(arc, limit);
        }
    }

    private void AddArc(int arc) => arcInBasis[arc] = Basis.AddArc(
        arc, nodeInBasis[network.Tails[arc]] - 1, nodeInBasis[network.Heads[arc]] - 1, lengths[arc], agent.Costs[arc]);
}
