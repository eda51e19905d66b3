using Dspi.Core.Certificates;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Responses;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;

namespace Dspi.Core.Selection;

/// <summary>
/// Finds the best or the worst equilibrium, or any, or proves that there is none. In a discrete game the native engine
/// walks the <see cref="HoldingTree"/>, and the other solves the <see cref="RegretMaster"/>, unless the numbers span
/// more than its solver can tell apart. A continuous game goes to the <see cref="ConditionsMip"/>.
/// </summary>
internal sealed class ExactSearch(Table table, RunOptions options, RunControl control)
{
    public const string Method = "exact-search";
    public const string TooDeep = "the profiles of this game are too large for the exact search";
    public const string Refused = "the checker refuses a profile in which no agent could find a gain";

    /// <summary>A tree this small ends sooner than the sampling and planning that would shorten it.</summary>
    private const long SmallTree = 20_000;

    /// <summary>
    /// The random profiles that rounds are played from, for a good equilibrium to measure others against.
    /// </summary>
    private const int Samples = 20;

    private readonly Game game = table.Game;

    /// <summary>The plan with own budgets, if it is at hand. No equilibrium is better.</summary>
    public Result? OwnPlan { get; init; }

    /// <summary>
    /// Carries on from an earlier result. Cancellation and solver failures end in a result, not an exception.
    /// </summary>
    /// <param name="extreme">Which end is wanted; null if any equilibrium will do.</param>
    /// <param name="earlier">What the rounds came to. If it is an equilibrium, the answer is no less extreme.</param>
    /// <param name="cancellation">The control's token, or one that comes sooner.</param>
    public async Task<Result> FindAsync(Extreme? extreme, Result earlier, CancellationToken cancellation)
    {
        if (earlier.Status == Status.NoEquilibrium)
            return earlier;
        control.Report(new RunProgress(Method, earlier.Rounds, null));
        double gap = game.IsDiscrete ? Precision.Gain : Math.Max(options.Tolerance, Scale.Resolution);
        var findings = new Findings(table, extreme, options.Tolerance, gap)
        {
            Equilibrium = earlier.Status == Status.Equilibrium ? new Certificate(earlier.Agents, null) : null,
        };
        try
        {
            await (game.IsDiscrete ? SearchDiscreteAsync(findings, cancellation) : SearchContinuousAsync(
                findings, cancellation));
            return ResultOf(findings, earlier, Status.NoEquilibrium) with
            {
                Proved = extreme is not null || findings.Equilibrium is null ? true : null,
                Reason = findings.Equilibrium is null
                    ? "proved by exact search: in every profile some agent can gain"
                    : null,
            };
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return ResultOf(findings, earlier, Status.Limit) with { Limit = control.Limit };
        }
        catch (SolverException failure)
        {
            return ResultOf(findings, earlier, Status.Failed) with { Reason = failure.Message };
        }
    }

    private static Result ResultOf(Findings findings, Result earlier, Status otherwise)
    {
        var result = earlier.ContinuedBy(findings.Equilibrium?.ToResult(Method, otherwise)
            ?? earlier with { Status = otherwise, Method = Method, Limit = null, Reason = null });
        if (findings.Extreme is null || result.Status == Status.NoEquilibrium)
            return result;
        double bound = findings.IsSettled ? result.Welfare.GetValueOrDefault() : findings.Bound;
        return result with { Bound = bound, Proved = findings.IsSettled };
    }

    private async Task SearchDiscreteAsync(Findings findings, CancellationToken cancellation)
    {
        var master = new RegretMaster(table, findings);
        bool suitsSolver = Scale.CanResolve(game.Network, master.Ceiling);
        bool walksTree = options.Engine == Engine.Native || !suitsSolver;
        if (findings.Extreme == Extreme.Best)
            findings.Tighten(suitsSolver ? Math.Min(master.Ceiling, OwnPlan?.Bound ?? master.Ceiling) : master.Ceiling);
        if (walksTree && !findings.IsSettled)
            await HoldingTree.SearchAsync(game, findings, SmallTree, cancellation);
        if (walksTree)
            await SampleAsync(findings, cancellation);
        if (walksTree && suitsSolver)
            await StartFromPlanAsync(findings, cancellation);
        if (findings.IsSettled)
            return;
        await (walksTree
            ? HoldingTree.SearchAsync(game, findings, long.MaxValue, cancellation)
            : master.SearchAsync(cancellation));
    }

    private async Task SearchContinuousAsync(Findings findings, CancellationToken cancellation)
    {
        await StartFromPlanAsync(findings, cancellation);
        await SampleAsync(findings, cancellation);
        if (!findings.IsSettled)
            await ConditionsMip.SearchAsync(game, findings, cancellation);
    }

    private async Task SampleAsync(Findings findings, CancellationToken cancellation)
    {
        var random = new SeededRandom(options.Seed);
        for (int sample = 0; sample < Samples && !findings.IsSettled; sample++)
        {
            var start = sample % 2 == 0 ? Profile.Zero(game) : RandomProfiles.Draw(game, random);
            await findings.SettleAsync(start, random.Permutation(game.Agents.Length), cancellation);
        }
    }

    /// <summary>The plan with own budgets bounds every equilibrium, and the best one is often near it.</summary>
    private async Task StartFromPlanAsync(Findings findings, CancellationToken cancellation)
    {
        if (findings.Extreme != Extreme.Best || findings.IsSettled)
            return;
        var known = findings.Equilibrium is { } held ? new Profile(held.Agents.Select(agent => agent.Move)) : null;
        var plan = OwnPlan ?? new Planner(table, options, control).Plan(PlanBudgets.Own, known, cancellation);
        findings.Tighten(plan.Bound ?? double.PositiveInfinity);
        await findings.SettleAsync(plan.ToProfile(), null, cancellation);
    }
}
