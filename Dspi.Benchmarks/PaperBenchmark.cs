using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;

namespace Dspi.Benchmarks;

/// <summary>The paper's experiments on ladders: its Table 4, and what the order of turns does with 25 agents.</summary>
internal static class PaperBenchmark
{
    private const int RandomOrders = 100;
    private const double SecondsPerCell = 0.3;

    public static Task RunTable4Async(string[] arguments)
    {
        var plain = new SolveOptions { Method = Method.GaussSeidel };
        Bench.Header("Agents", "Rounds", "native, ms", "ortools, ms", "Pivots", "Lemke, ms", "Lemke / ortools",
            "Discrete rounds", "Discrete, ms");
        for (int agents = 5; agents <= 50; agents += 5)
        {
            if (!Bench.Wants(arguments, $"{agents}"))
                continue;
            var recipe = new LadderRecipe(agents);
            var (game, discrete) =
                (recipe.Generate(1), (recipe with { Interdiction = InterdictionKind.Discrete }).Generate(1));
            var (rounds, native) = Measure(game, plain);
            var (_, linear) = Measure(game, plain with { Engine = Engine.OrTools });
            var (pivots, lemke) = Measure(game, new SolveOptions { Method = Method.Lemke });
            var (discreteRounds, zeroOne) =
                Measure(discrete, plain with { Start = RandomProfiles.Draw(discrete, new SeededRandom(1)) });
            Bench.Row(agents, rounds, native, linear, pivots, lemke, lemke / linear, discreteRounds, zeroOne);
        }

        return Task.CompletedTask;
    }

    public static Task RunOrderAsync(string[] arguments)
    {
        var game = new LadderRecipe(25).Generate(1);
        var plain = new SolveOptions { Method = Method.GaussSeidel };
        (string Name, SolveOptions Options, int Runs)[] rows =
        [
            ("natural order", plain, 1),
            ("natural order, ortools", plain with { Engine = Engine.OrTools }, 1),
            ("random orders", plain with { RandomOrder = true }, RandomOrders),
            ("random orders, ortools", plain with { RandomOrder = true, Engine = Engine.OrTools }, RandomOrders),
            ("regularized, natural order", new SolveOptions { Method = Method.Regularized }, 1),
            ("regularized, random orders", new SolveOptions { Method = Method.Regularized, RandomOrder = true },
                RandomOrders / 10),
        ];
        Bench.Header("Run", "Certified", "Fewest rounds", "Median", "Most");
        foreach (var (name, options, runs) in rows.Where(row => Bench.Wants(arguments, row.Name)))
        {
            var results = Enumerable.Range(1, runs).Select(seed => GameSolver.Solve(game, options with { Seed = seed }))
                .OrderBy(result => result.Rounds).ToList();
            Bench.Row(name, $"{results.Count(result => result.Status == Status.Equilibrium)} of {runs}",
                results[0].Rounds, results[runs / 2].Rounds, results[^1].Rounds);
        }

        return Task.CompletedTask;
    }

    private static (long Steps, double Milliseconds) Measure(Game game, SolveOptions options)
    {
        var result = Bench.Certify(game, options);
        return (result.Rounds + result.Stages.Sum(stage => stage.Pivots),
            1e3 * Bench.Fastest(() => Bench.Certify(game, options), SecondsPerCell));
    }
}
