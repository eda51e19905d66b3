using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Planning;
using Dspi.Core.Runs;

namespace Dspi.Core.WhatIf;

/// <summary>Tries the interventions against a game's worst sampled equilibrium.</summary>
internal sealed class Intervener
{
    /// <summary>With more pairs than this, only so many of the most promising are played.</summary>
    private const int MostMergers = 10;

    /// <summary>Pairs are sought among the agents to whom a planner makes the most difference.</summary>
    private const int MostMerging = 12;

    private readonly Game game;
    private readonly InterventionOptions options;
    private readonly EfficiencyOptions sampling;
    private readonly Trials trials;
    private readonly Efficiency before;
    private readonly Result yardstick;

    private Intervener(Game game, InterventionOptions options, Trials trials, Efficiency before, Result yardstick) =>
        (this.game, this.options, sampling, this.trials, this.before, this.yardstick) =
            (game, options, Trials.ForEach(options.Sampling), trials, before, yardstick);

    /// <param name="game">The game.</param>
    /// <param name="options">What to try.</param>
    /// <param name="trials">Where it is played.</param>
    /// <param name="before">The game's efficiency, if that is known already.</param>
    public static async Task<Interventions> RunAsync(
        Game game, InterventionOptions options, Trials trials, Efficiency? before = null)
    {
        // A hard plan must leave time for the changes.
        var first = options.Sampling.Solve with { TimeLimit = options.Sampling.Solve.TimeLimit / 3 };
        before ??= await trials.RunAsync(game, new EfficiencyJob(options.Sampling with { Solve = first }));
        var tried = before?.WorstEquilibrium is { } worst
            ? await new Intervener(game, options, trials, before, worst).TryAllAsync()
            : [];
        var (status, reason) =
            before is null || trials.Limit is not null ? (EfficiencyStatus.Limit, trials.Limit?.Describe())
            : Array.Find(tried, one => one.Status == EfficiencyStatus.Failed) is { } failed
                ? (failed.Status, failed.Reason)
            : (before.Status, before.Reason);
        Intervention[] ranked = [.. tried.OrderByDescending(one => one.Welfare).ThenBy(one => one.By)];
        return new(status, before, ranked) { Reason = reason, Limit = trials.Limit ?? before?.Limit };
    }

    /// <summary>The deal comes last, since it alone can take as long as a general solver does.</summary>
    private async Task<Intervention[]> TryAllAsync()
    {
        bool Wants(InterventionKind kind) => options.By.Contains(kind);
        List<Func<Task<Intervention>>> changes = [];
        foreach (double share in Wants(InterventionKind.Fund) ? options.Shares.Distinct() : [])
            changes.Add(() => FundAsync(share));
        foreach (var (first, second) in Wants(InterventionKind.Merge) ? await PairsAsync() : [])
            changes.Add(() => MergeAsync(first, second));
        var played = await trials.AllAsync(changes, change => change());
        var transfer = Wants(InterventionKind.Transfer)
            ? await new TransferSearch(game, before.PooledPlan, trials, sampling).FindAsync()
            : null;
        Intervention?[] others =
        [
            transfer is var (changed, sample)
                ? Of(InterventionKind.Transfer, TransferSearch.Describe(game, changed), changed, sample, ValuesIn)
                : null,
            Wants(InterventionKind.Deal) ? await DealAsync() : null,
        ];
        return [.. played, .. others.OfType<Intervention>()];
    }

    private double[] ValuesIn(Result result) => ValuesIn(result.Agents);

    private double[] ValuesIn(IEnumerable<AgentResult> agents) =>
        [.. agents.Take(game.Agents.Length).Select(agent => agent.Value.GetValueOrDefault())];

    /// <summary>The paper's methods take one trip, which a joint agent has more of.</summary>
    private Task<Sample> SampleAsync(Game changed)
    {
        bool fits = changed.HasLonePaths || sampling.Solve.Method is not (Method.Regularized or Method.Paper);
        var solve = fits ? sampling.Solve : sampling.Solve with { Method = Method.Auto };
        return trials.SampleAsync(changed, sampling with { Solve = solve });
    }

    private async Task<Intervention> FundAsync(double share)
    {
        var changed = game.WithFund(share);
        return Of(
            InterventionKind.Fund, FormattableString.Invariant($"A fund of {share * 100:g6}% of each budget"), changed,
            await SampleAsync(changed), ValuesIn);
    }

    private async Task<Intervention> MergeAsync(int first, int second)
    {
        var changed = game.Merged(first, second);
        return Of(
            InterventionKind.Merge, $"Merge {game.Agents[first].Name} and {game.Agents[second].Name}", changed,
            await SampleAsync(changed), worst => ValuesIn(Measure(worst.ToProfile()).Agents));

        Certificate Measure(Profile merged) =>
            new ProfileChecker(game).Measure(new Profile(merged.Moves.Insert(second, Move.Empty)));
    }

    /// <summary>A pair's promise is what its joint best response to the yardstick would gain.</summary>
    private async Task<(int First, int Second)[]> PairsAsync()
    {
        var (now, planned) = (ValuesIn(yardstick), ValuesIn(before.OwnPlan));
        int[] agents = [.. Enumerable.Range(0, now.Length)
            .OrderByDescending(agent => Math.Abs(planned[agent] - now[agent])).Take(MostMerging).Order()];
        (int First, int Second)[] pairs =
            [.. from first in agents from second in agents where first < second select (first, second)];
        if (pairs.Length <= MostMergers)
            return pairs;
        double?[] gains = await trials.AllAsync(pairs, async pair =>
        {
            var job = new VerifyJob(
                game.MergedMoves(yardstick.ToProfile(), pair.First, pair.Second),
                new RunOptions { Engine = sampling.Solve.Engine, Gap = sampling.Solve.Gap });
            var joint = (await trials.RunAsync(game.Merged(pair.First, pair.Second), job))?.Agents[pair.First];
            return joint?.BestResponse - joint?.Value;
        });
        return [.. pairs.Zip(gains).OrderByDescending(pair => pair.Second).Take(MostMergers)
            .Select(pair => pair.First)];
    }

    private async Task<Intervention> DealAsync()
    {
        var deal = await trials.RunAsync(game, new DealJob(yardstick.ToProfile(), sampling.Solve));
        var (status, reason) = trials.Judge(deal);
        var standing = deal is { Status: Status.Optimal, Gap: null } ? Standing.Exact : Standing.Searched;
        var bare =
            new Intervention(InterventionKind.Deal, "A binding deal in which nobody loses", status, standing, game);
        return WithFigures(bare with { Reason = reason }, deal, ValuesIn);
    }

    private Intervention Of(
        InterventionKind by, string description, Game changed, Sample sample, Func<Result, double[]> valuesIn)
    {
        var standing = by == InterventionKind.Transfer ? Standing.Searched : Standing.Sampled;
        var bare = new Intervention(by, description, sample.Status, standing, changed) { Reason = sample.Reason };
        return WithFigures(bare, sample.Worst, valuesIn);
    }

    private Intervention WithFigures(Intervention bare, Result? result, Func<Result, double[]> valuesIn)
    {
        var (values, start) = (result is null ? null : valuesIn(result), yardstick.Welfare.GetValueOrDefault());

        // A planner who was cut short would understate the loss.
        bool isLoss = before.PooledPlan.Status == Status.Optimal
            && Precision.Regret(start, before.Planner) > sampling.Solve.Tolerance;
        return bare with
        {
            Result = result,
            Values = values,
            Recovered = isLoss ? (values?.Sum() - start) / (before.Planner - start) : null,
        };
    }
}
