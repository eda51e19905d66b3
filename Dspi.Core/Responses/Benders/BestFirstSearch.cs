using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Responses.Benders;

/// <summary>A node of a <see cref="BestFirstSearch{TNode}"/>.</summary>
/// <param name="leaf">Its number in the proof.</param>
internal class SearchLeaf(int leaf)
{
    public int Leaf { get; } = leaf;

    public double Bound { get; set; }
}

/// <summary>
/// An exact search for an <see cref="InterdictionProblem"/>, which has a good move and a bound at every moment.
/// </summary>
internal interface IBoundedSearch
{
    /// <summary>What no purchases pass.</summary>
    double Bound { get; }

    /// <summary>Goes on until the value is within the tolerance of the bound, or the effort is spent.</summary>
    /// <param name="accuracy">Those two. The first move and bound are found whatever they take.</param>
    /// <param name="cancellation">Ends it by an exception. The problem keeps its best purchases and its bound.</param>
    /// <param name="held">A value that is to be shown within the tolerance or beyond it; or 0.</param>
    void Run(Accuracy accuracy, CancellationToken cancellation, double held = 0);
}

/// <summary>
/// The open nodes of a branch and bound, which cover every move that might beat the best. It dives while a child is
/// promising, and otherwise takes the highest bound. All choices depend on counts of work, so it can stop and go on,
/// and gives the same bytes on any machine.
/// </summary>
/// <param name="problem">The problem, which it improves.</param>
/// <param name="proof">The checker's proof, if the bound of a response needs one.</param>
/// <param name="resolution">Absolute: a smaller difference in the value is rounding.</param>
internal abstract class BestFirstSearch<TNode>(InterdictionProblem problem, BranchProof? proof, double resolution)
    : IBoundedSearch
    where TNode : SearchLeaf
{
    /// <summary>A dive goes on while its bound is within this share of the gap from the highest.</summary>
    private const double DiveDepth = 0.5;

    private readonly PriorityQueue<TNode, (double, long)> open = new();
    private (Accuracy Accuracy, double Held) goal;
    private long queued;
    private bool hasBegun;

    public double Bound => Highest > Tie ? Highest : Problem.Value;

    protected InterdictionProblem Problem => problem;

    protected BranchProof? Proof => proof;

    /// <summary>The node that is visited next, unless its bound has fallen far behind.</summary>
    protected TNode? Current { get; set; }

    /// <summary>A count of the work so far, about one for each nanosecond.</summary>
    protected abstract long Work { get; }

    protected bool IsSpent => goal.Accuracy.Effort > 0 && Work >= goal.Accuracy.Effort;

    /// <summary>A node whose bound is no higher holds no gain, with room for the checker's rounding.</summary>
    protected double Tie => (Problem.Value * (1 + (Precision.Gain / 2))) + (resolution / 2);

    /// <summary>A node whose bound is no higher need not be searched for now.</summary>
    protected double Target =>
        Math.Max(Tie, Problem.Enough(goal.Held, goal.Accuracy.Tolerance) * (1 - Commodity.Rounding));

    private double Highest => Math.Max(Current?.Bound ?? 0, open.TryPeek(out var top, out _) ? top.Bound : 0);

    public void Run(Accuracy accuracy, CancellationToken cancellation, double held = 0)
    {
        goal = (accuracy, held);
        while (!hasBegun || (Highest > Target && !IsSpent))
        {
            cancellation.ThrowIfCancellationRequested();
            if (hasBegun && Current is { } diving
                && diving.Bound <= Math.Max(Target, Highest - (DiveDepth * (Highest - Problem.Value))))
            {
                PutAside(diving);
            }

            Visit(Current ??= open.Dequeue(), cancellation);
            hasBegun = true;
            Problem.TightenBound(Bound);
        }

        Problem.TightenBound(Bound);
    }

    /// <summary>Lowers the current node's bound, and puts it aside or branches.</summary>
    protected abstract void Visit(TNode node, CancellationToken cancellation);

    /// <summary>Queues a node, or closes it if it holds no gain. Among equal bounds the latest is first.</summary>
    protected void PutAside(TNode node)
    {
        Current = node == Current ? null : Current;
        if (node.Bound > Tie)
            open.Enqueue(node, (-node.Bound, -++queued));
        else
            Proof?.Close(node.Leaf);
    }
}
