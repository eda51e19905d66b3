using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Responses.Benders;

namespace Dspi.Core.Responses.Flows;

/// <summary>
/// That a node is on the source's side of a commodity's cut, or that a site is removed; or the opposite.
/// </summary>
/// <param name="Commodity">The commodity; -1 for a site.</param>
/// <param name="Index">The node or the site.</param>
/// <param name="Holds">Which of the two.</param>
internal readonly record struct CutChoice(int Commodity, int Index, bool Holds);

/// <summary>What a relaxation makes of a node of a <see cref="CutSearch"/>.</summary>
/// <param name="Bound">A value that no move passes on the node's cuts.</param>
/// <param name="Flows">The flows that prove it.</param>
/// <param name="Price">The price of money that goes with them.</param>
/// <param name="Next">What to branch on; null if nothing is left to tell the bound from a move.</param>
internal sealed record CutBound(double Bound, ImmutableArray<WeightedReply> Flows, double Price, CutChoice? Next);

/// <summary>Bounds the nodes of a <see cref="CutSearch"/>, and offers the moves that it meets to the problem.</summary>
internal interface ICutRelaxation
{
    long Work { get; }

    /// <param name="choices">The node's.</param>
    /// <param name="price">The price of money at its parent, or 0.</param>
    /// <param name="enough">A bound that need not be lowered, as it now stands.</param>
    /// <param name="cancellation">Ends it by an exception.</param>
    CutBound Solve(
        ImmutableStack<CutChoice> choices, double price, Func<double> enough, CancellationToken cancellation);
}

/// <summary>
/// The exact search against maximum flows. The best move picks a cut for each flow and spends on those, and on given
/// cuts the problem is a knapsack or a linear program. So the search branches on which side of a cut a node is on, and
/// where one cut is left, on its sites. Every branch decides one of those, so it ends; at worst it is exponential.
/// </summary>
internal sealed class CutSearch : BestFirstSearch<CutSearch.Node>
{
    private readonly FlowSubproblems flows;
    private readonly ICutRelaxation relaxation;

    public CutSearch(InterdictionProblem problem, FlowSubproblems flows, ICutRelaxation relaxation, BranchProof? proof)
        : base(problem, proof, flows.Resolution)
    {
        (this.flows, this.relaxation) = (flows, relaxation);
        Current = new Node([], 0, 0) { Bound = flows.WeightedSum(Array.ConvertAll(flows.Flows, flows.UntouchedOf)) };
        proof?.Price(
            0, flows.Flows.Select((_, commodity) => new WeightedReply(commodity, 1, new AdversaryReply([], []))), 0);
    }

    protected override long Work => relaxation.Work;

    protected override void Visit(Node node, CancellationToken cancellation)
    {
        var found = relaxation.Solve(node.Choices, node.Price, () => Target, cancellation);
        Proof?.Price(node.Leaf, found.Flows, found.Price);
        node.Bound = Math.Min(node.Bound, found.Bound);

        // With nothing to branch on, only rounding parts the bound from a move that has been offered.
        if (node.Bound <= Target || found.Next is not { } choice)
        {
            node.Bound = node.Bound <= Target ? node.Bound : 0;
            PutAside(node);
            return;
        }

        int other = choice.Commodity < 0
            ? Proof?.Split(node.Leaf, choice.Index, choice.Holds) ?? 0
            : Proof?.SplitCases(
                node.Leaf, ((long)choice.Commodity * flows.Graph.NodeCount) + choice.Index, choice.Holds) ?? 0;
        var opposite = node.Choices.Push(choice with { Holds = !choice.Holds });
        PutAside(new Node(opposite, other, found.Price) { Bound = node.Bound });
        Current = new Node(node.Choices.Push(choice), node.Leaf, found.Price) { Bound = node.Bound };
    }

    internal sealed class Node(ImmutableStack<CutChoice> choices, int leaf, double price) : SearchLeaf(leaf)
    {
        public ImmutableStack<CutChoice> Choices { get; } = choices;

        public double Price { get; } = price;
    }
}
