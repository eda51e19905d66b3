using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Responses.ShortestPath;
using Dspi.Core.Runs;

namespace Dspi.Core.Selection.ShortestPath;

/// <summary>What holds for one agent of a continuous game in every equilibrium.</summary>
/// <param name="Floor">Its best response when nobody else acts.</param>
/// <param name="Ceiling">Its value if a planner spent all budgets on it alone.</param>
/// <param name="Corridor">The arcs on a path that is no longer than the ceiling.</param>
/// <param name="CanBeCapped">Whether it cannot touch some such path, and so may have budget to waste.</param>
internal sealed record ValueRange(double Floor, double Ceiling, int[] Corridor, bool CanBeCapped)
{
    /// <summary>Relative: keeps the ceiling above the truth in spite of rounding.</summary>
    private const double Slack = 1e-9;

    public static ValueRange[] Of(Game game, CancellationToken cancellation)
    {
        var pool = new BudgetPool(game, PlanBudgets.Pooled).Buyers[0];
        return [.. game.Agents.Select(agent =>
        {
            double ceiling =
                BestResponse(agent.With(pool.Budget, pool.Costs)) * (1 + Slack);
            double[] through = ViewOf(agent).ShortestThrough();
            double[] untouched = [.. game.Network.Lengths.Zip(agent.Costs, (length, cost) =>
                double.IsFinite(cost) ? double.PositiveInfinity : length)];
            return new ValueRange(
                BestResponse(agent),
                ceiling,
                [.. Enumerable.Range(0, through.Length).Where(arc => through[arc] <= ceiling)],
                PathSearch.DistancesFrom(game.Network, agent.Source, untouched)[agent.Target] <= ceiling);
        })];

        PathView ViewOf(Agent agent) => new(game.Network, game.Interdiction, agent);

        double BestResponse(Agent agent)
        {
            using var responder = ViewOf(agent).CreateResponder(Engine.Native);
            return responder.Respond(cancellation);
        }
    }
}
