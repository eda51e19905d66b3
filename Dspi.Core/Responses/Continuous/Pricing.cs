namespace Dspi.Core.Responses.Continuous;

/// <summary>
/// Chooses the pivots of the network simplex: lists the arcs that price out, then takes the best first.
/// </summary>
internal sealed class Pricing(FlowBasis basis)
{
    /// <summary>Relative to the potentials: a reduced cost nearer to zero is rounding.</summary>
    public const double Tolerance = 1e-13;

    /// <summary>A longer list picks better pivots, but is read again after each one.</summary>
    private const int ListLength = 48;

    private readonly int[] candidates = new int[ListLength];

    public long Pivots { get; private set; }

    /// <summary>Goes over all arcs once. Returns whether it pivoted; if not, the basis is optimal.</summary>
    public bool Sweep()
    {
        long before = Pivots;
        for (int next = 0; next < basis.Arcs.Count;)
        {
            double threshold = -Tolerance * Math.Abs(basis.Tree.Potential[basis.Target]);
            int count = List(ref next, threshold);
            while (TakeBest(ref count, threshold) is var entering and >= 0)
            {
                basis.Pivot(entering, out _);
                Pivots++;
            }
        }

        return Pivots > before;
    }

    private int List(ref int next, double threshold)
    {
        var (from, to, cost, potential) = (basis.Arcs.From, basis.Arcs.To, basis.Arcs.Cost, basis.Tree.Potential);
        int count = 0, arc = next;
        for (int end = basis.Arcs.Count; arc < end && count < ListLength; arc++)
        {
            candidates[count] = arc;
            count += cost[arc] + potential[from[arc]] - potential[to[arc]] < threshold ? 1 : 0;
        }

        next = arc;
        return count;
    }

    private int TakeBest(ref int count, double threshold)
    {
        var (from, to, cost, potential) = (basis.Arcs.From, basis.Arcs.To, basis.Arcs.Cost, basis.Tree.Potential);
        int best = -1, kept = 0;
        double lowest = threshold;
        foreach (int arc in candidates.AsSpan(0, count))
        {
            double atFrom = potential[from[arc]], reduced = cost[arc] + atFrom - potential[to[arc]];
            candidates[kept] = arc;
            kept += reduced < threshold ? 1 : 0;

            // Far beyond the target potentials are large, and so is their rounding.
            if (reduced < lowest && reduced < -Tolerance * (Math.Abs(atFrom) + Math.Abs(cost[arc])))
                (best, lowest) = (arc, reduced);
        }

        count = kept;
        return best;
    }
}
