using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Planning;

/// <summary>
/// The planners of a game with types, who see the types before they buy. They have a plan for each combination, so a
/// result has the expected welfare, bound and values, and no moves.
/// </summary>
internal static class InformedPlanner
{
    /// <summary>The expected plans with own budgets, and with pooled ones.</summary>
    /// <param name="game">The game.</param>
    /// <param name="known">A profile that no plan will be worse than.</param>
    /// <param name="options">The settings.</param>
    /// <param name="control">What stops it.</param>
    /// <param name="share">The token of the next plan, when this many are left with it.</param>
    public static (Result Own, Result Pooled) Plan(
        Game game, Profile? known, RunOptions options, RunControl control, Func<int, CancellationToken> share)
    {
        var draws = game.Rules.Types?.Facing(-1) ?? [(1, [])];
        var (own, pooled) = (new List<(double, Result)>(), new List<(double, Result)>());
        foreach (var (probability, drawn) in draws)
        {
            int[] players = [.. Enumerable.Range(0, game.Players.Length)
                .Where(player => drawn.Contains(player) || game.Rules.Types?.LayerOf(player) is null or 0)];
            var planner = new Planner(
                game.RestatedOn(game.Network, [.. players.Select(player => game.Players[player])]), options, control);
            var start = known is null ? null : new Profile(players.Select(player => known.Moves[player]));
            var plan = planner.Plan(PlanBudgets.Own, start, share(2 * (draws.Length - own.Count)));
            own.Add((probability, plan));
            pooled.Add((probability,
                planner.Plan(PlanBudgets.Pooled, plan.ToProfile(), share((2 * (draws.Length - own.Count)) + 1))));
        }

        return (Expected(game, own), Expected(game, pooled));
    }

    /// <summary>It is optimal only if every plan is, and else has the status of the first that is not.</summary>
    private static Result Expected(Game game, List<(double Probability, Result Plan)> plans)
    {
        var weakest = plans.Select(draw => draw.Plan)
            .MinBy(plan => plan.Status switch { Status.Failed => 0, Status.Optimal => 2, _ => 1 })!;
        return weakest with
        {
            Welfare = Mean(plan => plan.Welfare),
            Bound = Mean(plan => plan.Bound),
            Agents = [.. game.Agents.Select((agent, position) => new AgentResult
            {
                Name = agent.Name,
                Move = Move.Empty,
                Baseline = Mean(plan => plan.Agents[position].Baseline),
                Value = Mean(plan => plan.Agents[position].Value),
                Spent = Mean(plan => plan.Agents[position].Spent),
            })],
        };

        double? Mean(Func<Result, double?> figure) => plans.Sum(draw => draw.Probability * figure(draw.Plan));
    }
}
