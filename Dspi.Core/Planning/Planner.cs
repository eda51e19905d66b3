using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Responses;
using Dspi.Core.Runs;

namespace Dspi.Core.Planning;

/// <summary>Maximises welfare. The checker measures every plan, and says whether it is optimal.</summary>
internal sealed class Planner(Game game, RunOptions options, RunControl control)
{
    public const string PooledMethod = "pooled-planner";
    public const string OwnMethod = "own-budget-planner";

    private readonly AdversarySolvers solvers = AdversarySolvers.For(game);
    private readonly Reduction plain = Reduction.Of(game);
    private readonly double tolerance = Math.Max(options.Tolerance, options.Gap);

    /// <summary>The best plan found. Cancellation and solver failures end in a result, not an exception.</summary>
    /// <param name="budgets">What the planner may spend.</param>
    /// <param name="known">A profile within the agents' own budgets, which the plan will be no worse than.</param>
    /// <param name="cancellation">The control's token, or one that comes sooner.</param>
    public Result Plan(PlanBudgets budgets, Profile? known, CancellationToken cancellation)
    {
        string method = budgets == PlanBudgets.Pooled ? PooledMethod : OwnMethod;
        control.Report(new RunProgress(method, 0, null));
        var (pool, start) = (new BudgetPool(plain.Game, budgets), known ?? Profile.Zero(game));
        var check = new PlanCheck(game, budgets == PlanBudgets.Pooled, start);
        string reason = "the solver's plan and its bound do not meet within the tolerance";
        try
        {
            if (!game.Rules.IsConcave)
                Search(method, pool, start, check, cancellation);
            else
                SolveConcave(pool, check, cancellation);
        }
        catch (Exception failure) when (failure is SolverException or OperationCanceledException)
        {
            reason = failure.Message;
        }

        LimitKind? limit = cancellation.IsCancellationRequested ? control.Limit : null;
        return Conclude(check, method, tolerance, limit, reason) with { Gap = options.StatedGap };
    }

    /// <summary>The checker's verdict on a plan. One that is not optimal has the limit, or else the reason.</summary>
    public static Result Conclude(PlanCheck check, string method, double tolerance, LimitKind? limit, string reason)
    {
        var result = check.ToResult(method, tolerance, limit is null ? Status.Failed : Status.Limit);
        return result.Status switch
        {
            Status.Limit => result with { Limit = limit },
            Status.Failed => result with { Reason = result.Reason ?? reason },
            _ => result,
        };
    }

    private void SolveConcave(BudgetPool pool, PlanCheck check, CancellationToken cancellation)
    {
        check.TakeEvidence(null);
        var planners = solvers.ContinuousPlanners(plain.Game, pool.Buyers, options.Engine, cancellation);
        for (int next = 0; next < planners.Count && !check.IsOptimal(tolerance); next++)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                if (planners[next]() is not { } candidate)
                    continue;
                check.TakeEvidence(plain.Restate(candidate.Witness));
                check.Offer(pool.Allocate(candidate.Purchases));
            }
            catch (SolverException) when (next < planners.Count - 1)
            {
                // The next solver gets its turn.
            }
        }
    }

    private void Search(
        string method, BudgetPool pool, Profile start, PlanCheck check, CancellationToken cancellation)
    {
        var problem = InterdictionProblem.OfWelfare(plain.Game, pool.Buyers);
        var accuracy = new Accuracy(game.IsDiscrete
            ? Math.Max(options.Gap, Math.Min(options.Tolerance, Precision.Gain))
            : tolerance);
        problem.Offer(pool.Aggregate(start));
        problem.Changed = () => control.Report(new(method, 0, null, Precision.Regret(problem.Value, problem.Bound)));
        try
        {
            solvers.Maximize(problem, options.Engine, accuracy, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // However soon it was stopped, there is time for a good plan and a first bound.
            solvers.Maximize(
                problem, options.Engine, accuracy with { Effort = Accuracy.FirstEffort }, control.GraceToken);
        }
        finally
        {
            // A search that was cut short may not yet know that no adversary goes farther than it would give up at.
            check.TakeBound(Math.Min(
                problem.Bound, game.Agents.Sum(agent => agent.GiveUpLength ?? double.PositiveInfinity)));
            check.Offer(pool.Allocate(problem.Trimmed(control.GraceToken).Moves));
        }
    }
}
