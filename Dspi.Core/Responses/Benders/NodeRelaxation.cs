using Dspi.Core.Certificates.Cuts;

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
/// The linear relaxation at a node of a <see cref="BranchAndCut"/>. Its bound is taken from the adversaries' replies
/// and the prices of money alone, so drift in a simplex cannot make it wrong.
/// </summary>
internal abstract class NodeRelaxation(InterdictionProblem problem, Subproblems subproblems)
{
    /// <summary>An amount this near to 0 or 1 is whole.</summary>
    public const double Whole = 1e-6;

    /// <summary>By link and buyer, whether it buys; null while that is open.</summary>
    private bool?[] choices = [];

    public Subproblems Subproblems => subproblems;

    public BudgetConstraint[] Buyers { get; } = [.. problem.Buyers.Select(buyer => buyer.Usable())];

    /// <summary>The links that the node knows. Later ones are in no reply that it uses.</summary>
    public int LinkCount { get; private set; }

    /// <summary>The value with every site that somebody can afford, or more.</summary>
    public abstract double Ceiling { get; }

    /// <summary>The simplex's own figure for the bound.</summary>
    public double Objective { get; protected set; }

    public abstract long Work { get; }

    /// <summary>By buyer, the money that the node's decisions leave.</summary>
    protected double[] Left { get; } = new double[problem.Buyers.Count];

    /// <summary>By link, what buying it adds to the replies of the last bound.</summary>
    protected double[] Rates { get; private set; } = [];

    /// <summary>By buyer, the price of money in the last bound.</summary>
    protected double[] Prices { get; set; } = new double[problem.Buyers.Count];

    /// <summary>By link, a buyer's amounts.</summary>
    public abstract double[] AmountsOf(int buyer);

    /// <summary>Moves to the node with these decisions. False if they pass a budget.</summary>
    public virtual bool Enter(Decision? last)
    {
        LinkCount = subproblems.Links.Count;
        if (Rates.Length < LinkCount)
            (Rates, choices) = (new double[2 * LinkCount], new bool?[2 * LinkCount * Buyers.Length]);
        Array.Clear(choices, 0, LinkCount * Buyers.Length);
        for (int buyer = 0; buyer < Buyers.Length; buyer++)
            Left[buyer] = Buyers[buyer].Budget;
        for (var decision = last; decision is not null; decision = decision.Earlier)
        {
            Choice(decision.Buyer, decision.Link) = decision.Buys;
            Left[decision.Buyer] -= decision.Buys ? CostOf(decision.Buyer, decision.Link) : 0;

            // Buying a site twice never helps.
            for (int other = 0; decision.Buys && other < Buyers.Length; other++)
                Choice(other, decision.Link) ??= false;
        }

        for (int link = 1; link < LinkCount; link++)
        {
            for (int buyer = 0; buyer < Buyers.Length; buyer++)
                Choice(buyer, link) ??= CostOf(buyer, link) > Left[buyer] ? false : null;
        }

        return Array.TrueForAll(Left, money => money >= 0);
    }

    /// <summary>Solves with the replies that it knows, or stops once the bound is below a cutoff.</summary>
    /// <exception cref="SolverException">Rounding has spoilt the simplex, which must be restarted.</exception>
    public abstract void Solve(double cutoff, CancellationToken cancellation);

    /// <summary>Looks for replies that lower the bound, if asked among new ones, and says if there are any.</summary>
    public abstract bool Separate(bool asksAdversaries, CancellationToken cancellation);

    /// <summary>Whether whole amounts by link beat the best purchases, as far as that is worth finding out.</summary>
    public abstract bool Gains(double[] amounts, bool insists, CancellationToken cancellation);

    /// <summary>What a little work makes of the bound with one more decision. The node stays as it was.</summary>
    public abstract double Probe(int buyer, int link, bool buys, double cutoff, CancellationToken cancellation);

    /// <summary>Starts the simplex afresh at the same node.</summary>
    public abstract void Restart();

    /// <summary>The bound that the present replies give, which it also has a leaf's proof check.</summary>
    public double Weigh(BranchProof? proof, int leaf)
    {
        Array.Clear(Rates, 0, LinkCount);
        double bound = WeighReplies(proof, leaf) + Left.Zip(Prices, (money, price) => money * price).Sum();
        for (int link = 1; link < LinkCount; link++)
            bound += Rates[link] > 0 ? WorthOf(link) : 0;
        return double.IsFinite(bound) ? bound : double.PositiveInfinity;
    }

    public bool IsFree(int buyer, int link) => Choice(buyer, link) is null;

    /// <summary>What a link adds to the last bound.</summary>
    public double WorthOf(int link)
    {
        double worth = 0;
        for (int buyer = 0; buyer < Buyers.Length; buyer++)
        {
            if (Choice(buyer, link) == true)
                return Rates[link];
            worth = IsFree(buyer, link) ? Math.Max(worth, SurplusOf(buyer, link)) : worth;
        }

        return worth;
    }

    /// <summary>In the last bound, what a link is worth to a buyer beyond its price.</summary>
    public double SurplusOf(int buyer, int link) => Rates[link] - (Prices[buyer] * CostOf(buyer, link));

    public double CostOf(int buyer, int link) => Buyers[buyer].Costs[subproblems.Links.SiteOf(link)];

    protected ref bool? Choice(int buyer, int link) => ref choices[(link * Buyers.Length) + buyer];

    protected bool IsGain(double value) => value > problem.Value * (1 + Commodity.Rounding);

    /// <summary>Sets the rates and the prices, hands them to the proof, and returns the value of no purchase.</summary>
    protected abstract double WeighReplies(BranchProof? proof, int leaf);
}
