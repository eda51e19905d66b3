using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Tests.Discrete;
using Dspi.Tests.Support;

namespace Dspi.Tests.Planning;

public class EfficiencyTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(2, 4.0 / 3, 4.0 / 3, 4.0 / 3)]
    [InlineData(3, 2.083333, 2.25, 2.25)]
    [InlineData(4, 2.895833, 3.428571, 4)]
    public void TheLadderHasItsKnownExtremes(int agents, double worst, double best, double planner)
    {
        var efficiency = GameSolver.MeasureEfficiency(
            new LadderRecipe(agents).Generate(1), new EfficiencyOptions { Exact = true }, Token);
        Assert.True(efficiency.Exact, efficiency.Reason);
        Assert.Equal([worst, best, planner], [efficiency.Worst.Value, efficiency.Best.Value, efficiency.Planner],
            (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Equal(planner / worst, efficiency.PriceOfAnarchy.Value, 1e-5);
    }

    [Theory]
    [InlineData(InterdictionKind.Continuous, 600)]
    [InlineData(InterdictionKind.Discrete, 200)]
    public void NoEquilibriumBeatsTheOwnBudgetPlanNorThatThePooledOne(InterdictionKind kind, int games) =>
        TinyGames.ForAll(games, new TiedRecipe(6, 10, 4) { Interdiction = kind }.Generate, (game, seed) =>
        {
            // Each plan is found afresh here, since a measurement of efficiency starts it from the best equilibrium.
            var equilibrium =
                GameSolver.Solve(game, new SolveOptions { Start = RandomProfiles.Draw(game, new SeededRandom(seed)) });
            double own = GameSolver.Plan(game, new PlanOptions { Budgets = PlanBudgets.Own }).Welfare.Value;
            Assert.True(equilibrium.Welfare <= own * (1 + 1e-6));
            Assert.True(own <= GameSolver.Plan(game).Welfare * (1 + 1e-6));
        });

    [Fact]
    public void EverySampledEquilibriumLiesBetweenTheExactExtremes()
    {
        int spread = 0;
        TinyGames.ForAll(400, new TiedRecipe(4, 4, 3).Generate, (game, seed) =>
        {
            var tight = new SolveOptions { Tolerance = 1e-9 };
            var (worst, best) = (GameSolver.Solve(game, tight with { Select = Extreme.Worst }),
                GameSolver.Solve(game, tight with { Select = Extreme.Best }));
            var sample = GameSolver.MeasureEfficiency(
                game, new EfficiencyOptions { Starts = 30, Solve = tight with { Seed = seed } });
            Assert.True(worst.Proved == true && best.Proved == true, worst.Reason ?? best.Reason);
            Assert.True(sample.Worst >= worst.Welfare * (1 - 2e-6), $"{sample.Worst} is below {worst.Welfare}");
            Assert.True(sample.Best <= best.Welfare * (1 + 2e-6), $"{sample.Best} is above {best.Welfare}");
            spread += worst.Welfare < 0.999 * best.Welfare ? 1 : 0;
        });
        Assert.True(spread > 40, $"only {spread} games have equilibria of different welfare");
    }

    [Fact]
    public void AnAgentWhoIsCappedMaySpendItsBudgetOnAnotherAgentsPath()
    {
        var builder = new NetworkBuilder();
        builder.AddArc("s", "t", 1);
        builder.AddArc("u", "v", 1);
        var network = builder.Build();
        var game = new Game(network, [new Agent(network, "capped", "s", "t", 5, [double.PositiveInfinity, 1]),
            new Agent(network, "poor", "u", "v", 0)]);
        var efficiency = GameSolver.MeasureEfficiency(
            game, new EfficiencyOptions { Exact = true, StartFrom = StartingProfiles.Zero }, Token);
        Assert.Equal((2, 7, true), (efficiency.Worst, efficiency.Best, efficiency.Exact));
    }

    [Fact]
    public void TheLossIsTheProductOfItsTwoParts()
    {
        var efficiency = GameSolver.MeasureEfficiency(new RandomRecipe(10, 3, 0.5).Generate(1), null, Token);
        Assert.Equal((EfficiencyStatus.Measured, 10, 10, false),
            (efficiency.Status, efficiency.Starts, efficiency.Certified, efficiency.Exact));
        Assert.True(efficiency is { CoordinationLoss: > 1, PoolingLoss: > 1, WorstInterval: null });
        Assert.Equal(efficiency.PriceOfAnarchy.Value, efficiency.CoordinationLoss.Value * efficiency.PoolingLoss,
            1e-12);
    }

    [Theory]
    [InlineData(2, double.PositiveInfinity)]
    [InlineData(1, 1)]
    public void ZeroOverZeroIsOneAndAnythingElseOverZeroIsInfinite(int agents, double expected)
    {
        var game = DiscreteGames.Of(new LadderRecipe(agents, 0), 1);
        Assert.Equal(
            expected, GameSolver.MeasureEfficiency(game, new EfficiencyOptions { Exact = true }, Token).PriceOfAnarchy);
    }

    [Theory]
    [InlineData(Method.Auto, false, EfficiencyStatus.NoEquilibrium)]
    [InlineData(Method.GaussSeidel, false, EfficiencyStatus.NoneFound)]
    [InlineData(Method.GaussSeidel, true, EfficiencyStatus.NoEquilibrium)]
    public void NoneExistsAndNoneFoundAreDifferentAnswers(Method method, bool exact, EfficiencyStatus expected)
    {
        var options = new EfficiencyOptions { Exact = exact, Solve = new SolveOptions { Method = method } };
        var efficiency = GameSolver.MeasureEfficiency(DiscreteGames.ExampleOne, options, Token);
        Assert.Equal((expected, 8.5, null), (efficiency.Status, efficiency.Planner, efficiency.PriceOfAnarchy));
        Assert.NotNull(efficiency.Reason);
    }

    [Fact]
    public void UnderALimitTheExtremesAreIntervals()
    {
        var options = new EfficiencyOptions
        {
            Exact = true,
            Starts = 2,
            Solve = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(3) }
        };
        var efficiency = GameSolver.MeasureEfficiency(new LadderRecipe(12).Generate(1), options, Token);
        Assert.Equal(
            (EfficiencyStatus.Limit, LimitKind.Time, false), (efficiency.Status, efficiency.Limit, efficiency.Exact));
        Assert.True(efficiency.WorstInterval.Low < efficiency.WorstInterval.High);
        Assert.Equal(efficiency.PriceOfAnarchy, efficiency.PriceOfAnarchyInterval.Low);
    }
}
