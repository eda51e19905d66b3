using System.Runtime.Intrinsics;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Benders;

/// <summary>
/// One buyer's rows in a <see cref="MasterBasis"/>, by link: the flow there against the buyer's price of money times
/// its cost. Where the flow is lower, the amount rests at its least, and where it is higher, at its most. Where the
/// two are held equal, the row is active, and the amount is whatever the basis makes it.
/// </summary>
internal sealed class BuyerRows(BudgetConstraint buyer, double most)
{
    public const int Inactive = -1;

    /// <summary>Costs and the budget are divided by it.</summary>
    public double Unit { get; } = Scale.Typical(buyer.Costs.AsSpan());

    public double Budget => buyer.Budget / Unit;

    /// <summary>0 where it cannot buy.</summary>
    public double[] Costs { get; private set; } = [];

    public double[] Amounts { get; private set; } = [];

    public double[] Least { get; private set; } = [];

    public double[] Most { get; private set; } = [];

    /// <summary>
    /// 1 at the least, -1 at the most, and 0 for a row that cannot block: an active one, or a fixed amount's.
    /// </summary>
    public double[] Sides { get; private set; } = [];

    /// <summary>The place of an active row in the basis.</summary>
    public int[] Places { get; private set; } = [];

    public void Reserve(int room)
    {
        int before = Places.Length;
        (Costs, Amounts, Least) = (Costs.Resized(room), Amounts.Resized(room), Least.Resized(room));
        (Most, Sides, Places) = (Most.Resized(room), Sides.Resized(room), Places.Resized(room));
        Places.AsSpan(before).Fill(Inactive);
    }

    /// <summary>Takes a new link, on which nothing is bought.</summary>
    public void Open(int link, int site)
    {
        bool canBuy = link == Links.Unspent || (double.IsFinite(most)
            ? buyer.CanBuy(site)
            : double.IsFinite(buyer.Costs[site]));
        (Costs[link], Most[link], Sides[link]) = link == Links.Unspent ? (1, double.PositiveInfinity, 1)
            : canBuy ? (buyer.Costs[site] / Unit, most, 1)
            : (0, 0, 0);
        (Amounts[link], Least[link], Places[link]) = (0, 0, Inactive);
    }

    /// <summary>
    /// The link whose row blocks first, if one does within a step, which is then shortened to match; or -1.
    /// </summary>
    /// <param name="flowOn">By link, in whole vectors.</param>
    /// <param name="rateOn">How fast they rise.</param>
    /// <param name="price">The price of money, and how fast that rises.</param>
    /// <param name="smallest">A row that fills more slowly only seems to, by rounding.</param>
    /// <param name="step">The step.</param>
    public int FirstBlocking(
        Span<double> flowOn, Span<double> rateOn, (double Value, double Rate) price, double smallest,
        ref double step)
    {
        var flows = Vectors.Of(flowOn);
        var rates = Vectors.Of(rateOn)[..flows.Length];
        var costs = Vectors.Of(Costs)[..flows.Length];
        var sides = Vectors.Of(Sides)[..flows.Length];
        int first = -1;
        for (int i = 0; i < flows.Length; i++)
        {
            var falls = sides[i] * (rates[i] - (costs[i] * price.Rate));
            if (!Vector512.LessThanAny(sides[i] * ((costs[i] * price.Value) - flows[i]), falls * step))
                continue;

            for (int link = i * Vectors.Lanes; link < (i + 1) * Vectors.Lanes; link++)
            {
                double fall = Sides[link] * (rateOn[link] - (Costs[link] * price.Rate));
                double slack = Math.Max(0, Sides[link] * ((Costs[link] * price.Value) - flowOn[link]));
                if (fall > smallest && slack < fall * step)
                    (first, step) = (link, slack / fall);
            }
        }

        return first;
    }

    /// <summary>Takes another's state. Links that it does not have must be opened afterwards.</summary>
    public void CopyFrom(BuyerRows other, int links)
    {
        other.Costs.AsSpan(0, links).CopyTo(Costs);
        other.Amounts.AsSpan(0, links).CopyTo(Amounts);
        other.Least.AsSpan(0, links).CopyTo(Least);
        other.Most.AsSpan(0, links).CopyTo(Most);
        other.Sides.AsSpan(0, links).CopyTo(Sides);
        other.Places.AsSpan(0, links).CopyTo(Places);
    }
}
