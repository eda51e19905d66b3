using Dspi.Core.Certificates;
using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Responses.Benders;

/// <summary>
/// The exact search for an <see cref="InterdictionProblem"/> with many commodities, which has a good move and a bound
/// at every moment.
/// <para>
/// The open nodes cover every move that might beat the best. A node is bounded by its <see cref="NodeRelaxation"/>,
/// whose amounts are rounded to a move. Reduced costs decide what they can, and one more amount is branched on. The
/// search dives while a child is promising, and otherwise takes the highest bound. Every branch decides an amount, so
/// it ends; at worst it is exponential. Each step goes to the checker's proof as it is made.
/// </para>
/// <para>All choices depend on counts of work, so it can stop and go on, and gives the same bytes on any machine.</para>
/// </summary>
internal sealed class BranchAndCut
{
    /// <summary>Cuts are no longer sought once a round has closed less than this share of a node's gap.</summary>
    private const double TailingOff = 0.05;

    /// <summary>The root's cuts serve the whole tree, so it is more patient.</summary>
    private const double TailingOffAtRoot = 0.001;

    /// <summary>A dive goes on while its bound is within this share of the gap from the highest.</summary>
    private const double DiveDepth = 0.5;

    /// <summary>The share of the work that may go to asking the adversaries at fractional amounts.</summary>
    private const double AskingShare = 0.2;

    private const int NodesBetweenPurges = 10;

    private readonly InterdictionProblem problem;
    private readonly Subproblems subproblems;
    private readonly BranchProof? proof;
    private readonly NodeRelaxation relaxation;
    private readonly ReliabilityBranching branching;
    private readonly RoundingHeuristic heuristic;
    private readonly PriorityQueue<Node, (double, long)> open = new();
    private Node? current;
    private long queued;

    /// <param name="problem">The problem, which it improves.</param>
    /// <param name="subproblems">Its commodities.</param>
    /// <param name="proof">The checker's proof, if the bound of a response needs one.</param>
    /// <param name="cancellation">Ends the set-up by an exception.</param>
    public BranchAndCut(InterdictionProblem problem, Subproblems subproblems, BranchProof? proof, CancellationToken cancellation)
    {
        (this.problem, this.subproblems, this.proof) = (problem, subproblems, proof);
        relaxation = new NodeRelaxation(subproblems, problem.Buyers, cancellation);
        (branching, heuristic) = (new ReliabilityBranching(relaxation), new RoundingHeuristic(problem, subproblems, relaxation));
        Push(new Node(null, 0) { Bound = subproblems.WeightedSum(relaxation.Ceilings) });
    }

    /// <summary>What no purchases pass.</summary>
    public double Bound => Math.Max(current?.Bound ?? 0, open.TryPeek(out var top, out _) ? top.Bound : 0) is var highest && highest > Tie
        ? highest
        : problem.Value;

    private long Nodes => relaxation.Pool.Now;

    private long Work => relaxation.Work;

    /// <summary>A node whose bound is no higher holds no gain, with room for the checker's rounding.</summary>
    private double Tie => problem.Value * (1 + (Precision.Gain / 2));

    /// <summary>Goes on until the value is within the tolerance of the bound, or the effort is spent.</summary>
    /// <param name="accuracy">Those two. The first move and bound are found whatever they take.</param>
    /// <param name="cancellation">Ends it by an exception. The problem keeps its best purchases and its bound.</param>
    /// <param name="held">A value that is to be shown within the tolerance or beyond it; or 0.</param>
    public void Run(Accuracy accuracy, CancellationToken cancellation, double held = 0)
    {
        long mostWork = accuracy.Effort > 0 ? accuracy.Effort : long.MaxValue;
        while (Bound > Target() && (Work < mostWork || Nodes == 0))
        {
            if (current is not null && current.Bound <= Math.Max(Target(), Bound - (DiveDepth * (Bound - problem.Value))))
                Push(current);
            current ??= open.Dequeue();
            Visit(current, Target, mostWork, cancellation);
            problem.TightenBound(Bound);
        }

        problem.TightenBound(Bound);

        double Target()
        {
            double enough = Checker.Enough(held, accuracy.Tolerance);
            return Math.Max(Tie, (enough >= problem.Value ? enough : Checker.Enough(problem.Value, accuracy.Tolerance)) * (1 - Commodity.Rounding));
        }
    }

    private void Visit(Node node, Func<double> target, long mostWork, CancellationToken cancellation)
    {
        if (++relaxation.Pool.Now % NodesBetweenPurges == 0)
            relaxation.Pool.DropUnused();

        if (!relaxation.Enter(node.Last))
        {
            proof?.BuyAll(node.Leaf);
            node.Bound = 0;
            Push(node);
            return;
        }

        bool isFinished = Relax(node, target, mostWork, cancellation);
        double bound = relaxation.Weigh();
        proof?.Price(node.Leaf, relaxation.Weights.Shares.Select(entry => (Check(entry.Cut), entry.Share)), relaxation.Weights.Prices[0]);
        if (node.Distance > 0)
            branching.Observe(node.Last!.Buyer, node.Last.Link, node.Last.Buys, node.Distance, node.Bound - bound);

        (node.Bound, node.Distance) = (Math.Min(node.Bound, bound), 0);
        if (node.Bound <= target())
        {
            Push(node);
        }
        else if (isFinished)
        {
            FixByReducedCosts(node, bound);
            Branch(node, target(), cancellation);
        }
    }

    /// <summary>Solves, rounds and adds cuts in turn. False if the effort ran out first.</summary>
    private bool Relax(Node node, Func<double> target, long mostWork, CancellationToken cancellation)
    {
        try
        {
            for (double before = double.PositiveInfinity; ; before = relaxation.Objective)
            {
                // The simplex's own figure is a little off, so it goes on to below the target.
                relaxation.Solve(target() * (1 - (10 * Precision.Gain)), cancellation);
                if (relaxation.Objective <= target())
                    return true;

                heuristic.Round(cancellation);
                bool isWhole = branching.Fractions().Count == 0, isRoot = node.Last is null;
                if (!isWhole && before - relaxation.Objective < (isRoot ? TailingOffAtRoot : TailingOff) * (relaxation.Objective - problem.Value))
                    return true;
                if (isRoot && Work >= mostWork)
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
        var (buyers, before) = (problem.Buyers.Count, node.Last);
        for (int link = 1; link < relaxation.Basis.LinkCount; link++)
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
                proof?.Close(proof.Split(node.Leaf, subproblems.Links.SiteOf(link), buys));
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

        var without = new Node(new Decision(buyer, link, false, node.Last), proof?.Split(node.Leaf, subproblems.Links.SiteOf(link), true) ?? 0);
        (without.Bound, without.Distance) = (node.Bound, amount);
        Push(without);
        current = new Node(new Decision(buyer, link, true, node.Last), node.Leaf) { Bound = node.Bound, Distance = 1 - amount };
    }

    /// <summary>A node with no free link is one move, unless the replies to that move bring new links.</summary>
    private void CloseDecided(Node node, CancellationToken cancellation)
    {
        var bought = new List<(int Buyer, int Site)>();
        for (var decision = node.Last; decision is not null; decision = decision.Earlier)
            bought.AddRange(decision.Buys ? [(decision.Buyer, subproblems.Links.SiteOf(decision.Link))] : []);

        int known = relaxation.Basis.LinkCount;
        Array.ForEach(subproblems.Replies(subproblems.AmountsOf([.. bought.Select(one => new ArcAmount(one.Site, 1))]), cancellation), relaxation.Pool.Remember);
        problem.Offer([.. problem.Buyers.Select((_, buyer) => Move.OfArcs(bought.Where(one => one.Buyer == buyer).Select(one => one.Site)))]);
        if (subproblems.Links.Count > known)
            return;

        proof?.BuyAll(node.Leaf);
        node.Bound = 0;
        Push(node);
    }

    /// <summary>Puts a node aside, or closes it if it holds no gain. Among equal bounds the latest is first.</summary>
    private void Push(Node node)
    {
        current = node == current ? null : current;
        if (node.Bound > Tie)
            open.Enqueue(node, (-node.Bound, -++queued));
        else
            proof?.Close(node.Leaf);
    }

    private CheckedCut Check(Cut cut) => cut.Checked ??= proof!.AddCut(cut.Commodity, cut.Chain!);

    /// <param name="last">Its decisions.</param>
    /// <param name="leaf">Its number in the proof.</param>
    private sealed class Node(Decision? last, int leaf)
    {
        public Decision? Last { get; set; } = last;

        public int Leaf { get; } = leaf;

        public double Bound { get; set; }

        /// <summary>How far its last decision moved the amount, until what that did has been noted.</summary>
        public double Distance { get; set; }
    }
}
