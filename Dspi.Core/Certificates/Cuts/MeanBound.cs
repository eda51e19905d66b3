namespace Dspi.Core.Certificates.Cuts;

/// <summary>
/// An affine bound on a sum of commodities. Each is at most any weighted mean of its own bounds, so poor weights give
/// a poor bound, never a wrong one.
/// </summary>
internal sealed class MeanBound(int siteCount)
{
    private readonly double[] rates = new double[siteCount];

    /// <summary>Infinite if some commodity has no bound.</summary>
    public double Constant { get; private set; }

    /// <summary>The sites whose rate is not 0.</summary>
    public List<int> Sites { get; } = [];

    public double RateAt(int site) => rates[site];

    public void Clear()
    {
        Sites.ForEach(site => rates[site] = 0);
        Sites.Clear();
        Constant = 0;
    }

    /// <summary>Adds some commodities.</summary>
    /// <param name="weights">Their weights.</param>
    /// <param name="shares">Bounds on them, with shares that need not add up to anything.</param>
    public void Add(double[] weights, List<(int Commodity, double Share, AffineBound Bound)> shares)
    {
        // Shares outside this range could overflow, or vanish in a product.
        shares.RemoveAll(entry => entry.Share is not (> 1e-150 and < 1e150));
        double[] totals = new double[weights.Length];
        foreach (var (commodity, share, _) in shares)
            totals[commodity] += share;

        Constant += totals.Contains(0) ? double.PositiveInfinity : 0;
        foreach (var (commodity, share, bound) in shares)
        {
            double weight = RoundUp.Product(weights[commodity], RoundUp.Quotient(share, totals[commodity]));
            Constant += RoundUp.Product(weight, bound.Constant);
            foreach (var (site, rate) in bound.Terms)
            {
                double added = RoundUp.Product(weight, rate);
                if (rates[site] == 0 && added > 0)
                    Sites.Add(site);
                rates[site] += added;
            }
        }
    }

    /// <summary>
    /// Adds some commodities by those replies that their adversaries can make, in all cases or in some.
    /// </summary>
    public void Add(
        CommodityCheck commodities, IEnumerable<WeightedReply> replies,
        IReadOnlyDictionary<long, bool>? cases = null) => Add(
            commodities.Weights,
            [
                .. from entry in replies
                   where (uint)entry.Commodity < commodities.Weights.Length
                   let bound = cases is null
                       ? commodities.BoundBy(entry.Commodity, entry.Reply)
                       : commodities.BoundBy(entry.Commodity, entry.Reply, cases)
                   where bound is not null
                   select (entry.Commodity, entry.Weight, bound),
            ]);

    /// <summary>The most that a unit of money adds at these prices.</summary>
    public double Steepest(ImmutableArray<double> costs) =>
        Sites.Select(site => RoundUp.Quotient(rates[site], costs[site])).DefaultIfEmpty().Max();
}
