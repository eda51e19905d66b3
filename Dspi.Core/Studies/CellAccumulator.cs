using System.Runtime.InteropServices;
using Dspi.Core.Planning;
using Dspi.Core.Sampling;

namespace Dspi.Core.Studies;

/// <summary>Sums up one cell from its rows in instance order, keeping one number for each.</summary>
/// <param name="index">The cell's position.</param>
/// <param name="cell">Its settings.</param>
/// <param name="expectedRows">How many rows to make room for.</param>
/// <param name="firstLosses">
/// In a paired study, the first cell's finite losses by instance, which that cell fills.
/// </param>
internal sealed class CellAccumulator(
    int index, Cell cell, int expectedRows, Dictionary<int, double>? firstLosses = null)
{
    private readonly List<double> differences = [];
    private readonly List<double> recovered = [];
    private readonly int[] byStatus = new int[Enum.GetValues<EfficiencyStatus>().Length];
    private readonly List<double> losses = new(expectedRows);
    private StudyRow? firstUnmeasured;
    private StudyRow? largest;
    private (double Coordination, double Pooling, double Rounds) sums;
    private (long Starts, long Certified, long Escalated) runs;

    public void Add(StudyRow row)
    {
        byStatus[(int)row.Status]++;
        runs = (runs.Starts + row.Starts, runs.Certified + row.Certified, runs.Escalated + row.Escalated);
        sums.Rounds += row.Rounds * row.Starts;
        if (row is not { Status: EfficiencyStatus.Measured, Loss: { } loss })
        {
            firstUnmeasured ??= row;
            return;
        }

        losses.Add(loss);
        largest = largest?.Loss >= loss ? largest : row;
        if (row.Recovered is { } share)
            recovered.Add(share);
        if (double.IsFinite(loss))
        {
            sums.Coordination += row.CoordinationLoss.GetValueOrDefault();
            sums.Pooling += row.PoolingLoss.GetValueOrDefault();
            if (index == 0)
                firstLosses?.Add(row.Instance, loss);
            else if (firstLosses is not null && firstLosses.TryGetValue(row.Instance, out double first))
                differences.Add(loss - first);
        }
    }

    public CellSummary Summarize()
    {
        losses.Sort();
        var sorted = CollectionsMarshal.AsSpan(losses);
        var finite = sorted[..^sorted.Count(double.PositiveInfinity)];
        var estimate = Estimate.Of(finite);
        return new CellSummary(index, cell)
        {
            Instances = byStatus.Sum(),
            Measured = byStatus[(int)EfficiencyStatus.Measured],
            NoEquilibrium = byStatus[(int)EfficiencyStatus.NoEquilibrium],
            NoneFound = byStatus[(int)EfficiencyStatus.NoneFound],
            Limited = byStatus[(int)EfficiencyStatus.Limit],
            Failed = byStatus[(int)EfficiencyStatus.Failed],
            FirstUnmeasured = firstUnmeasured,
            Infinite = sorted.Length - finite.Length,
            MeanLoss = estimate?.Mean,
            Deviation = Statistics.Deviation(finite),
            Confidence = estimate?.Confidence,
            LargestInstance = largest?.Instance,
            Difference = Estimate.Of(CollectionsMarshal.AsSpan(differences)),
            Recovered = Estimate.Of(CollectionsMarshal.AsSpan(recovered)),
            Losses = sorted.IsEmpty
                ? null
                : new Quantiles(sorted[0], At(0.25), At(0.5), At(0.75), At(0.95), sorted[^1]),
            CoordinationLoss = finite.IsEmpty ? null : sums.Coordination / finite.Length,
            PoolingLoss = finite.IsEmpty ? null : sums.Pooling / finite.Length,
            Rounds = runs.Starts == 0 ? null : sums.Rounds / runs.Starts,
            Starts = runs.Starts,
            Certified = runs.Certified,
            Escalated = runs.Escalated,
        };
    }

    private double At(double share) => Statistics.Quantile(CollectionsMarshal.AsSpan(losses), share);
}
