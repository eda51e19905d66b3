using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Planning;

/// <summary>What a planner may spend.</summary>
public enum PlanBudgets
{
    /// <summary>The sum of all budgets, on each arc at the price of the agent for whom it is cheapest.</summary>
    Pooled,

    /// <summary>Each agent's own budget, at that agent's prices.</summary>
    Own,
}

/// <summary>Which plan to find. A plan is optimal when its welfare is within the tolerance of its bound.</summary>
public sealed record PlanOptions : RunOptions
{
    /// <summary>What the planner may spend.</summary>
    public PlanBudgets Budgets { get; init; } = PlanBudgets.Pooled;

    internal override void Check(Game game)
    {
        base.Check(game);
        game.RequireOpenAgents("a planner");
        game.RequireKnownTypes(
            null, "a planner who sees them has a plan for each combination; efficiency gives their expected welfare");
    }
}
