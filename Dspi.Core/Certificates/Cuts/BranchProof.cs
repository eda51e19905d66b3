using Dspi.Core.Games;

namespace Dspi.Core.Certificates.Cuts;

/// <summary>A cut that a proof has made from replies. The search keeps it for as long as it needs it.</summary>
internal sealed record CheckedCut(BranchProof Proof, int Commodity, AffineBound Bound);

/// <summary>
/// Checks a search's bound on a best response that is not concave, step by step as the search makes it.
/// <para>
/// The leaves always cover every affordable move, since a leaf is only ever split into the moves with a site and those
/// without, or by a choice between an adversary's cases. A leaf's bound falls only by an argument that is made here:
/// from replies that the adversaries can make, any shares of them, and any price on the budget. The bound of the whole
/// is the highest of any leaf. So a search that errs gets a poor bound, never a wrong one.
/// </para>
/// </summary>
internal sealed class BranchProof
{
    /// <summary>Relative: more than the sums in one bound can be off by, and far less than a gain.</summary>
    private const double Rounding = 1e-13;

    private readonly CommodityCheck commodities;
    private readonly Agent agent;
    private readonly ImmutableArray<MixEntry> held;
    private readonly double budget;
    private readonly bool isDiscrete;

    /// <summary>By commodity, its value if the agent could buy at once every site that it can afford alone.</summary>
    private readonly Lazy<double[]> ceilingsOf;
    private readonly Dictionary<long, bool> cases = [];
    private readonly Dictionary<int, (Decision? Last, double Bound)> leaves = [];
    private readonly MeanBound mean;
    private readonly bool?[] isBought;
    private readonly List<(int Commodity, double Share, AffineBound Bound)> shares = [];

    /// <summary>
    /// The leaf that <see cref="mean"/> and <see cref="isBought"/> are of, with the price and what they proved.
    /// </summary>
    private (int Leaf, double Price, double Left, double Bound) priced = (-1, 0, 0, 0);
    private double closed;
    private int leafCount = 1;

    /// <summary>Starts with leaf 0, which holds every move.</summary>
    public BranchProof(CutCheck check, Agent agent, IReadOnlyList<Outcome> others)
    {
        (commodities, this.agent, held) =
            (check.Commodities(agent, others), agent, ProvedResponse.HeldIn(others, isDiscrete = check.IsDiscrete));
        (mean, isBought) = (new MeanBound(agent.Costs.Length), new bool?[agent.Costs.Length]);
        budget = agent.Budget * (1 + Precision.Overspend) * (1 + Rounding);

        // With one price for all sites, money short of a further purchase is of no use.
        if (isDiscrete && agent.Costs.Where(cost => cost <= budget).Distinct().Take(2).ToList() is [var price])
            budget = price * Math.Floor(budget / price) * (1 + Rounding);

        ceilingsOf = new(() => commodities
            .Values(Move.OfArcs(Enumerable.Range(0, isBought.Length).Where(site => agent.Costs[site] <= budget))));
        leaves[0] = (null, double.PositiveInfinity);
    }

    /// <summary>
    /// Takes a chain of replies as one cut. Each reply has a step, from its constant up to the
    /// next one's, or the last to the ceiling. The cut counts each reply's rates up to its step. Either a reply's
    /// purchases fall short of its step, and then they bound the value, or they cover it, and the next reply takes
    /// over.
    /// </summary>
    public CheckedCut AddCut(int commodity, IEnumerable<AdversaryReply> chain)
    {
        double[] ceilings = ceilingsOf.Value;
        var (terms, level) = (new Dictionary<int, double>(), ceilings[commodity]);
        foreach (var bound in chain.Select(reply => commodities.BoundBy(commodity, reply)).Reverse())
        {
            if (bound is null || bound.Constant >= level)
                continue;

            foreach (var (site, rate) in bound.Terms)
                terms[site] = terms.GetValueOrDefault(site) + Math.Min(rate, level - bound.Constant);
            level = bound.Constant;
        }

        return new CheckedCut(
            this, commodity,
            new(level, [.. terms.Select(term => (term.Key, Math.Min(term.Value, ceilings[commodity] - level)))]));
    }

    /// <summary>
    /// Lowers a leaf's bound by shares of cuts, and a price at which the budget that is left is worth keeping.
    /// </summary>
    public void Price(int leaf, IEnumerable<(CheckedCut Cut, double Share)> weights, double price)
    {
        shares.Clear();
        shares.AddRange(weights.Where(entry => isDiscrete && entry.Cut.Proof == this)
            .Select(entry => (entry.Cut.Commodity, entry.Share, entry.Cut.Bound)));
        mean.Clear();
        mean.Add(commodities.Weights, shares);
        PriceMean(leaf, Mark(leaf), price);
    }

    /// <summary>The same by shares of replies, which need hold only in the leaf's own cases.</summary>
    public void Price(int leaf, IEnumerable<WeightedReply> replies, double price)
    {
        double left = Mark(leaf);
        mean.Clear();
        mean.Add(commodities, replies, cases);
        PriceMean(leaf, left, price);
    }

    /// <summary>
    /// Splits a leaf by a choice between the adversary's cases. It keeps one, and a new leaf gets the other.
    /// </summary>
    /// <returns>The new leaf.</returns>
    public int SplitCases(int leaf, long choice, bool kept)
    {
        var (last, bound) = leaves[leaf];
        (leaves[leaf], leaves[leafCount]) = ((new Decision(~Math.Abs(choice), kept, last), bound),
            (new Decision(~Math.Abs(choice), !kept, last), bound));
        return leafCount++;
    }

    /// <summary>Lowers a leaf's bound to the value with every site that it could still buy.</summary>
    public void BuyAll(int leaf)
    {
        double left = Mark(leaf);
        if (isDiscrete)
            Lower(leaf, left < 0 ? 0 : commodities.Value(AllOpen(left)));
    }

    /// <summary>Splits a leaf. It keeps the moves that decide a site one way, and a new leaf gets the others.</summary>
    /// <returns>The new leaf.</returns>
    public int Split(int leaf, int site, bool keepsBuying)
    {
        var (last, bound) = leaves[leaf];
        double loss = 0;
        if (priced.Leaf == leaf && isBought[site] is null && agent.Costs[site] <= priced.Left)
        {
            // What the price said of the leaf counted this site the better way, so the other way is lower by as much.
            loss = Math.Max(0, (keepsBuying ? 1 : -1) * Surplus(site, priced.Price));
            isBought[site] = keepsBuying;
        }

        leaves[leaf] = (new Decision(site, keepsBuying, last), bound);
        leaves[leafCount] = (new Decision(site, !keepsBuying, last), bound);
        if (loss > 0)
            Lower(leafCount, priced.Bound - loss + (Rounding * (priced.Bound + loss)));
        return leafCount++;
    }

    /// <summary>Forgets a leaf, apart from its bound.</summary>
    public void Close(int leaf)
    {
        closed = Math.Max(closed, leaves[leaf].Bound);
        leaves.Remove(leaf);
    }

    public ProvedResponse Conclude() => new(
        agent.Name, agent.Budget, commodities.Weights.Sum(), held,
        leaves.Values.Select(leaf => leaf.Bound).Append(closed).Max());

    private void PriceMean(int leaf, double left, double price)
    {
        if (!isDiscrete)
        {
            Lower(leaf, mean.Constant + RoundUp.Product(agent.Budget, mean.Steepest(agent.Costs)));
            return;
        }

        price = price > 0 && double.IsFinite(price) ? price : 0;
        double bound = mean.Constant + RoundUp.Product(price, left);
        foreach (int site in mean.Sites)
        {
            bound += isBought[site] == true ? mean.RateAt(site)
                : isBought[site] is null && agent.Costs[site] <= left ? Math.Max(0, Surplus(site, price))
                : 0;
        }

        priced = (leaf, price, left, left < 0 ? 0 : bound);
        Lower(leaf, priced.Bound);
    }

    private double Surplus(int site, double price) => mean.RateAt(site) - (price * agent.Costs[site]);

    private void Lower(int leaf, double bound)
    {
        if (bound < leaves[leaf].Bound)
            leaves[leaf] = leaves[leaf] with { Bound = bound };
    }

    private Move AllOpen(double left) =>
        Move.OfArcs(Enumerable.Range(0, isBought.Length).Where(site => isBought[site] ?? agent.Costs[site] <= left));

    /// <summary>Notes a leaf's decisions by site, and returns the money that they leave.</summary>
    private double Mark(int leaf)
    {
        Array.Clear(isBought);
        cases.Clear();
        priced.Leaf = -1;

        // If a site was decided twice, either the decisions agree or the leaf is empty, so any one of them will do.
        double left = budget;
        for (var decision = leaves[leaf].Last; decision is not null; decision = decision.Earlier)
        {
            if (decision.Site < 0)
                cases[~decision.Site] = decision.Buys;
            else if (isBought[decision.Site] is null && (isBought[decision.Site] = decision.Buys) == true)
                left -= agent.Costs[(int)decision.Site];
        }

        return left;
    }

    private sealed class Decision(long site, bool buys, Decision? earlier)
    {
        /// <summary>A site, or the complement of a choice between cases.</summary>
        public long Site { get; } = site;

        public bool Buys { get; } = buys;

        public Decision? Earlier { get; } = earlier;
    }
}
