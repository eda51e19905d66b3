using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Core.Selection;

namespace Dspi.Core.Jobs;

/// <summary>Sets a game's equilibria against its planners. One instance of a study is one of these.</summary>
internal sealed record EfficiencyJob(EfficiencyOptions Options) : Job<Efficiency>
{
    public override RunOptions Settings() => Options.Solve;

    public override void Check(Game game) => Options.Check(game);

    public override async Task<Efficiency> RunAsync(GameSession session, RunControl control)
    {
        using var shares = new TimeShares(control.Token);
        var sample = await MultiStart.DrawAsync(session, Options, control);
        int searches = Options.Exact && sample.LastMiss?.Status != Status.NoEquilibrium ? 2 : 0;
        var (own, pooled) =
            PlanBoth(session.Game, sample.Best?.ToProfile(), control, plans => shares.Next(searches + plans));
        var (worst, best) = (sample.Worst ?? sample.LastMiss, sample.Best);
        if (searches > 0 && worst is not null)
        {
            var search = new ExactSearch(session, Options.Solve, control) { OwnPlan = own };
            best = await search.FindAsync(Extreme.Best, best ?? worst, shares.Next(2));
            worst = await search.FindAsync(Extreme.Worst, sample.Worst ?? best, shares.Next(1));
        }

        var (status, reason) = Judge(sample, worst, searches > 0 ? [own, pooled, worst, best] : [own, pooled], control);

        // Under a limit, the search for the worst may be the first to find any.
        worst = IfEquilibrium(worst);
        best = IfEquilibrium(best) ?? (worst is null ? null : worst with { Proved = false, Bound = own.Bound });
        return new Efficiency
        {
            Status = status,
            Reason = reason,
            Limit = status == EfficiencyStatus.Limit ? control.Limit : null,
            PooledPlan = pooled,
            OwnPlan = own,
            WorstEquilibrium = worst,
            BestEquilibrium = best,
            Exact = worst?.Proved == true && best?.Proved == true,
            WorstInterval = worst is { Bound: { } floor, Welfare: { } low } ? new Interval(floor, low) : null,
            BestInterval = best is { Bound: { } ceiling, Welfare: { } high } ? new Interval(high, ceiling) : null,
            Starts = sample.Starts,
            Certified = sample.Certified,
            Escalated = sample.Escalated,
            Rounds = sample.MeanRounds,
        };
    }

    private (Result Own, Result Pooled) PlanBoth(
        Game game, Profile? known, RunControl control, Func<int, CancellationToken> share)
    {
        if (game.HasTypes)
            return InformedPlanner.Plan(game, known, Options.Solve, control, share);

        var planner = new Planner(game, Options.Solve, control);
        var own = planner.Plan(PlanBudgets.Own, known, share(2));
        return (own, planner.Plan(PlanBudgets.Pooled, own.ToProfile(), share(1)));
    }

    private static Result? IfEquilibrium(Result? result) => result?.Status == Status.Equilibrium ? result : null;

    /// <param name="sample">The sampled runs.</param>
    /// <param name="worst">The worst equilibrium, or else the last result that found none.</param>
    /// <param name="parts">The plans and the exact searches.</param>
    /// <param name="control">What may have cut them short.</param>
    public static (EfficiencyStatus, string?) Judge(
        MultiStart sample, Result? worst, Result?[] parts, RunControl control)
    {
        if (Array.Find(parts, part => part is { Reason: not null, Status: not Status.NoEquilibrium }) is { } failed)
            return (EfficiencyStatus.Failed, $"{failed.Method}: {failed.Reason}");
        if (sample.IsCutShort || parts.Any(part => part?.Limit is not null))
            return (EfficiencyStatus.Limit, control.Limit.Describe());
        return worst?.Status switch
        {
            Status.Equilibrium => (EfficiencyStatus.Measured, null),
            Status.NoEquilibrium => (EfficiencyStatus.NoEquilibrium, $"no pure equilibrium exists, {worst.Reason}"),
            _ => (EfficiencyStatus.NoneFound, $"no run ended in an equilibrium; the last {Describe(worst)}"),
        };
    }

    private static string Describe(Result? miss) => miss?.Status switch
    {
        Status.Cycle => "cycled",
        Status.Failed => $"failed: {miss.Reason}",
        _ => "ran out of rounds",
    };
}
