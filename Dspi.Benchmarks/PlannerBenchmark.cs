using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Responses;
using Dspi.Core.Sampling;

namespace Dspi.Benchmarks;

/// <summary>Times each continuous planner from the game to its plan and flows, set-up included and the check left out.</summary>
internal static class PlannerBenchmark
{
    /// <summary>Relative: the planners' bounds must agree this well, or the comparison means nothing.</summary>
    private const double Agreement = 1e-6;

    /// <summary>On more arcs than this the compact program takes too long to wait for.</summary>
    private const int MostCompactArcs = 5000;

    public static Task RunAsync(string[] arguments)
    {
        (string Name, PlanBudgets Budgets, Func<Game[]> Games)[] kinds =
        [
            .. Enum.GetValues<PlanBudgets>().SelectMany(budgets => new[] { 0.25, 0.5, 0.75 }.Select(density => (
                $"{budgets.ToString().ToLowerInvariant()}, 25 nodes, 7 agents, density {density}", budgets,
                (Func<Game[]>)(() => [.. Enumerable.Range(1, 5).Select(seed => new RandomRecipe(25, 7, density).Generate(seed))])))),
            .. Bench.RoadGames[3..].Select(name => ($"pooled, {name}", PlanBudgets.Pooled, (Func<Game[]>)(() => [Bench.Load(name)]))),
        ];
        bool nativeOnly = arguments.Contains("--native-only");
        Bench.Header("Plan", "Arcs", "native, ms", "GLOP, ms", "CLP, ms", "Ratio");
        foreach (var (name, budgets, load) in kinds.Where(kind => Bench.Wants([.. arguments.Except(["--native-only"])], kind.Name)))
        {
            var games = load();
            double[] bounds = new double[games.Length];
            double native = Milliseconds((game, buyers) => new PathPlanner(game, buyers).Solve(default));
            bool compares = !nativeOnly && games[0].Network.ArcCount <= MostCompactArcs;
            double glop = compares ? Compact(LinearProgram.Glop) : 0, clp = compares ? Compact(LinearProgram.Clp) : 0;
            Bench.Row([name, games[0].Network.ArcCount, native, .. compares ? new object[] { glop, clp, Math.Min(glop, clp) / native } : ["", "", ""]]);
            PathPlanner.Pivots = PathPlanner.Searches = PathPlanner.Sizes = PathPlanner.Loosened = 0; foreach (var g in games) new PathPlanner(g, new Purse(g, budgets).Buyers).Solve(default); Console.WriteLine($"   pivots {PathPlanner.Pivots / games.Length} loosened {PathPlanner.Loosened / games.Length} searches {PathPlanner.Searches / games.Length} size {PathPlanner.Sizes / games.Length}"); // DEBUG

            double Compact(string backend) => Milliseconds((game, buyers) =>
            {
                using var planner = new CompactPlanner(game, buyers, backend);
                return planner.Solve(default);
            });

            double Milliseconds(Func<Game, ImmutableArray<Buyer>, Draft?> solve)
            {
                Draft?[] drafts = [];
                double seconds = Bench.Fastest(() => drafts = [.. games.Select(game => solve(game, new Purse(game, budgets).Buyers))]);
                foreach (var (index, draft) in drafts.Index())
                {
                    double bound = draft is null ? double.NaN : PlanCheck.Bound(games[index], draft.Flows, budgets == PlanBudgets.Pooled);
                    bounds[index] = bounds[index] == 0 ? bound : bounds[index];
                    if (!(Math.Abs(bound - bounds[index]) <= Agreement * bound))
                        throw new InvalidOperationException($"{name}: a planner gave {bound} for {bounds[index]}");
                }

                return 1e3 * seconds / games.Length;
            }
        }

        return Task.CompletedTask;
    }
}
