using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Benders;

/// <summary>
/// The adversaries' side of a weighted sum of values: for any amounts, each commodity's best reply, as a cut. This is
/// all that the master programs, the search and the pivots know of an adversary.
/// <para>
/// Commodities are numbered by view, then by outcome, scenario and trip, as the checker numbers them. Those that share
/// their work, such as the trips from one source, form a group. At whole amounts a cut equals the value.
/// </para>
/// </summary>
internal abstract class Subproblems(int siteCount)
{
    public Links Links { get; } = new(siteCount);

    /// <summary>By commodity.</summary>
    public abstract double[] Weights { get; }

    public abstract int GroupCount { get; }

    /// <summary>Absolute: a smaller difference in the weighted sum is rounding.</summary>
    public virtual double Resolution => 0;

    /// <summary>A count of the work so far, about one for each nanosecond.</summary>
    public long Work { get; protected set; }

    /// <summary>Finds the replies of one group.</summary>
    /// <param name="group">The group.</param>
    /// <param name="amounts">By link; none is negative, and new links may be missing.</param>
    /// <param name="held">By commodity, a cut that the reply must be below; null to get all.</param>
    /// <param name="margin">By how much.</param>
    /// <param name="found">Gets the cuts.</param>
    /// <param name="most">It may stop once the list has this many, and then goes on from there next time.</param>
    public abstract void Separate(
        int group, double[] amounts, Cut[]? held, double margin, List<Cut> found, int most = int.MaxValue);

    /// <summary>Writes the value of each commodity of a group. Discrete amounts must be whole.</summary>
    public abstract void Evaluate(int group, double[] amounts, double[] values);

    /// <summary>By commodity, its value in a discrete game if every open site is bought.</summary>
    public abstract double[] Ceilings(CancellationToken cancellation);

    /// <summary>Sets the constant of a continuous cut for the others' moves as they stand now.</summary>
    public abstract void Reprice(Cut cut);

    /// <summary>Adds the adversaries' own optimality conditions to a program that holds the purchases.</summary>
    public abstract ICompactModel AddTo(LinearProgram program, CompactPurchases purchases);

    /// <summary>By commodity, its reply.</summary>
    public Cut[] Replies(double[] amounts, CancellationToken cancellation)
    {
        var (found, byCommodity) = (new List<Cut>(), new Cut[Weights.Length]);
        for (int group = 0; group < GroupCount; group++)
        {
            cancellation.ThrowIfCancellationRequested();
            Separate(group, amounts, null, 0, found);
        }

        found.ForEach(cut => byCommodity[cut.Commodity] = cut);
        return byCommodity;
    }

    /// <summary>By commodity, its value.</summary>
    public double[] Values(double[] amounts, CancellationToken cancellation)
    {
        double[] values = new double[Weights.Length];
        for (int group = 0; group < GroupCount; group++)
        {
            cancellation.ThrowIfCancellationRequested();
            Evaluate(group, amounts, values);
        }

        return values;
    }

    public double WeightedSum(double[] values)
    {
        double sum = 0;
        for (int commodity = 0; commodity < values.Length; commodity++)
            sum += Weights[commodity] * values[commodity];
        return sum;
    }

    /// <summary>Some purchases as amounts by link.</summary>
    public double[] AmountsOf(ReadOnlySpan<ArcAmount> purchases)
    {
        double[] amounts = new double[Links.Count + purchases.Length];
        foreach (var (site, amount) in purchases)
            amounts[Links.Of(site)] += amount;
        return amounts;
    }
}
