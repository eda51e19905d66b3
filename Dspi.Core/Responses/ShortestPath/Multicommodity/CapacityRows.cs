using System.Runtime.Intrinsics;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.ShortestPath.Multicommodity;

/// <summary>
/// The rows "an arc's flow is at most a buyer's budget dual times its cost there", and the slack left in each. Only
/// arcs that some path has used have rows. They are numbered as they come, and called links.
/// </summary>
internal sealed class CapacityRows
{
    /// <summary>
    /// About the slack that each row is given, a different amount for each, so that no two block at once.
    /// </summary>
    private const double Perturbation = 1e-9;

    /// <summary>A row that fills more slowly than this only seems to fill, by rounding.</summary>
    public const double SmallestRate = 1e-9;

    private readonly ImmutableArray<BudgetConstraint> buyers;
    private readonly double[] costUnits;
    private readonly int[] linkAfter;
    private readonly List<int> arcs = [];

    /// <summary>By buyer and link. Where a buyer may not act, its cost is 0 and its slack infinite.</summary>
    private readonly double[][] costs;

    /// <summary>Likewise. An active row is in the basis and cannot block, so its slack is infinite too.</summary>
    private readonly double[][] slacks;

    public CapacityRows(int arcCount, ImmutableArray<BudgetConstraint> buyers)
    {
        this.buyers = buyers;
        linkAfter = new int[arcCount];
        costUnits = [.. buyers.Select(buyer => Scale.Typical(buyer.Costs.AsSpan()))];
        costs = [.. buyers.Select(_ => Array.Empty<double>())];
        slacks = [.. costs];
    }

    public int Count => arcs.Count;

    /// <summary>By link, how fast its flow rises in the present pivot.</summary>
    public double[] FlowRates { get; private set; } = [];

    public int ArcOf(int link) => arcs[link];

    /// <summary>A buyer's budget, in units of its typical cost.</summary>
    public double Budget(int buyer) => buyers[buyer].Budget / costUnits[buyer];

    /// <summary>A buyer's cost on a link, likewise.</summary>
    public double Cost(int buyer, int link) => costs[buyer][link];

    public ref double Slack(int buyer, int link) => ref slacks[buyer][link];

    /// <summary>The slack that a row has with no flow and no price.</summary>
    public static double PerturbationOf(int buyer, int link) =>
        Perturbation * (1 + ((uint)((link * 7919) + buyer + 1) * 2654435769u / (double)uint.MaxValue));

    /// <summary>The link of an arc. A new one has no flow, and the slack that these budget duals give it.</summary>
    public int LinkOf(int arc, ReadOnlySpan<double> dualValues)
    {
        if (linkAfter[arc] > 0)
            return linkAfter[arc] - 1;
        int link = Count;
        if (link == FlowRates.Length)
            Reserve(Math.Max(128, 2 * link));
        for (int buyer = 0; buyer < buyers.Length; buyer++)
        {
            double cost = buyers[buyer].Costs[arc] / costUnits[buyer];
            if (double.IsFinite(cost))
            {
                (costs[buyer][link], slacks[buyer][link]) =
                    (cost, PerturbationOf(buyer, link) + (cost * dualValues[buyer]));
            }
        }

        arcs.Add(arc);
        linkAfter[arc] = Count;
        return link;
    }

    /// <summary>How fast a row fills in the present pivot.</summary>
    public double Rate(int buyer, int link, double dualRate) => FlowRates[link] - (costs[buyer][link] * dualRate);

    /// <summary>
    /// The link whose row blocks first, if one does within a step, which is then shortened to match; or -1.
    /// </summary>
    public int FirstBlocking(int buyer, double dualRate, ref double step)
    {
        var flowRates = InVectors(FlowRates);
        var ownCosts = InVectors(costs[buyer]);
        var ownSlacks = InVectors(slacks[buyer]);
        int first = -1;
        for (int i = 0; i < flowRates.Length; i++)
        {
            var rates = flowRates[i] - (ownCosts[i] * dualRate);
            if (!Vector512.LessThanAny(ownSlacks[i], rates * step))
                continue;
            for (int lane = 0; lane < Vectors.Lanes; lane++)
            {
                if (rates[lane] > SmallestRate && Math.Max(0, ownSlacks[i][lane]) < rates[lane] * step)
                    (first, step) = ((i * Vectors.Lanes) + lane, Math.Max(0, ownSlacks[i][lane]) / rates[lane]);
            }
        }

        return first;
    }

    /// <summary>Fills a buyer's rows by a step of the present pivot.</summary>
    public void Advance(int buyer, double dualRate, double step)
    {
        var flowRates = InVectors(FlowRates);
        var ownCosts = InVectors(costs[buyer]);
        var ownSlacks = InVectors(slacks[buyer]);
        for (int i = 0; i < ownSlacks.Length; i++)
            ownSlacks[i] -= (flowRates[i] - (ownCosts[i] * dualRate)) * step;
    }

    private Span<Vector512<double>> InVectors(double[] byLink) => Vectors.Of(byLink)[..Vectors.CountFor(Count)];

    private void Reserve(int capacity)
    {
        FlowRates = FlowRates.Resized(capacity);
        for (int buyer = 0; buyer < buyers.Length; buyer++)
        {
            (costs[buyer], slacks[buyer]) = (costs[buyer].Resized(capacity), slacks[buyer].Resized(capacity));
            slacks[buyer].AsSpan(Count).Fill(double.PositiveInfinity);
        }
    }
}
