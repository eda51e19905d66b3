using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;

namespace Dspi.Benchmarks;

/// <summary>How many games each method certifies, and with how much work.</summary>
internal static class SweepBenchmark
{
    public static Task RunAsync(string[] arguments)
    {
        var (auto, lemke) = (new SolveOptions(), new SolveOptions { Method = Method.Lemke });
        var (plain, decentralized) =
            (new SolveOptions { Method = Method.GaussSeidel }, new SolveOptions { Decentralized = true });
        const string Random = "random, 25 nodes, 7 agents", Tied = "tie-ridden";
        return Run(arguments,
        [
            (Random, "auto", auto, 10_000, RandomGame),
            (Random, "lemke", lemke, 10_000, RandomGame),
            (Random, "gauss-seidel", plain, 1000, RandomGame),
            (Random, "auto --decentralized", decentralized, 1000, RandomGame),
            (Tied, "auto", auto, 1000, TiedGame),
            (Tied, "lemke", lemke, 1000, TiedGame),
            ("ladders, 5 to 50 agents", "lemke", lemke, 46, seed => new LadderRecipe(seed + 4).Generate(seed)),
            ("road games", "auto", auto, Bench.RoadGames.Length, RoadGame),
            ("road games", "lemke", lemke, Bench.RoadGames.Length, RoadGame),
        ]);
    }

    /// <summary>The grids on which rounds of any kind stall, with a minute for each.</summary>
    public static Task RunHardAsync(string[] arguments)
    {
        var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(60) };
        return Run(arguments, [Row(new(30, 5, 300), 20), Row(new(70, 10, 50), 20), Row(new(70, 10, 300), 20)]);

        (string, string, SolveOptions, int, Func<int, Game>) Row(GridRecipe grid, int count) =>
            ($"grid, side {grid.Side}, {grid.Agents} agents, budget {grid.Budget}", "auto", options, count,
                seed => grid.Generate(seed));
    }

    private static Game RandomGame(int seed) =>
        new RandomRecipe(25, 7, Bench.Densities[seed % Bench.Densities.Length]).Generate(seed);

    private static Game TiedGame(int seed) => new TiedRecipe(Nodes: 12, Arcs: 40, Agents: 7).Generate(seed);

    private static Game RoadGame(int seed) => Bench.Load(Bench.RoadGames[seed - 1]);

    private static Task Run(
        string[] arguments, (string Games, string Method, SolveOptions Options, int Count, Func<int, Game> Make)[] rows)
    {
        Bench.Header("Games", "Method", "Certified", "Needed pivots", "Median, ms", "Slowest, ms", "Largest regret");
        foreach (var (games, method, options, count, make) in rows.Where(
            row => Bench.Wants(arguments, $"{row.Games} {row.Method}")))
        {
            var runs = Enumerable.Range(1, count).Select(seed => Solve(make(seed), options)).OrderBy(run => run.Seconds)
                .ToList();
            Bench.Row(
                games, $"`{method}`", $"{runs.Count(run => run.Certified):N0} of {count:N0}",
                runs.Count(run => run.Pivoted),
                1e3 * runs[count / 2].Seconds, 1e3 * runs[^1].Seconds, $"{runs.Max(run => run.Regret):0.#e0}");
        }

        return Task.CompletedTask;
    }

    private static (bool Certified, bool Pivoted, double? Regret, double Seconds) Solve(Game game, SolveOptions options)
    {
        var (result, seconds) = Bench.Timed(() => GameSolver.Solve(game, options));
        return (result.Status == Status.Equilibrium, result.Stages.Any(stage => stage.Pivots > 0), result.Regret,
            seconds);
    }
}
