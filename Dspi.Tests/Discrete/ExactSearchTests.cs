using Dspi.Core;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Core.Selection;
using Dspi.Formats;
using Dspi.Tests.Support;

namespace Dspi.Tests.Discrete;

public class ExactSearchTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void TheListHoldsExactlyTheEquilibriaOfBruteForce()
    {
        const int Limit = 200;
        var (complete, empty) = (0, 0);
        TinyGames.ForAll(2000, seed => DiscreteGames.Mixed(seed, arcs: 2), (game, _) =>
        {
            var truth = new BruteForce(game).Equilibria().Select(profile => string.Join(' ', profile)).ToHashSet();
            var list = GameSolver.ListEquilibria(game, new ListOptions { Limit = Limit });
            var listed = list.Equilibria.Select(result =>
                string.Join(' ', result.Agents.Select(agent => BruteForce.SetOf(agent.Move)))).ToHashSet();

            Assert.Equal(truth.Count <= Limit, list.Complete);
            Assert.Equal(Math.Min(truth.Count, Limit), list.Equilibria.Count);
            Assert.Equal(list.Equilibria.Count, listed.Count);
            Assert.Subset(truth, listed);
            (complete, empty) = (complete + (list.Complete ? 1 : 0), empty + (truth.Count == 0 ? 1 : 0));
        });
        Assert.True(complete > 1500 && empty > 100, $"{complete} complete lists, {empty} of them empty");
    }

    [Theory]
    [InlineData(Engine.Native, 2000)]
    [InlineData(Engine.OrTools, 60)]
    public void BestAndWorstAreThoseOfBruteForce(Engine engine, int games) =>
        TinyGames.Sample(games, seed => DiscreteGames.Mixed(seed), (game, _) =>
            AssertExtremes(game, extreme =>
                GameSolver.Solve(game, new SolveOptions { Select = extreme, Engine = engine })));

    [Fact]
    public void TheMasterProgramFindsThemWithNoEquilibriumToStartFrom() =>
        TinyGames.Sample(200, seed => DiscreteGames.Mixed(seed), (game, _) =>
            AssertExtremes(game, extreme => SearchAfresh(game, extreme, Engine.OrTools)));

    [Fact]
    public void TheTreeFindsThemWhereItMattersWhoPays()
    {
        int spread = 0;
        TinyGames.ForAll(200, DiscreteGames.TightBudgets, (game, _) =>
        {
            var welfares = new List<double?>();
            AssertExtremes(game, extreme =>
            {
                var result = SearchAfresh(game, extreme, Engine.Native);
                welfares.Add(result.Welfare);
                return result;
            });
            spread += welfares[0] > welfares[1] ? 1 : 0;
        });
        Assert.True(spread > 60, $"only {spread} games have equilibria of different welfare");
    }

    [Fact]
    public void WithACommonSourceAndTargetRoundsAlwaysStop() =>
        TinyGames.ForAll(1000, seed =>
            DiscreteGames.Of(new TiedRecipe(6, 12, 4, CommonEnds: true), seed), (game, seed) =>
        {
            var options = new SolveOptions
            {
                Method = Method.GaussSeidel,
                RandomOrder = true,
                Seed = seed,
                Start = RandomProfiles.Draw(game, new SeededRandom(seed)),
            };
            Assert.Equal(Status.Equilibrium, GameSolver.Solve(game, options).Status);
        });

    [Fact]
    public void NoStrategyGainsAgainstAMixedEquilibrium()
    {
        int trulyMixed = 0;
        TinyGames.ForAll(100, DiscreteGames.PerturbedExample, (game, seed) =>
        {
            var truth = new BruteForce(game);
            var result = GameSolver.Solve(
                game, new SolveOptions { Mixed = true, Engine = seed % 2 == 0 ? Engine.Native : Engine.OrTools });
            Assert.Equal(Status.Equilibrium, result.Status);
            foreach (var (player, agent) in result.Agents.Index())
            {
                double Expected(int own) => result.Agents[1 - player].Mix.Sum(other =>
                    other.Probability * truth.Value(player, own | BruteForce.SetOf(other.Move)));
                Assert.Equal(truth.Strategies[player].Max(Expected), agent.Value.Value, 1e-9);
                Assert.Equal(agent.Mix.Sum(entry => entry.Probability * Expected(BruteForce.SetOf(entry.Move))),
                    agent.Value.Value, 1e-9);
            }

            trulyMixed += result.Agents[0].Mix.Count > 1 ? 1 : 0;
        });
        Assert.True(trulyMixed > 30, $"only {trulyMixed} needed mixing");
    }

    [Fact]
    public void TheMixedCheckerAgreesWithBruteForceOnAnyMix() =>
        TinyGames.Sample(400, seed => DiscreteGames.Mixed(seed, arcs: 5, agents: 2), (game, seed) =>
        {
            if (game.Agents.Length != 2)
                return;
            var (truth, random) = (new BruteForce(game), new SeededRandom(seed));
            double[] shares = [0.5, 0.3, 0.2];
            var drawn = shares.Select(probability =>
                (probability, RandomProfiles.Draw(game, random).Moves)).ToList();
            MixEntry[][] mixes = [.. Enumerable.Range(0, 2)
                .Select(player => drawn.Select(one => new MixEntry(one.probability, one.Moves[player])).ToArray())];
            foreach (var (player, agent) in GameSolver.VerifyMixed(game, mixes).Agents.Index())
            {
                double best = truth.Strategies[player].Max(own => mixes[1 - player].Sum(other =>
                    other.Probability * truth.Value(player, own | BruteForce.SetOf(other.Move))));
                Assert.Equal(best, agent.BestResponse.Value, 1.001e-9 * best);
            }
        });

    [Fact]
    public void LemkeHowsonSolvesTablesFullOfTies()
    {
        var random = new SeededRandom(1);
        for (int round = 0; round < 2000; round++)
        {
            int[] sizes = [1 + random.Next(6), 1 + random.Next(6)];
            double[][][] tables = [.. Enumerable.Range(0, 2).Select(player => Enumerable.Range(0, sizes[player])
                .Select(_ => Enumerable.Range(0, sizes[1 - player]).Select(_ => random.Next(3) * 0.1).ToArray())
                .ToArray())];
            double[][] mixes = LemkeHowson.Solve(tables[0], tables[1], random.Next(sizes[0]), Token);
            for (int player = 0; player < 2; player++)
            {
                double[] expected =
                    [.. tables[player].Select(
                        row => row.Zip(mixes[1 - player], (payoff, share) => payoff * share).Sum())];
                Assert.Equal(1, mixes[player].Sum(), 1e-12);
                Assert.Equal(
                    expected.Max(), expected.Zip(mixes[player], (payoff, share) => payoff * share).Sum(), 1e-12);
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void LaddersAreCertifiedFromRandomStarts(double epsilon)
    {
        for (int agents = 5; agents <= 50; agents += 5)
        {
            var game = DiscreteGames.Of(new LadderRecipe(agents, epsilon), 1);
            var start = RandomProfiles.Draw(game, new SeededRandom(agents));
            Assert.NotEqual(Profile.Zero(game), start);
            Assert.Equal(Status.Equilibrium, GameSolver.Solve(game, new SolveOptions { Start = start }, Token).Status);
        }
    }

    [Theory]
    [InlineData("siouxfalls-4-discrete", 20)]
    [InlineData("anaheim-6-discrete", 21.2668333)]
    [InlineData("chicago-sketch-8-discrete", 50.05)]
    public void RoadGamesAreCertified(string name, double firstAlone)
    {
        var game = GameFile.Load(Needs.Shared($"games/{name}.json"));
        Assert.Equal(Status.Equilibrium, GameSolver.Solve(game, null, Token).Status);
        var alone = new Game(game.Network, game.Agents.Take(1), game.Interdiction);
        Assert.Equal(firstAlone, GameSolver.Solve(alone, null, Token).Welfare.Value, 1e-6 * firstAlone);
    }

    private static Result SearchAfresh(Game game, Extreme extreme, Engine engine)
    {
        using var session = GameSession.InProcess(game, Engine.Native);
        using var control = new RunControl();
        var nothing = session.Checker.Measure(Profile.Zero(game)).ToResult("none", Status.Limit);
        var search = new ExactSearch(session, new RunOptions { Engine = engine }, control);
        return search.FindAsync(extreme, nothing, default).Result;
    }

    private static void AssertExtremes(Game game, Func<Extreme, Result> select)
    {
        var truth = new BruteForce(game);
        var welfares = truth.Equilibria().Select(profile => profile.Aggregate((a, b) => a | b)).Distinct()
            .Select(truth.Welfare).ToList();
        foreach (var extreme in Enum.GetValues<Extreme>())
        {
            var result = select(extreme);
            Assert.True(result.Proved, result.Reason);
            Assert.Equal(welfares.Count > 0 ? Status.Equilibrium : Status.NoEquilibrium, result.Status);
            if (welfares.Count == 0)
                continue;
            Assert.True(truth.IsEquilibrium([.. result.Agents.Select(agent => BruteForce.SetOf(agent.Move))]));
            Assert.Equal(extreme == Extreme.Best ? welfares.Max() : welfares.Min(), result.Welfare.Value,
                2e-9 * result.Welfare.Value);
        }
    }
}
