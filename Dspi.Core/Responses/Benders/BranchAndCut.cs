using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;

namespace Dspi.Core.Responses.Benders;

/// <summary>
/// The exact search for a discrete problem with any commodities. A node is bounded by its <see cref="NodeRelaxation"/>,
/// whose amounts are rounded to a move. Reduced costs decide what they can, and one more amount is branched on. Every
/// branch decides an amount, so it ends; at worst it is exponential. Each step goes to the checker's proof as it is
/// made.
/// </summary>
internal sealed class BranchAndCut : BestFirstSearch<BranchAndCut.Node>
{
    /// <summary>Cuts are no longer sought once a round has closed less than this share of a node's gap.</summary>
    private const double TailingOff = 0.05;

    /// <summary>The root's cuts serve the whole tree, so it is more patient.</summary>
    private const double TailingOffAtRoot = 0.001;

    /// <summary>The share of the work that may go to asking the adversaries at fractional amounts.</summary>
    private const double AskingShare = 0.2;

    private readonly Subproblems subproblems;
    private readonly NodeRelaxation relaxation;
    private readonly ReliabilityBranching branching;
    private readonly RoundingHeuristic heuristic;

    public BranchAndCut(InterdictionProblem problem, NodeRelaxation relaxation, BranchProof? proof)
        : base(problem, proof, relaxation.Subproblems.Resolution)
    {
        (subproblems, this.relaxation) = (relaxation.Subproblems, relaxation);
        (branching, heuristic) = (new ReliabilityBranching(relaxation), new RoundingHeuristic(problem, relaxation));
        Current = new Node(null, 0) { Bound = relaxation.Ceiling };
    }

    protected override long Work => relaxation.Work;

    protected override void Visit(Node node, CancellationToken cancellation)
    {
        if (!relaxation.Enter(node.Last))
        {
            Proof?.BuyAll(node.Leaf);
            node.Bound = 0;
            PutAside(node);
            return;
        }

        bool isFinished = Relax(node, cancellation);
        double bound = relaxation.Weigh(Proof, node.Leaf);
        if (node.Distance > 0)
            branching.Observe(node.Last!.Buyer, node.Last.Link, node.Last.Buys, node.Distance, node.Bound - bound);

        (node.Bound, node.Distance) = (Math.Min(node.Bound, bound), 0);
        if (node.Last is null && node.Bound < bound)
            Proof?.BuyAll(node.Leaf);

        if (node.Bound <= Target)
        {
            PutAside(node);
        }
        else if (isFinished)
        {
            FixByReducedCosts(node, bound);
            Branch(node, Target, cancellation);
        }
    }

    /// <summary>Solves, rounds and adds cuts in turn. False if the effort ran out first.</summary>
    private bool Relax(Node node, CancellationToken cancellation)
    {
        try
        {
            for (double before = double.PositiveInfinity; ; before = relaxation.Objective)
            {
                // The simplex's own figure is a little off, so it goes on to below the target.
                relaxation.Solve(Target * (1 - (10 * Precision.Gain)), cancellation);
                if (relaxation.Objective <= Target)
                    return true;

                heuristic.Round(cancellation);
                bool isWhole = branching.Fractions().Count == 0, isRoot = node.Last is null;
                double headway = (isRoot ? TailingOffAtRoot : TailingOff) * (relaxation.Objective - Problem.Value);
                if (!isWhole && before - relaxation.Objective < headway)
                    return true;

                if (isRoot && IsSpent)
                    return false;

                bool asks = isWhole || isRoot || subproblems.Work < AskingShare * Work;
                if (!relaxation.Separate(asks, cancellation))
                    return true;
            }
        }
        catch (SolverException)
        {
            // Any weights give a bound, and the branching goes on.
            relaxation.Restart();
            return true;
        }
    }

    /// <summary>Decides each amount for which the other way would lower the bound to the best value.</summary>
    private void FixByReducedCosts(Node node, double bound)
    {
        var (buyers, before) = (Problem.Buyers.Count, node.Last);
        for (int link = 1; link < relaxation.LinkCount; link++)
        {
            for (int buyer = 0; buyer < buyers; buyer++)
            {
                if (!relaxation.IsFree(buyer, link))
                    continue;

                double surplus = relaxation.SurplusOf(buyer, link);
                bool buys = buyers == 1 && surplus > 0;
                double loss = buys ? surplus : relaxation.WorthOf(link) - surplus;
                if (bound - loss + (Commodity.Rounding * (bound + loss)) > Tie)
                    continue;

                node.Last = new Decision(buyer, link, buys, node.Last);
                Proof?.Close(Proof.Split(node.Leaf, subproblems.Links.SiteOf(link), buys));
            }
        }

        if (node.Last != before)
            relaxation.Enter(node.Last);
    }

    private void Branch(Node node, double cutoff, CancellationToken cancellation)
    {
        if (branching.Choose(cutoff, cancellation) is not var (buyer, link, amount))
        {
            CloseDecided(node, cancellation);
            return;
        }

        var without = new Node(
            new Decision(buyer, link, false, node.Last),
            Proof?.Split(node.Leaf, subproblems.Links.SiteOf(link), true) ?? 0);
        (without.Bound, without.Distance) = (node.Bound, amount);
        PutAside(without);
        var with = new Decision(buyer, link, true, node.Last);
        Current = new Node(with, node.Leaf) { Bound = node.Bound, Distance = 1 - amount };
    }

    /// <summary>A node with no free link is one move, unless the replies to that move bring new links.</summary>
    private void CloseDecided(Node node, CancellationToken cancellation)
    {
        var bought = new List<(int Buyer, int Link)>();
        for (var decision = node.Last; decision is not null; decision = decision.Earlier)
            bought.AddRange(decision.Buys ? [(decision.Buyer, decision.Link)] : []);

        heuristic.Offer(bought, insists: true, cancellation);
        if (subproblems.Links.Count > relaxation.LinkCount)
            return;

        Proof?.BuyAll(node.Leaf);
        node.Bound = 0;
        PutAside(node);
    }

    /// <param name="last">Its decisions.</param>
    /// <param name="leaf">Its number in the proof.</param>
    internal sealed class Node(Decision? last, int leaf) : SearchLeaf(leaf)
    {
        public Decision? Last { get; set; } = last;

        /// <summary>How far its last decision moved the amount, until what that did has been noted.</summary>
        public double Distance { get; set; }
    }
}
