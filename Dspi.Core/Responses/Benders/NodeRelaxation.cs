namespace Dspi.Core.Responses.Benders;

/// <summary>That a buyer buys a link, or does not; and the decisions before it.</summary>
internal sealed class Decision(int buyer, int link, bool buys, Decision? earlier)
{
    public int Buyer { get; } = buyer;

    public int Link { get; } = link;

    public bool Buys { get; } = buys;

    public Decision? Earlier { get; } = earlier;
}

/// <summary>
/// The linear relaxation at a node of a <see cref="BranchAndCut"/>. Its bound is taken from the weights of the cuts
/// alone, so neither the perturbation nor drift in the simplex can make it wrong.
/// </summary>
internal sealed class NodeRelaxation
{
    /// <summary>An amount this near to 0 or 1 is whole.</summary>
    public const double Whole = 1e-6;

    private readonly Subproblems subproblems;
    private readonly BudgetConstraint[] buyers;
    private readonly MasterProgram master;
    private readonly MasterBasis saved;
    private readonly List<Cut> found = [];
    private readonly double[] left;
    private Decision? decided;
    private double[] rates = [];

    public NodeRelaxation(
        Subproblems subproblems, IReadOnlyList<BudgetConstraint> given, CancellationToken cancellation)
    {
        (this.subproblems, buyers, left) =
            (subproblems, [.. given.Select(buyer => buyer.Usable())], new double[given.Count]);
        Ceilings = subproblems.Ceilings(cancellation);
        Pool = new CutPool(Ceilings);
        Array.ForEach(subproblems.Replies([], cancellation), Pool.Remember);

        Cut[] keys = [.. Ceilings.Select((_, commodity) => Pool.LowestChain(commodity, [], double.PositiveInfinity)!)];
        master = new MasterProgram(
            subproblems, new MasterBasis(subproblems, keys, buyers, 1), buyers)
        { AmountMargin = 1e-9 };
        saved = new MasterBasis(subproblems, [.. keys], buyers, 1);
    }

    /// <summary>By commodity, its value with every site that somebody can afford.</summary>
    public double[] Ceilings { get; }

    public CutPool Pool { get; }

    public MasterBasis Basis => master.Basis;

    /// <summary>The simplex's own figure for the bound.</summary>
    public double Objective { get; private set; }

    /// <summary>The cuts with weight, and the buyers' prices of money, as <see cref="Weigh"/> found them.</summary>
    public (List<(Cut Cut, double Share)> Shares, double[] Prices) Weights { get; private set; }

    public long Work => subproblems.Work + Pool.Work + Basis.Work + saved.Work;

    public bool IsFree(int buyer, int link) => Basis.Buyers[buyer].Least[link] < Basis.Buyers[buyer].Most[link];

    /// <summary>Moves to the node with these decisions. False if they pass a budget.</summary>
    public bool Enter(Decision? last)
    {
        decided = last;
        Basis.OpenLinks();
        var isHeld = new bool[Basis.LinkCount];
        var choices = new bool?[buyers.Length, Basis.LinkCount];
        for (int buyer = 0; buyer < buyers.Length; buyer++)
            left[buyer] = buyers[buyer].Budget;
        for (var decision = last; decision is not null; decision = decision.Earlier)
        {
            choices[decision.Buyer, decision.Link] = decision.Buys;
            isHeld[decision.Link] |= decision.Buys;
            left[decision.Buyer] -= decision.Buys ? CostOf(decision.Buyer, decision.Link) : 0;
        }

        // Buying a site twice never helps.
        for (int buyer = 0; buyer < buyers.Length; buyer++)
        {
            for (int link = 1; link < Basis.LinkCount; link++)
            {
                bool? buys = choices[buyer, link] ?? (isHeld[link] || CostOf(buyer, link) > left[buyer] ? false : null);
                Basis.Bound(buyer, link, buys == true ? 1 : 0, buys == false ? 0 : 1);
            }
        }

        return left.All(money => money >= 0);
    }

    /// <summary>
    /// Pivots on the pool's cuts until none is violated, or the bound is below a cutoff, or for some passes.
    /// </summary>
    public void Solve(double cutoff, CancellationToken cancellation, int passes = int.MaxValue)
    {
        double start = master.Begin();
        master.MostDescent = start - cutoff;
        master.RestoreBounds(cancellation);
        for (bool hasMoved = true; hasMoved && !master.IsCutOff && passes > 0; passes--)
        {
            Pool.FindViolated(Basis.Keys, Basis.Amounts, master.Margin, found);
            hasMoved = master.Enter(found, cancellation);
        }

        Objective = start - Basis.Descent;
    }

    /// <summary>
    /// Adds the violated chains to the pool, if asked after finding the replies to the amounts; or says that there is
    /// none.
    /// </summary>
    public bool Separate(bool asksAdversaries, CancellationToken cancellation)
    {
        int known = subproblems.Links.Count;
        if (asksAdversaries)
            Array.ForEach(subproblems.Replies(Basis.Amounts, cancellation), Pool.Remember);
        Pool.Separate(Basis.Keys, Basis.Amounts, 2 * master.Margin, found);
        if (subproblems.Links.Count > known || Basis.LinkCount < known)
            Enter(decided);
        return found.Count > 0;
    }

    /// <summary>What a few pivots make of the bound with one more decision. The node stays as it was.</summary>
    public double Probe(int buyer, int link, bool buys, double cutoff, int passes, CancellationToken cancellation)
    {
        double before = Objective;
        saved.CopyFrom(Basis);
        try
        {
            Basis.Bound(buyer, link, buys ? 1 : 0, buys ? 1 : 0);
            Solve(cutoff, cancellation, passes);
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

    /// <summary>Starts the simplex afresh at the same node.</summary>
    public void Restart()
    {
        Basis.Restart();
        Enter(decided);
    }

    /// <summary>The bound that the present weights prove.</summary>
    public double Weigh()
    {
        Basis.Refine();
        Weights = Basis.Solution();
        rates = rates.Length < Basis.LinkCount ? new double[2 * Basis.LinkCount] : rates;
        Array.Clear(rates);

        double bound = left.Zip(Weights.Prices, (money, price) => money * price).Sum();
        foreach (var (cut, share) in Weights.Shares)
        {
            double weight = share * subproblems.Weights[cut.Commodity];
            (bound, cut.LastUsed) = (bound + (weight * cut.Constant), Pool.Now);
            foreach (var (link, rate) in cut.Terms)
                rates[link] += weight * rate;
        }

        for (int link = 1; link < Basis.LinkCount; link++)
            bound += rates[link] > 0 ? WorthOf(link) : 0;
        return double.IsFinite(bound) ? bound : double.PositiveInfinity;
    }

    /// <summary>What a link adds to the last bound.</summary>
    public double WorthOf(int link)
    {
        double worth = 0;
        for (int buyer = 0; buyer < buyers.Length; buyer++)
        {
            if (Basis.Buyers[buyer].Least[link] > 0)
                return rates[link];
            worth = IsFree(buyer, link) ? Math.Max(worth, SurplusOf(buyer, link)) : worth;
        }

        return worth;
    }

    /// <summary>By the last weights, what a link is worth to a buyer beyond its price.</summary>
    public double SurplusOf(int buyer, int link) => rates[link] - (Weights.Prices[buyer] * CostOf(buyer, link));

    public double CostOf(int buyer, int link) => buyers[buyer].Costs[subproblems.Links.SiteOf(link)];
}
