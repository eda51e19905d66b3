using Dspi.Core;
using Dspi.Core.Certificates;
using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Responses;
using Dspi.Core.Responses.ShortestPath.Interior;
using Dspi.Core.Responses.ShortestPath.Multicommodity;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Formats;
using Dspi.Tests.Discrete;
using Dspi.Tests.Support;

namespace Dspi.Tests.Planning;

public class PlannerTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("ladder-2", 1.33333333, true)]
    [InlineData("siouxfalls-4", 82.2360505, true)]
    [InlineData("massachusetts-8", 14.2434454, true)]
    [InlineData("friedrichshain-6", 1126.87879, true)]
    [InlineData("anaheim-10", 573.003028, false)]
    [InlineData("winnipeg-12", 442.430535, false)]
    [InlineData("chicago-sketch-20", 2870.88333, false)]
    [InlineData("no-pure-equilibrium", 8.5, true)]
    [InlineData("ladder-2-discrete", 2, true)]
    [InlineData("siouxfalls-4-discrete", 93, true)]
    [InlineData("anaheim-6-discrete", 126.496156, false)]
    public void ThePooledPlanHasTheReferenceValue(string name, double expected, bool onBothEngines)
    {
        var game = GameFile.Load(Needs.Shared($"games/{name}.json"));
        foreach (var engine in onBothEngines ? Enum.GetValues<Engine>() : [Engine.Native])
            Assert.Equal(expected, Optimum(game, PlanBudgets.Pooled, engine), 1e-6 * expected);
    }

    [Theory]
    [InlineData("austin-10")]
    [InlineData("chicago-regional-20")]
    [InlineData("sydney-20")]
    public void TheLargeRoadGamesArePlanned(string name)
    {
        var plan = GameSolver.Plan(GameFile.Load(Needs.Shared($"games/{name}.json")), null, Token);
        Assert.Equal(Status.Optimal, plan.Status);
    }

    [Fact]
    public void TheSimplexMeetsItsBoundWithNoFallback() => TinyGames.Sample(4000, Continuous, (game, _) =>
    {
        foreach (var budgets in Enum.GetValues<PlanBudgets>())
        {
            var pool = new BudgetPool(game, budgets);
            var candidate = PathPlanner.Solve(game, pool.Buyers, double.PositiveInfinity, default);
            var (plan, checker) = (pool.Allocate(candidate.Purchases), new Checker(game.Network, game.Rules));
            double welfare =
                game.Agents.Select(
                    (agent, player) => checker.Measure(agent, player, new ProfileMoves(plan)).Value.Value).Sum();
            Assert.True(new PlanCheck(game, budgets == PlanBudgets.Pooled, plan).IsAffordable(plan));
            Assert.Equal(
                MulticommodityBound.Of(game, ((MulticommodityFlow)candidate.Witness).Flows,
                    budgets == PlanBudgets.Pooled), welfare, 1e-9 * welfare);
        }
    });

    [Fact]
    public void TheInteriorPointMethodMeetsItsBoundWithNoFallback() =>
        TinyGames.Sample(400, Continuous, (game, _) => AssertInteriorIsOptimal(game));

    [Fact]
    public void SoItDoesWhereThePlanDrivesAdversariesOutOfTheirFirstCorridors() =>
        AssertInteriorIsOptimal(new GridRecipe(18, 8, 60).Generate(1));

    [Fact]
    public void ASimplexThatRunsOutOfWorkStillHasABound()
    {
        var game = new GridRecipe(12, 6, 60).Generate(1);
        var check = Check(game, PlanBudgets.Pooled, buyers => PathPlanner.Solve(game, buyers, 1e4, Token));
        var cutShort = check.ToResult("simplex", 1e-6, Status.Limit);
        Assert.Equal(Status.Limit, cutShort.Status);
        Assert.InRange(Optimum(game, PlanBudgets.Pooled, Engine.Native), cutShort.Welfare.Value, cutShort.Bound.Value);
    }

    [Fact]
    public void BothEnginesAgreeOnContinuousPlans() => TinyGames.Sample(400, Continuous, (game, seed) =>
    {
        var budgets = seed / 4 % 2 == 0 ? PlanBudgets.Pooled : PlanBudgets.Own;
        double native = Optimum(game, budgets, Engine.Native);
        Assert.Equal(Optimum(game, budgets, Engine.OrTools), native, 1e-6 * native);
    });

    [Fact]
    public void PlansAreOptimalWhenTheNumbersSpanManyPowersOfTen() => TinyGames.Sample(
        1000,
        seed =>
        {
            var random = new SeededRandom(seed);
            double lengths = Math.Pow(10, random.Next(19) - 9), costs = Math.Pow(10, random.Next(19) - 9);
            return DiscreteGames.Altered(
                Continuous(seed), length => length * lengths * Math.Pow(10, random.Next(7)), _ => 0, cost =>
                    cost * costs * Math.Pow(10, random.Next(7)));
        },
        (game, _) =>
            Assert.True(Optimum(game, PlanBudgets.Own, Engine.Native) <= Optimum(
                game, PlanBudgets.Pooled, Engine.Native) * (1 + 1e-6)));

    [Theory]
    [InlineData(Engine.Native, 250)]
    [InlineData(Engine.OrTools, 100)]
    public void DiscretePlansAreThoseOfBruteForce(Engine engine, int games) =>
        TinyGames.ForAll(games, seed => DiscreteGames.Mixed(seed, arcs: 4), (game, _) =>
        {
            var truth = new BruteForce(game);
            Assert.Equal(truth.PooledPlan(), Optimum(game, PlanBudgets.Pooled, engine), 1e-6 * truth.PooledPlan());
            Assert.Equal(truth.OwnPlan(), Optimum(game, PlanBudgets.Own, engine), 1e-6 * truth.OwnPlan());
        });

    [Fact]
    public void DiscreteBudgetsAtOnePriceDoNotAddUpToMoreArcsThanTheAgentsCanBuy()
    {
        var builder = new NetworkBuilder();
        for (int node = 0; node < 4; node++)
            builder.AddArc($"{node}", $"{node + 1}", 0, 1);
        var network = builder.Build();
        var game = new Game(network, [new Agent(network, "a", "0", "4", 1.5), new Agent(network, "b", "0", "4", 1.5)],
            InterdictionKind.Discrete);
        Assert.Equal(
            (4, 6), (Optimum(game, PlanBudgets.Own, Engine.Native), Optimum(game, PlanBudgets.Pooled, Engine.Native)));
    }

    [Theory]
    [InlineData(InterdictionKind.Continuous, 1000)]
    [InlineData(InterdictionKind.Discrete, 200)]
    public void WithACommonSourceAndTargetTheOwnBudgetPlanIsAnEquilibrium(InterdictionKind kind, int games) =>
        TinyGames.ForAll(games, new TiedRecipe(6, 10, 4, CommonEnds: true) { Interdiction = kind }.Generate,
            (game, _) =>
            Assert.True(GameSolver.Verify(game, GameSolver.Plan(game, new PlanOptions { Budgets = PlanBudgets.Own })
                .ToProfile()).IsEquilibrium));

    [Theory]
    [InlineData(InterdictionKind.Continuous, Engine.Native)]
    [InlineData(InterdictionKind.Continuous, Engine.OrTools)]
    [InlineData(InterdictionKind.Discrete, Engine.Native)]
    public void AnInterruptedPlanSaysSoAndKeepsATrueBound(InterdictionKind kind, Engine engine)
    {
        // An interrupted discrete plan still gets a short search, which must not be enough.
        var game = new GridRecipe(kind == InterdictionKind.Discrete ? 7 : 4, 3, 6) { Interdiction = kind }.Generate(1);
        var plan = GameSolver.Plan(game, new PlanOptions { Engine = engine }, new CancellationToken(canceled: true));
        Assert.Equal((Status.Limit, LimitKind.Interrupted), (plan.Status, plan.Limit));
        Assert.InRange(Optimum(game, PlanBudgets.Pooled, engine), plan.Welfare.Value, plan.Bound.Value);
    }

    private static void AssertInteriorIsOptimal(Game game) => Assert.All(Enum.GetValues<PlanBudgets>(), budgets =>
    {
        var check = Check(game, budgets, buyers => new InteriorPlanner(game, buyers, Token).Solve());
        var plan = check.ToResult("interior", 1e-6, Status.Failed);
        Assert.True(plan.Status == Status.Optimal, $"{budgets}: {plan.Welfare} under {plan.Bound}");
    });

    private static PlanCheck Check(
        Game game, PlanBudgets budgets, Func<ImmutableArray<BudgetConstraint>, PlanCandidate> solve)
    {
        var pool = new BudgetPool(game, budgets);
        var candidate = solve(pool.Buyers);
        var check = new PlanCheck(game, budgets == PlanBudgets.Pooled, Profile.Zero(game));
        check.TakeEvidence(null);
        check.TakeEvidence(candidate.Witness);
        check.Offer(pool.Allocate(candidate.Purchases));
        return check;
    }

    private static Game Continuous(long seed) => (seed % 16) switch
    {
        0 => new RandomRecipe(12, 4, 0.4).Generate(seed),
        1 => new GridRecipe(5, 4, 30).Generate(seed),
        2 => new LadderRecipe(2 + (int)(seed / 16 % 12), seed / 256 % 4).Generate(seed),
        _ => new TiedRecipe(9, 25, 5).Generate(seed),
    };

    private static double Optimum(Game game, PlanBudgets budgets, Engine engine)
    {
        var plan = GameSolver.Plan(game, new PlanOptions { Budgets = budgets, Engine = engine }, Token);
        Assert.True(plan.Status == Status.Optimal, $"{plan.Reason}: {plan.Welfare} under {plan.Bound}");
        Assert.InRange(plan.Bound.Value, plan.Welfare.Value, plan.Welfare.Value * (1 + 1.001e-6));
        return plan.Welfare.Value;
    }
}
