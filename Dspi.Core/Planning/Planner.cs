using Dspi.Core.Certificates;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Planning;

/// <summary>Maximises welfare. The checker measures every plan, and only its distance from a bound makes it optimal.</summary>
internal sealed class Planner(Table table, RunOptions options, RunControl control)
{
    private readonly Game game = table.Game;

    /// <summary>The best plan found. Cancellation and solver failures end in a result, not an exception.</summary>
    /// <param name="budgets">What the planner may spend.</param>
    /// <param name="known">A profile within the agents' own budgets, which the plan will be no worse than.</param>
    /// <param name="cancellation">The control's token, or one that comes sooner.</param>
    public Result Plan(PlanBudgets budgets, Profile? known, CancellationToken cancellation)
    {
        bool pooled = budgets == PlanBudgets.Pooled;
        string method = pooled ? "pooled-planner" : "own-budget-planner";
        control.Report(new RunProgress(method, 0, null));
        var purse = new Purse(game, budgets);
        var best = table.Measure(known ?? Profile.Zero(game));
        double bound = PlanCheck.Bound(game, [.. best.Agents.Select(OnItsPath)], pooled);
        string reason = "the solver's plan and its bound do not meet within the tolerance";
        try
        {
            using var planner = new CompactPlanner(game, purse.Buyers);
            if (planner.Solve(cancellation) is { } draft)
                Take(purse.Deal(draft.Purchases), PlanCheck.Bound(game, draft.Flows, pooled));
        }
        catch (SolverException failure)
        {
            reason = failure.Message;
        }

        var result = best.ToResult(method, Status.Optimal) with { Bound = Math.Max(bound, best.Welfare.GetValueOrDefault()) };
        return IsOptimal() ? result
            : cancellation.IsCancellationRequested ? result with { Status = Status.Limit, Limit = control.Limit }
            : result with { Status = Status.Failed, Reason = reason };

        bool IsOptimal() => double.IsFinite(bound) && Precision.Regret(best.Welfare.GetValueOrDefault(), bound) <= options.Tolerance;

        void Take(Profile plan, double itsBound)
        {
            bound = Math.Min(bound, itsBound);
            if (PlanCheck.IsAffordable(game, plan, pooled) && table.Measure(plan) is var measured && measured.Welfare > best.Welfare)
                best = measured;
        }
    }

    private static ImmutableArray<WeightedPath> OnItsPath(AgentResult agent) => [new WeightedPath([.. agent.Path ?? []], 1)];
}
