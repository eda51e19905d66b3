using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Core.Selection;
using Dspi.Tests.Support;

namespace Dspi.Tests.Discrete;

/// <summary>Mixed equilibria of more than two agents.</summary>
public class ManyMixersTests : FolderTest
{
    private static readonly CancellationToken Never = CancellationToken.None;

    [Fact]
    public void EveryThreeAgentGameWithNoPureEquilibriumGetsACertifiedMix()
    {
        var games = Enumerable.Range(1, 10_000).Select(seed => Ring(3, seed)).Where(game => !HasPureEquilibrium(game));
        int played = 0, allMix = 0;
        foreach (var game in games.Take(Depth.Of(200)))
        {
            var engine = played++ % 10 == 0 ? Engine.OrTools : Engine.Native;
            var result = GameSolver.Solve(game, new SolveOptions { Mixed = true, Engine = engine }, Never);
            AssertEquilibrium(game, result);
            allMix += result.Agents.All(agent => agent.Mix.Count > 1) ? 1 : 0;
        }

        Assert.Equal(Depth.Of(200), played);
        Assert.InRange(allMix, played / 4, played);
    }

    [Fact]
    public void SoDoGamesOfFiveAgents()
    {
        var games = Enumerable.Range(1, 1_000).Select(seed => Ring(5, seed)).Where(game => !HasPureEquilibrium(game));
        var results =
            games.Take(10).Select(game => (game, GameSolver.Solve(game, new() { Mixed = true }, Never))).ToList();
        Assert.All(results, pair => AssertEquilibrium(pair.game, pair.Item2));
        Assert.Contains(results, pair => pair.Item2.Agents.All(agent => agent.Mix.Count > 1));
    }

    [Fact]
    public void TheCheckerAgreesWithBruteForceOnAnyMix() => TinyGames.Sample(100, seed => Ring(3, seed), (game, seed) =>
    {
        var random = new SeededRandom(seed);
        MixEntry[][] mixes = [.. game.Agents.Select(agent => ((double[])[0.5, 0.3, 0.2])
            .Select(chance => new MixEntry(chance, MovesOf(agent)[random.Next(MovesOf(agent).Length)])).ToArray())];
        foreach (var (player, agent) in GameSolver.VerifyMixed(game, mixes, cancellation: Never).Agents.Index())
        {
            var (value, best) = Expected(game, mixes, player);
            Assert.Equal(value, agent.Value.Value, 1e-12 * best);
            Assert.Equal(best, agent.BestResponse.Value, 1.001e-9 * best);
        }
    });

    /// <summary>Whole numbers with many ties, near ties, and payoffs that differ by nine orders of magnitude.</summary>
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(3.7e-8, 1)]
    [InlineData(0, 1e9)]
    public void TheHomotopySolvesAnyTable(double noise, double huge)
    {
        var random = new SeededRandom(1);
        for (int game = 0; game < Depth.Of(150); game++)
        {
            int[] sizes = [.. Enumerable.Range(0, 3 + random.Next(2)).Select(_ => 2 + random.Next(3))];
            var cells = new List<(int[] Choice, double[] Payoffs)>();
            var table = new PayoffTable(sizes, choice =>
            {
                cells.Add((choice, Array.ConvertAll(sizes, _ =>
                    (random.Next(4) * (random.Next(8) == 0 ? huge : 1)) + (noise * random.NextDouble()))));
                return cells[^1].Payoffs;
            });
            double[][] mixes = ReplicatorHomotopy.Solve(table, game, Never);
            foreach (var (player, mix) in mixes.Index())
            {
                double[] earned = [.. mix.Select((_, own) => cells.Where(cell => cell.Choice[player] == own).Sum(cell =>
                    cell.Choice.Index().Where(one => one.Index != player)
                        .Aggregate(cell.Payoffs[player], (term, one) => term * mixes[one.Index][one.Item])))];
                Assert.Equal(1, mix.Sum(Math.Abs), 1e-12);
                Assert.InRange(
                    earned.Max(), 0, (1 + 3e-10) * mix.Zip(earned, (chance, payoff) => chance * payoff).Sum());
            }
        }
    }

    [Fact]
    public async Task ASavedMixVerifiesAndTooManyCombinationsAreRefused()
    {
        var three = Enumerable.Range(1, 1_000).Select(seed => Ring(3, seed)).First(game => !HasPureEquilibrium(game));
        string path = Save("game.json", TinyGames.Json(three));
        string result = await Printed("solve", path, "--mixed", "--json");
        Assert.Equal(result, await Printed("solve", path, "--mixed", "--json", "--direct"));
        Assert.Contains("Equilibrium, certified", await Printed("verify", path, Save("mix.json", result), "--direct"));

        var crowd = Ring(15, 1);
        MixEntry[][] coins =
            [.. crowd.Agents.Select(agent => MovesOf(agent)[..2].Select(move => new MixEntry(0.5, move)).ToArray())];
        Assert.Contains(
            "limit of 20,000 combinations",
            Assert.Throws<InputException>(() => GameSolver.VerifyMixed(crowd, coins, cancellation: Never)).Message);
    }

    [Fact]
    public async Task ASearchPastTheLimitGivesUpAndSaysWhy()
    {
        var game = Enumerable.Range(1, 1_000).Select(seed => Ring(31, seed)).First(game =>
            GameSolver.Solve(game, new() { Method = Method.GaussSeidel }, Never).Cycle?.DistinctBy(step => step.Agent)
                .Count() > 15);
        var run = await Tool.Run("solve", Save("game.json", TinyGames.Json(game)), "--mixed", "--direct");
        Assert.Equal(1, run.Code);
        Assert.Contains("gave up, since the agents' moves have more than 20,000 combinations", run.Output);
    }

    /// <summary>
    /// Lanes that run in a ring past every agent, who can block one lane at its own gate. Its adversary takes any lane
    /// through that gate and the next one or two, so each agent answers its neighbours and none answers it in kind.
    /// </summary>
    private static Game Ring(int agents, long seed)
    {
        var (random, builder) = (new SeededRandom(seed), new NetworkBuilder());
        int lanes = 2 + random.Next(2), reach = 1 + random.Next(2);
        bool isWhole = random.Next(2) == 0;
        double Draw(int least, int most) =>
            isWhole ? least + random.Next(most - least + 1) : random.Uniform(least, most);

        var gates = new Dictionary<int, int>();
        foreach (var (agent, lane) in Enumerable.Range(0, agents).SelectMany(
            _ => Enumerable.Range(0, lanes), (a, l) => (a, l)))
        {
            gates[builder.AddArc($"in{agent}.{lane}", $"out{agent}.{lane}", 1, Draw(2, 5))] = agent;
            builder.AddArc($"out{agent}.{lane}", $"in{(agent + 1) % agents}.{lane}", 0);
            builder.AddArc($"s{agent}", $"in{agent}.{lane}", Draw(0, 2));
            builder.AddArc($"out{(agent + reach) % agents}.{lane}", $"t{agent}", 0);
        }

        var network = builder.Build();
        return new Game(
            network,
            Enumerable.Range(0, agents).Select(agent => new Agent(
                network, $"{agent}", $"s{agent}", $"t{agent}", 1,
                [.. Enumerable.Range(0, network.ArcCount).Select(
                    arc => gates.GetValueOrDefault(arc, -1) == agent ? 1.0 : 9)])),
            InterdictionKind.Discrete);
    }

    private static Move[] MovesOf(Agent agent) =>
        [Move.Empty, .. agent.Costs.Index().Where(cost => cost.Item == 1).Select(cost => Move.OfArcs([cost.Index]))];

    /// <summary>An agent's value and best response, by every combination of moves.</summary>
    private static (double Value, double Best) Expected(Game game, MixEntry[][] mixes, int player)
    {
        var truth = new Questions.Definitions(game);
        var draws = mixes.Where((_, other) => other != player).Aggregate(
            (IEnumerable<(double Chance, Move[] Moves)>)[(1, [])],
            (earlier, mix) => earlier.SelectMany(
                _ => mix, (draw, one) => (draw.Chance * one.Probability, (Move[])[.. draw.Moves, one.Move])));
        double With(Move own) => draws.Sum(draw => draw.Chance * truth.ValueOf(player, [.. draw.Moves, own]));

        return (mixes[player].Sum(entry => entry.Probability * With(entry.Move)),
            MovesOf(game.Agents[player]).Max(With));
    }

    private static bool HasPureEquilibrium(Game game) => GameSolver.Solve(game, cancellation: Never).Status switch
    {
        Status.Equilibrium => true,
        Status.NoEquilibrium => false,
        var other => throw new InvalidOperationException($"{other}"),
    };

    private static void AssertEquilibrium(Game game, Result result)
    {
        Assert.Equal(Status.Equilibrium, result.Status);
        foreach (var (player, agent) in result.Agents.Index())
        {
            var (value, best) = Expected(game, [.. result.Agents.Select(one => one.Mix.ToArray())], player);
            Assert.Equal(best, value, 1e-9 * best);
            Assert.Equal(value, agent.Value.Value, 1e-12 * best);
        }
    }
}
