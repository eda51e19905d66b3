using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses;
using Dspi.Core.Responses.Benders;
using Dspi.Core.Responses.Flows;
using Dspi.Core.Sampling;
using Dspi.Tests.Support;

namespace Dspi.Tests.Flows;

public class PriceSearchTests
{
    /// <summary>The search is called directly, since a responder would hide its failure behind the master.</summary>
    [Fact]
    public void KeptWarmOverBudgetsItFindsWhatTheLinearProgramFinds() => TinyGames.ForAll(
        60, seed => new GridRecipe(7, 1, 1) { Adversary = AdversaryKind.MinCostFlow }.Generate(seed), (game, seed) =>
        {
            var (agent, random) = (game.Agents[0], new SeededRandom(seed));
            var flows = (FlowSubproblems)((BendersView)AgentView.Of(game, agent)).Decompose(_ => true);
            var budgeted = new BudgetedFlow(flows, site => agent.Costs[site]);
            for (int site = 0; site < agent.Costs.Length; site++)
                budgeted.Set(site, 0, 500);
            budgeted.PriceUnmet(500);
            for (int turn = 0; turn < 4; turn++)
            {
                double budget = random.Uniform(0, 200);
                var view = (BendersView)AgentView.Of(game, agent.With(budget, agent.Costs));
                using var program = new CompactResponder(view, LinearProgram.Glop);
                double best = program.Respond(default);
                Assert.Equal(best, budgeted.Search.Run(budget, double.NegativeInfinity, default), 1e-9 * best);
                ArcAmount[] move = [.. budgeted.Search.Purchases.Select(one => new ArcAmount(one.Edge, one.Added))];
                Assert.Equal(best, view.ValueOf(move), 1e-9 * best);
                Assert.InRange(Move.CostOf(move, agent.Costs), 0, budget * (1 + 1e-9));
            }
        });
}
