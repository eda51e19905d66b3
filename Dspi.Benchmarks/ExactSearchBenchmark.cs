using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;

namespace Dspi.Benchmarks;

/// <summary>
/// Grows each family of games until <c>solve --select</c> no longer proves its answer in time. Each miss costs the
/// whole limit, which <c>--seconds=N</c> shortens.
/// </summary>
internal static class ExactSearchBenchmark
{
    private const string SecondsOption = "--seconds=";

    public static Task RunAsync(string[] arguments)
    {
        string? seconds = Array.Find(arguments, argument =>
            argument.StartsWith(SecondsOption, StringComparison.Ordinal));
        var limit =
            TimeSpan.FromSeconds(seconds is null ? 60 : double.Parse(seconds[SecondsOption.Length..], provider: null));
        (string Name, IEnumerable<(string Size, Game Game)> Games)[] families =
        [
            ("discrete ladder, ε = 0", Sizes([5, 10, 20, 50], "agents", agents =>
                Discrete(new LadderRecipe(agents, 0)))),
            ("discrete random, 7 agents, density 0.5", Sizes([10, 15, 25, 50], "nodes", nodes =>
                Discrete(new RandomRecipe(nodes, 7, 0.5)))),
            ("discrete grid, 3 agents, budget 6", Sizes([4, 5, 6, 8, 10, 15], "a side", side =>
                Discrete(new GridRecipe(side, 3, 6)))),
            ("discrete roads", DiscreteBenchmark.Roads.Select(name => (name, Bench.Load(name)))),
            ("continuous ladder", Sizes([4, 5, 6, 8], "agents", agents => new LadderRecipe(agents))),
            ("continuous random, 3 agents, density 0.25", Sizes([10, 12, 15, 20], "nodes", nodes =>
                new RandomRecipe(nodes, 3, 0.25))),
        ];
        Bench.Header("Family", "Extreme", "Largest proved", "Arcs", "Seconds", $"Not proved in {limit.TotalSeconds} s");
        foreach (var (name, games) in families.Where(family =>
            Bench.Wants([.. arguments.Where(argument => argument != seconds)], family.Name)))
        {
            foreach (var extreme in Enum.GetValues<Extreme>())
            {
                object[] proved = ["none", "", ""];
                string missed = "";
                foreach (var (size, game) in games.TakeWhile(_ => missed.Length == 0))
                {
                    Result? result = null;
                    double took = Bench.Seconds(() =>
                        result = GameSolver.Solve(game, new SolveOptions { Select = extreme, TimeLimit = limit }));
                    if (result?.Proved == true)
                        proved = [size, game.Network.ArcCount, took];
                    else
                        missed = size;
                }

                Bench.Row([name, extreme.ToString().ToLowerInvariant(), .. proved, missed]);
            }
        }

        return Task.CompletedTask;
    }

    private static Recipe Discrete(Recipe recipe) => recipe with { Interdiction = InterdictionKind.Discrete };

    private static IEnumerable<(string, Game)> Sizes(int[] sizes, string unit, Func<int, Recipe> recipe) =>
        sizes.Select(size => ($"{size} {unit}", recipe(size).Generate(1)));
}
