using Dspi.Core;
using Dspi.Core.Certificates;
using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Tests.Discrete;
using Dspi.Tests.Support;

namespace Dspi.Tests.Certificates;

/// <summary>The checker on its own, with no solver's witness to hand it the better move.</summary>
public class RoundingTests
{
    private static readonly CancellationToken Never = CancellationToken.None;

    [Fact]
    public async Task AMixThatForgoesASmallGainIsRefuted()
    {
        var run = await Tool.Run("verify", Saved("small-gain"), Saved("small-gain-mix"), "--json", "--direct");
        Assert.Equal((1, "refuted"), (run.Code, run.Json.GetProperty("status").GetString()));
        Assert.Equal(10000000089.9991, run.Json.GetProperty("deviation").GetProperty("value").GetDouble(), 1e-5);
    }

    [Theory]
    [InlineData("native")]
    [InlineData("ortools")]
    public async Task NumbersThatUnderflowAreNeverCertified(string engine)
    {
        var run = await Tool.Run(
            "verify", Saved("subnormal"), Saved("subnormal-idle"), "--json", "--direct", "--engine", engine);
        Assert.Equal((1, false), (run.Code, run.Json.GetProperty("equilibrium").GetBoolean()));
    }

    [Fact]
    public void TheProgramNeverRefusesAMoveThatGains() => TinyGames.Sample(600, NearlyWhole, (game, seed) =>
    {
        var (truth, agent, network) = (new BruteForce(game), game.Agents[0], game.Network);
        double best = truth.BestResponse(0, 0);
        var program = new GainProgram(network, agent, [new LengthScenario(1, [.. network.Lengths])]);
        program.AddPath([.. Enumerable.Range(0, network.ArcCount)]);

        // The highest value on which the best move still gains.
        Assert.NotNull(program.FindGain(best * (1 - 1.001e-9), Never));
    });

    [Fact]
    public void TheCheckerFindsEverySmallGainAlone() => TinyGames.Sample(600, NearlyWhole, (game, seed) =>
    {
        var (truth, profile) = (new BruteForce(game), RandomProfiles.Draw(game, new SeededRandom(seed)));
        var verdict = new Checker(game.Network, game.Rules)
            .Check(game.Agents[0], 0, new ProfileMoves(profile), new PathWitness(Move.Empty, []), 0, Never);
        Assert.Equal(truth.IsEquilibrium([BruteForce.SetOf(profile.Moves)]), verdict.Result.Content);
    });

    [Theory]
    [InlineData(5e-324, 1e-323, 1e-140)]
    [InlineData(1e-300, 1e-300, 1e-140)]
    [InlineData(0, 1e-200, 1e-149)]
    public void TinyWeightsAndLengthsDoNotLowerAFlowBound(double length, double budget, double weight)
    {
        var builder = new NetworkBuilder();
        builder.AddArc("s", "t", length);
        var network = builder.Build();
        var agent = new Agent(network, "one", "s", "t", budget);
        double bound = new FlowBound(network).Of(agent, [length], [new([0], weight)]);
        Assert.True(bound >= (length + budget) * (1 - 1e-15), $"{bound}");
    }

    [Fact]
    public void ASpendingThatUnderflowsIsStillPastABudgetOfNothing()
    {
        var builder = new NetworkBuilder();
        builder.AddArc("s", "t", 1);
        var network = builder.Build();
        var game = new Game(network, [new Agent(network, "one", "s", "t", 0, [1e-50])]);
        Assert.True(GameSolver.Verify(game, new Profile([new Move([new(0, 1e-300)])]), null, Never).IsRefuted);
    }

    [Theory]
    [InlineData(1 - 1e-12, Status.Optimal)]
    [InlineData(1 - 1e-7, Status.Failed)]
    public void ABoundBelowThePlanIsAFailureUnlessItIsRounding(double share, Status expected)
    {
        var game = new RandomRecipe(8, 2, 0.5).Generate(1);
        var plan = GameSolver.Plan(game, null, Never);
        var check = new PlanCheck(game, isPooled: true, plan.ToProfile());
        check.TakeBound(plan.Welfare.Value * share);
        var result = check.ToResult("any", 1e-6, Status.Limit);
        Assert.Equal((expected, expected == Status.Failed), (result.Status, result.Reason is not null));
    }

    [Fact]
    public void AProfileOfManyAgentsGivesEachTheOthersSum() =>
        TinyGames.ForAll(3, new RandomRecipe(6, 300, 0.5).Generate, (game, seed) =>
        {
            var profile = RandomProfiles.Draw(game, new SeededRandom(seed));
            var (moves, state) = (new ProfileMoves(profile), new ProfileState(game));
            foreach (var (player, move) in profile.Moves.Index())
                state.Play(player, move);
            var changes = new ArcAmount[state.Entries];
            for (int player = 0; player < game.Agents.Length; player++)
            {
                var others = profile.Moves.RemoveAt(player).SelectMany(move => move.Purchases).ToList();
                var summed = moves.With(player, Move.Empty).Single().Others.SelectMany(move => move.Purchases).ToList();
                Assert.Equal(others.Sum(Weighed), summed.Sum(Weighed), 1e-7);
                Assert.All(changes[..state.ChangedLoadsFor(player, changes)], load => Assert.Equal(
                    others.Where(bought => bought.Arc == load.Arc).Sum(bought => bought.Amount), load.Amount, 1e-9));
            }

            static double Weighed(ArcAmount bought) => (1 + bought.Arc) * bought.Amount;
        });

    private static string Saved(string name) =>
        Path.Combine(Needs.RepositoryRoot, "Dspi.Tests", "Certificates", "Saved", $"{name}.json");

    /// <summary>
    /// One long path, whose extensions miss the multiples of a step by about a rounding of its length.
    /// </summary>
    private static Game NearlyWhole(long seed)
    {
        var (random, builder) = (new SeededRandom(seed), new NetworkBuilder());
        double length = Math.Pow(10, 7 + random.Next(4));
        for (int arc = 0; arc < 6; arc++)
        {
            double miss = random.Next(2) * (random.NextDouble() - 0.7) * 1e-13 * length;
            builder.AddArc($"{arc}", $"{arc + 1}", arc == 0 ? length : 0, (10 * (1 + random.Next(6))) + miss);
        }

        var network = builder.Build();
        ImmutableArray<double> costs = [.. Enumerable.Range(0, 6).Select(_ => 1.0 + random.Next(2))];
        return new Game(
            network, [new Agent(network, "one", "0", "6", 2 + random.Next(3), costs)], InterdictionKind.Discrete);
    }
}
