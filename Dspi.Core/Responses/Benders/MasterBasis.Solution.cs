using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Benders;

// The amounts and flows that a basis stands for, and their upkeep between pivots.
internal sealed partial class MasterBasis
{
    /// <summary>
    /// Relative to its commodity's weight: a smaller flow is rounding, which would spoil a bound of 0.
    /// </summary>
    private const double SmallestFlow = 1e-13;

    /// <summary>The pivots after which the inverse is made afresh, for each of its rows.</summary>
    private const int PivotsPerInversion = 40;

    private long invertedAt;

    /// <summary>Forgets all cuts but the keys, and all bounds on amounts.</summary>
    public void Restart()
    {
        rows.Clear();
        columns.Clear();
        LinkCount = 0;
        OpenLinks();
        SumFlows();
        foreach (var (buyer, own) in Buyers.Index())
        {
            int link = Enumerable.Range(0, LinkCount).Where(one => own.Sides[one] > 0)
                .MaxBy(one => flows[one] / own.Costs[one]);
            (own.Places[link], own.Sides[link]) = (buyer, 0);
            rows.Add((buyer, link));
            columns.Add(default);
        }

        Invert();
        Array.Clear(values);
        Refine();
    }

    /// <summary>Takes the links that are new since the last call.</summary>
    public void OpenLinks()
    {
        if (links.Count > flows.Length)
        {
            int room = 2 * Vectors.Lanes * Vectors.CountFor(links.Count);
            (flows, rates, scratch, Amounts) =
                (flows.Resized(room), rates.Resized(room), scratch.Resized(room), Amounts.Resized(room));
            Array.ForEach(Buyers, own => own.Reserve(room));
        }

        for (; LinkCount < links.Count; LinkCount++)
        {
            (flows[LinkCount], Amounts[LinkCount]) = (-PerturbationOf(LinkCount), 0);
            foreach (var own in Buyers)
                own.Open(LinkCount, links.SiteOf(LinkCount));
        }
    }

    /// <summary>Gives an amount other bounds. The flow stays feasible, since only the objective changes.</summary>
    public void Bound(int buyer, int link, double least, double most)
    {
        var own = Buyers[buyer];
        if (own.Least[link] == least && own.Most[link] == most)
            return;

        (own.Least[link], own.Most[link]) = (least, most);
        if (own.Places[link] == BuyerRows.Inactive)
            Rest(own, link, flows[link] > own.Costs[link] * values[buyer]);
    }

    /// <summary>
    /// Corrects the amounts of the active rows, so that each commodity's basic cuts are equal and each budget is spent.
    /// </summary>
    public void ComputeAmounts()
    {
        var residuals = direction.AsSpan(0, inverse.Width);
        int padded = Vectors.CountFor(LinkCount) * Vectors.Lanes;
        residuals[Size..].Clear();
        for (int buyer = 0; buyer < Buyers.Length; buyer++)
        {
            residuals[buyer] =
                Buyers[buyer].Budget - Vectors.Dot(Buyers[buyer].Costs.AsSpan(0, padded), Buyers[buyer].Amounts);
        }

        double[] amounts = Amounts;
        for (int column = Buyers.Length; column < Size; column++)
        {
            var (cut, commodity, difference) = columns[column];
            double above = (cut!.Constant - Keys[commodity].Constant) / RateUnit;
            foreach (var (link, rate) in difference)
                above += rate * amounts[link];
            residuals[column] = above;
        }

        for (int row = 0; row < Size; row++)
        {
            var (own, link) = (Buyers[rows[row].Buyer], rows[row].Link);
            SetAmount(own, link, own.Amounts[link] - Vectors.Dot(inverse.Padded(row), residuals));
        }

        Work += (Size * Size / 4) + (20 * Size);
    }

    /// <summary>Takes the drift of the updates out of the flows, and now and then out of the inverse.</summary>
    public void Refine()
    {
        if (Pivots - invertedAt > PivotsPerInversion * (Size + 10))
            Invert();

        SumFlows();
        double[] residuals =
            [.. rows.Select(row => (Buyers[row.Buyer].Costs[row.Link] * values[row.Buyer]) - flows[row.Link])];
        for (int row = 0; row < Size; row++)
            Vectors.AddPadded(values.AsSpan(0, inverse.Width), inverse.Padded(row), residuals[row]);
        SumFlows();
    }

    /// <summary>
    /// Each basic cut's share of its commodity's weight, and each buyer's price of money, with no perturbation.
    /// </summary>
    public (List<(Cut Cut, double Share)> Shares, double[] Prices) Solution()
    {
        double[] exact = values[..inverse.Width];
        for (int row = 0; row < Size; row++)
            Vectors.AddPadded(exact, inverse.Padded(row), -PerturbationOf(rows[row].Link));

        var shares = new List<(Cut Cut, double Share)>(Keys.Length + Size);
        shares.AddRange(Keys.Select(key => (key, 1.0)));
        for (int column = Buyers.Length; column < Size; column++)
        {
            var (cut, commodity, _) = columns[column];
            double share = Math.Min(exact[column] / weights[commodity], shares[commodity].Share);
            if (share > SmallestFlow)
            {
                shares.Add((cut!, share));
                shares[commodity] = (Keys[commodity], shares[commodity].Share - share);
            }
        }

        shares.RemoveAll(entry => entry.Share <= SmallestFlow);
        return (shares,
            [.. Buyers.Select((own, buyer) => Math.Max(0, exact[buyer]) * WeightUnit * RateUnit / own.Unit)]);
    }

    /// <summary>Takes the state of another basis of the same program.</summary>
    public void CopyFrom(MasterBasis other)
    {
        other.OpenLinks();
        OpenLinks();
        inverse.CopyFrom(other.inverse);
        MakeRoom();
        Array.Clear(values);
        other.values.AsSpan(0, Size).CopyTo(values);
        other.flows.AsSpan(0, LinkCount).CopyTo(flows);
        other.Amounts.AsSpan(0, LinkCount).CopyTo(Amounts);
        other.Keys.CopyTo(Keys, 0);
        rows.Clear();
        rows.AddRange(other.rows);
        columns.Clear();
        columns.AddRange(other.columns);
        foreach (var (own, its) in Buyers.Zip(other.Buyers))
            own.CopyFrom(its, LinkCount);
        invertedAt = Pivots - (other.Pivots - other.invertedAt);
        Work += (Size * Size / 4) + Keys.Length + (2 * LinkCount);
    }

    private static double PerturbationOf(int link) =>
        link == Links.Unspent ? 0 : Perturbation * (1 + ((uint)(link * link) * 2654435769u / (double)uint.MaxValue));

    private void Rest(BuyerRows own, int link, bool atMost)
    {
        own.Sides[link] = own.Least[link] == own.Most[link] ? 0 : atMost ? -1 : 1;
        SetAmount(own, link, atMost ? own.Most[link] : own.Least[link]);
    }

    private void SetAmount(BuyerRows own, int link, double amount)
    {
        own.Amounts[link] = amount;
        double sum = 0;
        foreach (var buyer in Buyers)
            sum += buyer.Amounts[link];
        Amounts[link] = sum;
    }

    private void SumFlows()
    {
        for (int link = 0; link < LinkCount; link++)
            rates[link] = -PerturbationOf(link);
        foreach (var key in Keys)
        {
            AddRates(key.Terms, weights[key.Commodity] / RateUnit);
            Work += 5 + key.Terms.Length;
        }

        for (int column = Buyers.Length; column < columns.Count; column++)
            AddRates(columns[column].Difference, values[column]);
        rates.AsSpan(0, LinkCount).CopyTo(flows);
    }

    private void Invert()
    {
        inverse.Invert(rows.Count, row => EntriesOf(rows[row].Buyer, rows[row].Link));
        (invertedAt, Work) = (Pivots, Work + (10L * Size * Size) + ((long)Size * Size * Size / 4));
        MakeRoom();
    }

    private void MakeRoom()
    {
        if (values.Length < inverse.Capacity)
            (values, direction) = (values.Resized(inverse.Capacity), direction.Resized(inverse.Capacity));
    }
}
