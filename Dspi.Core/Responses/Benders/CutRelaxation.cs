using Dspi.Core.Certificates.Cuts;

namespace Dspi.Core.Responses.Benders;

/// <summary>The relaxation for any commodities: a <see cref="MasterProgram"/> on a pool of cuts.</summary>
internal sealed class CutRelaxation : NodeRelaxation
{
    private const int NodesBetweenPurges = 10;

    private readonly CutPool pool;
    private readonly MasterProgram master;
    private readonly MasterBasis saved;
    private readonly List<Cut> found = [];
    private Decision? decided;

    public CutRelaxation(InterdictionProblem problem, Subproblems subproblems, CancellationToken cancellation)
        : base(problem, subproblems)
    {
        double[] ceilings = subproblems.Ceilings(cancellation);
        (pool, Ceiling) = (new CutPool(ceilings), subproblems.WeightedSum(ceilings));
        Array.ForEach(subproblems.Replies([], cancellation), pool.Remember);

        Cut[] keys = [.. ceilings.Select((_, commodity) => pool.LowestChain(commodity, [], double.PositiveInfinity)!)];
        master = new(subproblems, new MasterBasis(subproblems, keys, Buyers, 1), Buyers) { AmountMargin = 1e-9 };
        saved = new MasterBasis(subproblems, [.. keys], Buyers, 1);
    }

    public override double Ceiling { get; }

    public override long Work => Subproblems.Work + pool.Work + Basis.Work + saved.Work;

    private MasterBasis Basis => master.Basis;

    public override double[] AmountsOf(int buyer) => Basis.Buyers[buyer].Amounts;

    public override bool Enter(Decision? last)
    {
        bool isAffordable = base.Enter(decided = last);
        Basis.OpenLinks();
        for (int buyer = 0; buyer < Buyers.Length; buyer++)
        {
            for (int link = 1; link < LinkCount; link++)
                Basis.Bound(buyer, link, Choice(buyer, link) == true ? 1 : 0, Choice(buyer, link) == false ? 0 : 1);
        }

        return isAffordable;
    }

    public override void Solve(double cutoff, CancellationToken cancellation) =>
        Pivot(cutoff, int.MaxValue, cancellation);

    public override bool Separate(bool asksAdversaries, CancellationToken cancellation)
    {
        if (asksAdversaries)
            Array.ForEach(Subproblems.Replies(Basis.Amounts, cancellation), pool.Remember);
        pool.Separate(Basis.Keys, Basis.Amounts, 2 * master.Margin, found);
        if (Subproblems.Links.Count > LinkCount)
            Enter(decided);
        return found.Count > 0;
    }

    /// <summary>The adversaries are asked only if the pool sees a gain.</summary>
    public override bool Gains(double[] amounts, bool insists, CancellationToken cancellation)
    {
        if (!insists && !GainsBy(commodity => pool.Estimate(commodity, amounts)))
            return false;
        var replies = Subproblems.Replies(amounts, cancellation);
        Array.ForEach(replies, pool.Remember);
        return GainsBy(commodity => replies[commodity].ValueAt(amounts));
    }

    public override double Probe(int buyer, int link, bool buys, double cutoff, CancellationToken cancellation)
    {
        double before = Objective;
        saved.CopyFrom(Basis);
        try
        {
            Basis.Bound(buyer, link, buys ? 1 : 0, buys ? 1 : 0);
            Pivot(cutoff, passes: 1, cancellation);
            return Objective;
        }
        catch (SolverException)
        {
            return before;
        }
        finally
        {
            Basis.CopyFrom(saved);
            Objective = before;
        }
    }

    public override void Restart()
    {
        Basis.Restart();
        Enter(decided);
    }

    protected override double WeighReplies(BranchProof? proof, int leaf)
    {
        Basis.Refine();
        (var shares, Prices) = Basis.Solution();
        double constant = 0;
        foreach (var (cut, share) in shares)
        {
            double weight = share * Subproblems.Weights[cut.Commodity];
            (constant, cut.LastUsed) = (constant + (weight * cut.Constant), pool.Now);
            foreach (var (link, rate) in cut.Terms)
                Rates[link] += weight * rate;
        }

        proof?.Price(leaf, shares.Select(entry => (Checked(entry.Cut), entry.Share)), Prices[0]);
        if (++pool.Now % NodesBetweenPurges == 0)
            pool.DropUnused();
        return constant;

        CheckedCut Checked(Cut cut) => cut.Checked ??= proof.AddCut(cut.Commodity, cut.Chain!);
    }

    /// <summary>Pivots on the pool's cuts until none is violated, or the cutoff, or for some passes.</summary>
    private void Pivot(double cutoff, int passes, CancellationToken cancellation)
    {
        double start = master.Begin();
        master.MostDescent = start - cutoff;
        master.RestoreBounds(cancellation);
        for (bool hasMoved = true; hasMoved && !master.IsCutOff && passes > 0; passes--)
        {
            pool.FindViolated(Basis.Keys, Basis.Amounts, master.Margin, found);
            hasMoved = master.Enter(found, cancellation);
        }

        Objective = start - Basis.Descent;
    }

    private bool GainsBy(Func<int, double> valueOf)
    {
        double sum = 0;
        for (int commodity = 0; commodity < Subproblems.Weights.Length; commodity++)
            sum += Subproblems.Weights[commodity] * valueOf(commodity);
        return IsGain(sum);
    }
}
