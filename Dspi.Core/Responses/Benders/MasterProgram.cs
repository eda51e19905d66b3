using System.Runtime.InteropServices;
using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Benders;

/// <summary>
/// The linear program "maximise the weighted sum of the commodities' values, each below all its cuts, within the
/// budgets", by the simplex method on its dual with generated cuts.
/// <para>
/// A pivot mends one violation: an amount beyond its bounds, or a cut below its commodity's value. The flow of the
/// <see cref="MasterBasis"/> is feasible throughout, so a solve that is cut short still has a bound. It stays feasible
/// when the others' moves or the bounds on the amounts change, so the next solve starts warm. Every pivot lowers the
/// bound, so it ends. A pivot costs a pass over the links and the square of the number of purchases.
/// </para>
/// </summary>
internal sealed class MasterProgram(Subproblems subproblems, MasterBasis basis, IReadOnlyList<BudgetConstraint> buyers)
{
    /// <summary>Relative to the mean value: a smaller violation is rounding.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>Pivots for each link and commodity, after which the bound must have fallen.</summary>
    private const int MostPivotsEach = 500;

    private const int PivotsBetweenRefinements = 500;

    /// <summary>The cuts that are taken from one group at a time. After a few pivots the rest would be stale.</summary>
    private const int MostCandidates = 16;

    /// <summary>
    /// The work that a look at a spare cut is worth. Those looks may take as long as asking the groups.
    /// </summary>
    private const int WorkOfRevisit = 50;

    /// <summary>The cuts outside the basis that are kept for another look.</summary>
    private readonly int mostSpare = 300 + (basis.Keys.Length / 50);
    private readonly Queue<Cut> spare = [];
    private readonly List<Cut> candidates = [];
    private readonly List<double> order = [];
    private readonly double totalWeight = subproblems.Weights.Sum();
    private long lastPivot;
    private double descentSoFar;
    private long refinedAt;
    private int nextGroup;

    public MasterBasis Basis => basis;

    /// <summary>Absolute: by how much a cut must be below its commodity's value to count.</summary>
    public double Margin { get; private set; }

    /// <summary>Absolute: by how much an amount may pass its bounds; null for the same.</summary>
    public double? AmountMargin { get; init; }

    /// <summary>Pivots stop once they have lowered the bound by this much since <see cref="Begin"/>.</summary>
    public double MostDescent { get; set; } = double.PositiveInfinity;

    public bool IsCutOff => basis.Descent >= MostDescent;

    /// <summary>A master for continuous amounts, whose flow is the replies to no purchases.</summary>
    public static MasterProgram Continuous(
        Subproblems subproblems, IReadOnlyList<BudgetConstraint> buyers, CancellationToken cancellation) => new(
            subproblems,
            new MasterBasis(subproblems, subproblems.Replies([], cancellation), buyers, double.PositiveInfinity),
            buyers);

    /// <summary>Takes changes of constants and bounds, and returns the bound that the present flow gives.</summary>
    public double Begin()
    {
        basis.ComputeAmounts();
        basis.Descent = 0;
        AllowPivots();
        return Measure();
    }

    /// <summary>
    /// Solves for continuous amounts, and returns the optimum. Each group is asked at the latest amounts.
    /// </summary>
    /// <exception cref="SolverException">Rounding has spoilt the basis.</exception>
    public double Solve(CancellationToken cancellation)
    {
        spare.Clear();
        Begin();
        RestoreBounds(cancellation);
        Measure();
        for (int quiet = 0; quiet < subproblems.GroupCount; nextGroup = (nextGroup + 1) % subproblems.GroupCount)
        {
            cancellation.ThrowIfCancellationRequested();
            long before = subproblems.Work;
            candidates.Clear();
            subproblems.Separate(nextGroup, basis.Amounts, basis.Keys, Margin, candidates, MostCandidates);
            quiet = Enter(candidates, cancellation) || candidates.Count >= MostCandidates ? 0 : quiet + 1;
            if (quiet == 0)
                Revisit((subproblems.Work - before) / WorkOfRevisit, cancellation);
        }

        return Measure();
    }

    /// <summary>
    /// Pivots on those of some cuts that are violated at their turn, and says whether the amounts moved.
    /// </summary>
    public bool Enter(List<Cut> cuts, CancellationToken cancellation)
    {
        order.Clear();
        foreach (var cut in cuts.Count > 1 ? CollectionsMarshal.AsSpan(cuts) : [])
            order.Add(-ViolationOf(cut) * subproblems.Weights[cut.Commodity]);
        CollectionsMarshal.AsSpan(order).Sort(CollectionsMarshal.AsSpan(cuts)[..order.Count]);

        bool hasMoved = false;
        for (int next = 0; next < cuts.Count && !IsCutOff; next++)
        {
            if (ViolationOf(cuts[next]) is var violation && violation <= Margin / 2)
            {
                Remember(cuts[next]);
                continue;
            }

            var (left, _, moves) = basis.Enter(cuts[next], violation);
            Remember(left);
            if (moves)
            {
                basis.ComputeAmounts();
                RestoreBounds(cancellation);
            }

            hasMoved |= moves;
        }

        return hasMoved;
    }

    /// <summary>Pivots until every amount is within its bounds, each time on the steepest edge.</summary>
    public void RestoreBounds(CancellationToken cancellation)
    {
        while (!IsCutOff)
        {
            cancellation.ThrowIfCancellationRequested();
            KeepUp();
            var (worst, steepest) = ((Row: -1, Excess: 0.0), 0.0);
            for (int row = 0; row < basis.Rows.Length; row++)
            {
                var (own, link) = (basis.Buyers[basis.Rows[row].Buyer], basis.Rows[row].Link);
                double excess = own.Amounts[link] - Math.Clamp(own.Amounts[link], own.Least[link], own.Most[link]);
                if (Math.Abs(excess) > (AmountMargin ?? Margin) && excess * excess / basis.EdgeWeight(row) is var slope
                    && slope >= steepest)
                {
                    (worst, steepest) = ((row, excess), slope);
                }
            }

            if (worst.Row < 0)
                return;
            Remember(basis.Release(worst.Row, worst.Excess > 0, Math.Abs(worst.Excess)).Cut);
            basis.ComputeAmounts();
        }
    }

    /// <summary>A buyer's continuous move at the present amounts.</summary>
    public Move MoveOf(int buyer)
    {
        var bought = new List<ArcAmount>();
        foreach (var (owner, link) in basis.Rows)
        {
            if (owner == buyer && link != Links.Unspent && basis.Buyers[buyer].Amounts[link] is var amount
                && amount > Margin / 1000)
            {
                bought.Add(new ArcAmount(subproblems.Links.SiteOf(link), amount));
            }
        }

        buyers[buyer].Fit(CollectionsMarshal.AsSpan(bought));
        return Move.Of(CollectionsMarshal.AsSpan(bought));
    }

    /// <summary>The present flow, as evidence for the checker.</summary>
    public ImmutableArray<WeightedReply> Evidence()
    {
        basis.Refine();
        return [.. basis.Solution().Shares
            .Select(entry => new WeightedReply(entry.Cut.Commodity, entry.Share, entry.Cut.Reply))];
    }

    private void Remember(Cut? left)
    {
        if (left is null || AmountMargin is not null)
            return;
        if (spare.Count == mostSpare)
            spare.Dequeue();
        spare.Enqueue(left);
    }

    /// <summary>
    /// Pivots on the cuts that have lately left the basis, or just missed it. Near the optimum a few commodities go
    /// back and forth, and asking every group for them each time would take far longer.
    /// </summary>
    private void Revisit(long looks, CancellationToken cancellation)
    {
        candidates.Clear();
        for (int quiet = 0; looks > 0 && quiet < spare.Count; looks--)
        {
            var cut = spare.Dequeue();
            if (ViolationOf(cut) > Margin)
                candidates.Add(cut);
            else
                spare.Enqueue(cut);

            if (candidates.Count < MostCandidates && looks > 1 && ++quiet < spare.Count)
                continue;
            quiet = Enter(candidates, cancellation) ? 0 : quiet;
            candidates.Clear();
        }
    }

    private double ViolationOf(Cut cut) =>
        basis.Keys[cut.Commodity].ValueAt(basis.Amounts) - cut.ValueAt(basis.Amounts);

    private double Measure()
    {
        var (sum, size) = (0.0, 0.0);
        foreach (var key in basis.Keys)
        {
            double weighted = subproblems.Weights[key.Commodity] * key.ValueAt(basis.Amounts);
            (sum, size) = (sum + weighted, size + Math.Abs(weighted));
        }

        Margin = double.IsFinite(size)
            ? Tolerance * size / totalWeight
            : throw new SolverException("the master's amounts overflowed");
        return sum;
    }

    private void AllowPivots() => (descentSoFar, lastPivot) =
        (basis.Descent, basis.Pivots + ((long)MostPivotsEach * (basis.LinkCount + basis.Keys.Length)));

    private void KeepUp()
    {
        if (basis.Pivots > lastPivot)
        {
            // Cuts that are whole flows can take this long, but then the bound still falls.
            if (!(basis.Descent - descentSoFar > Scale.Resolution * basis.Descent))
                throw new SolverException("rounding made the master's simplex cycle");
            AllowPivots();
        }
        if (basis.Pivots - refinedAt < PivotsBetweenRefinements + basis.Keys.Length)
            return;

        refinedAt = basis.Pivots;
        basis.Refine();
        basis.ComputeAmounts();
        Measure();
    }
}
