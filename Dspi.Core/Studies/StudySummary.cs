using Dspi.Core.Planning;
using Dspi.Core.Sampling;

namespace Dspi.Core.Studies;

/// <summary>A study's rows so far, cell by cell.</summary>
/// <param name="Progress">Its name, and how far it has come.</param>
/// <param name="Rules">How its instances are drawn and played.</param>
/// <param name="Cells">Every cell, in order, even one without a row yet.</param>
/// <param name="Versions">The releases of Dspi that computed its rows.</param>
internal sealed record StudySummary(
    StudyProgress Progress, StudyRules Rules, IReadOnlyList<CellSummary> Cells, IReadOnlyList<string> Versions)
{
    /// <summary>By cell, its keys as a person reads them. All cells have the same keys.</summary>
    public List<(string Key, string Value)[]> Describe()
    {
        var optional = Cell.OptionalKeys(Rules, Cells.Select(cell => cell.Cell));
        return [.. Cells.Select(cell => cell.Cell.Describe(Rules, optional))];
    }
}

/// <summary>The mean of some numbers, with Student's 95% confidence interval unless there are fewer than two.</summary>
internal sealed record Estimate(double Mean, Interval? Confidence, int Count)
{
    public static Estimate? Of(ReadOnlySpan<double> values)
    {
        double? margin = Statistics.Deviation(values) * Statistics.Student95(Math.Max(1, values.Length - 1))
            / Math.Sqrt(values.Length);
        return Statistics.Mean(values) is { } mean
            ? new(mean, margin is { } half ? new(mean - half, mean + half) : null, values.Length)
            : null;
    }
}

/// <summary>
/// The rows of one cell. Each row counts under one status, and the losses are those of the measured rows.
/// </summary>
/// <param name="Index">The cell's position, from 0.</param>
/// <param name="Cell">Its settings.</param>
internal sealed record CellSummary(int Index, Cell Cell)
{
    /// <summary>The rows so far.</summary>
    public int Instances { get; init; }

    public int Measured { get; init; }

    public int NoEquilibrium { get; init; }

    public int NoneFound { get; init; }

    public int Limited { get; init; }

    public int Failed { get; init; }

    /// <summary>The rows that settle nothing.</summary>
    public int Unsettled => NoneFound + Limited + Failed;

    /// <summary>The first row that was not measured, for its reason.</summary>
    public StudyRow? FirstUnmeasured { get; init; }

    /// <summary>The measured rows whose loss is infinite.</summary>
    public int Infinite { get; init; }

    /// <summary>The mean of the finite losses.</summary>
    public double? MeanLoss { get; init; }

    /// <summary>The standard deviation of the finite losses; null below two of them.</summary>
    public double? Deviation { get; init; }

    /// <summary>Student's 95% confidence interval for the mean; null below two finite losses.</summary>
    public Interval? Confidence { get; init; }

    /// <summary>The order statistics of all losses, the infinite ones included.</summary>
    public Quantiles? Losses { get; init; }

    /// <summary>The position of the first instance with the largest loss.</summary>
    public int? LargestInstance { get; init; }

    /// <summary>In a paired study, its loss less the first cell's, over the instances where both are finite.</summary>
    public Estimate? Difference { get; init; }

    /// <summary>The share of the loss that its intervention recovers, over the instances that have both.</summary>
    public Estimate? Recovered { get; init; }

    /// <summary>The mean of the own-budget plan over the worst equilibrium, in the rows of finite loss.</summary>
    public double? CoordinationLoss { get; init; }

    /// <summary>The mean of the pooled plan over the own-budget plan, in the rows of finite loss.</summary>
    public double? PoolingLoss { get; init; }

    /// <summary>The mean number of rounds in a run.</summary>
    public double? Rounds { get; init; }

    public long Starts { get; init; }

    public long Certified { get; init; }

    public long Escalated { get; init; }
}

/// <summary>Points of a distribution, interpolated between neighbouring values.</summary>
internal sealed record Quantiles(
    double Smallest, double LowerQuartile, double Median, double UpperQuartile, double Percentile95, double Largest);
