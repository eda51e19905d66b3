using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Planning;

/// <summary>Sets a game's equilibria against its planners. One instance of a study is one of these.</summary>
internal sealed record EfficiencyJob(EfficiencyOptions Options) : Job<Efficiency>
{
    public override RunOptions Settings() => Options.Solve;

    public override void Check(Game game) => Options.Check(game);

    public override async Task<Efficiency> RunAsync(Table table, RunControl control)
    {
        using var shares = new TimeShares(Options.Solve.TimeLimit, control.Token);
        var sample = await Sample.DrawAsync(table, Options, control);
        var planner = new Planner(table, Options.Solve, control);
        var own = planner.Plan(PlanBudgets.Own, sample.Best?.ToProfile(), shares.Next(2));
        var pooled = planner.Plan(PlanBudgets.Pooled, own.ToProfile(), shares.Next(1));
        var (status, reason) = Judge(sample, [own, pooled], control);
        return new Efficiency
        {
            Status = status,
            Reason = reason,
            Limit = status == EfficiencyStatus.Limit ? control.Limit : null,
            PooledPlan = pooled,
            OwnPlan = own,
            WorstEquilibrium = sample.Worst,
            BestEquilibrium = sample.Best,
            Starts = sample.Starts,
            Certified = sample.Certified,
            Escalated = sample.Escalated,
            Rounds = sample.MeanRounds,
        };
    }

    private static (EfficiencyStatus, string?) Judge(Sample sample, Result[] parts, RunControl control)
    {
        if (Array.Find(parts, part => part.Status == Status.Failed) is { } failed)
            return (EfficiencyStatus.Failed, $"{failed.Method}: {failed.Reason}");
        if (sample.IsCutShort || parts.Any(part => part.Limit is not null))
            return (EfficiencyStatus.Limit, control.Limit == LimitKind.Time ? "the time limit was reached" : "it was interrupted");
        if (sample.LastMiss is { Status: Status.NoEquilibrium } proof)
            return (EfficiencyStatus.NoEquilibrium, proof.Reason);
        return sample.Certified > 0
            ? (EfficiencyStatus.Measured, null)
            : (EfficiencyStatus.NoneFound, $"no run ended in an equilibrium; the last {Describe(sample.LastMiss)}");
    }

    private static string Describe(Result? miss) => miss?.Status switch
    {
        Status.Cycle => "cycled",
        Status.Failed => $"failed: {miss.Reason}",
        _ => "ran out of rounds",
    };
}
