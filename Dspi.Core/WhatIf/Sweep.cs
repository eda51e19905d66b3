using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Planning;
using Dspi.Core.Runs;

namespace Dspi.Core.WhatIf;

/// <summary>Which budgets to try.</summary>
public sealed record SweepOptions
{
    private const int MostLevels = 1_000;

    /// <summary>The numbers to multiply budgets by, one for each level.</summary>
    public IReadOnlyList<double> Scales { get; init; } = [0.5, 1, 2, 4];

    /// <summary>The name of the one agent whose budget varies; null for all.</summary>
    public string? Vary { get; init; }

    /// <summary>How each level's equilibria are sampled. The time limit holds for all levels together.</summary>
    public EfficiencyOptions Sampling { get; init; } = new();

    internal Game GameAt(Game game, double scale) =>
        game.Scaled(scale, Vary is null ? null : game.IndexOfAgent(Vary, "--vary"));

    internal void Check(Game game)
    {
        Trials.Check(game, Sampling, "a sweep");
        if (Scales.Count is 0 or > MostLevels)
        {
            throw new InputException(
                "--scale", $"it has {Scales.Count:N0} numbers, but needs between 1 and {MostLevels:N0}");
        }

        if (Scales.Select(scale => Limits.FaultOfAmount("scale", scale))
            .FirstOrDefault(fault => fault is not null) is { } wrong)
        {
            throw new InputException("--scale", wrong);
        }

        GameAt(game, Scales.Max());
    }
}

/// <summary>A game at one level of budgets. Its equilibria are sampled, and null if none was found.</summary>
/// <param name="Scale">What the budgets were multiplied by.</param>
/// <param name="Status">How it ended.</param>
public sealed record SweepLevel(double Scale, EfficiencyStatus Status)
{
    /// <summary>Why the status is not <see cref="EfficiencyStatus.Measured"/>.</summary>
    public string? Reason { get; init; }

    /// <summary>The certified equilibrium of lowest welfare.</summary>
    public Result? Worst { get; init; }

    /// <summary>The certified equilibrium of highest welfare.</summary>
    public Result? Best { get; init; }

    /// <summary>The plan with pooled budgets, and its bound; null if a limit came first.</summary>
    public Result? Plan { get; init; }

    /// <summary>The runs that ended in a certified equilibrium.</summary>
    public int Certified { get; init; }
}

/// <summary>A site, and the share of all certified runs of a sweep in which somebody buys it.</summary>
/// <param name="Site">Its position among the network's sites.</param>
/// <param name="Share">Above 0, and at most 1.</param>
public sealed record SiteShare(int Site, double Share);

/// <summary>A game at several levels of budgets.</summary>
/// <param name="Levels">In the order of the scales.</param>
/// <param name="Sites">The sites that are ever bought, by falling share.</param>
/// <param name="Limit">The limit that cut it short, if one did.</param>
public sealed record Sweep(IReadOnlyList<SweepLevel> Levels, IReadOnlyList<SiteShare> Sites, LimitKind? Limit)
{
    internal static async Task<Sweep> RunAsync(Game game, SweepOptions options, Trials trials)
    {
        var sampling = Trials.ForEach(options.Sampling);
        var planning = new PlanOptions
        {
            Engine = sampling.Solve.Engine,
            Tolerance = sampling.Solve.Tolerance,
            Gap = sampling.Solve.Gap,
        };

        // The equilibria come first, so that a hard plan under a time limit starves none of them.
        var samples =
            await trials.AllAsync(options.Scales, scale => trials.SampleAsync(options.GameAt(game, scale), sampling));
        var plans = await trials.AllAsync(
            options.Scales, scale => trials.RunAsync(options.GameAt(game, scale), new PlanJob(planning)));
        double runs = samples.Sum(sample => sample.Certified);
        var sites = samples.SelectMany(sample => sample.Bought)
            .AggregateBy(site => site.Key, 0, (sum, site) => sum + site.Value)
            .OrderByDescending(site => site.Value).ThenBy(site => site.Key);
        return new(
            [.. options.Scales.Zip(samples, plans).Select(LevelOf)],
            [.. sites.Select(site => new SiteShare(site.Key, site.Value / runs))], trials.Limit);

        SweepLevel LevelOf((double Scale, Sample Sample, Result? Plan) level)
        {
            var (status, reason) = level.Plan?.Status == Status.Optimal
                ? (level.Sample.Status, level.Sample.Reason)
                : trials.Judge(level.Plan);
            return new(level.Scale, status)
            {
                Reason = reason,
                Worst = level.Sample.Worst,
                Best = level.Sample.Best,
                Plan = level.Plan,
                Certified = level.Sample.Certified,
            };
        }
    }
}
