using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Planning;
using Dspi.Core.Responses.ShortestPath.Multicommodity;
using Dspi.Core.Sampling;

namespace Dspi.Benchmarks;

/// <summary>
/// Times each continuous planner from the game to its optimum, set-up included and the check left out.
/// </summary>
internal static class PlannerBenchmark
{
    /// <summary>Relative: the planners' optima must agree this well, or the comparison means nothing.</summary>
    private const double Agreement = 1e-6;

    /// <summary>On more arcs than this the compact program takes too long to wait for.</summary>
    private const int MostCompactArcs = 5000;

    private const double LongestWait = 60;

    private static readonly Rival[] Rivals =
    [
        new("HiGHS", LinearProgram.Highs),
        new("GLOP", LinearProgram.Glop),
        new("GLOP dual", LinearProgram.Glop, "use_dual_simplex: true"),
        new("GLOP on the dual", LinearProgram.Glop, "solve_dual_problem: ALWAYS_DO"),
        new("CLP", LinearProgram.Clp),
    ];

    public static Task RunAsync(string[] arguments)
    {
        (string Name, PlanBudgets Budgets, Func<Game[]> Games)[] kinds =
        [
            .. Enum.GetValues<PlanBudgets>().SelectMany(budgets => DiscreteBenchmark.Densities.Select(density => (
                $"{budgets.ToString().ToLowerInvariant()}, 25 nodes, 7 agents, density {density}", budgets,
                (Func<Game[]>)(() =>
                    [.. Enumerable.Range(1, 5).Select(seed => new RandomRecipe(25, 7, density).Generate(seed))])))),
            .. Bench.RoadGames[3..].Select(name =>
                ($"pooled, {name}", PlanBudgets.Pooled, (Func<Game[]>)(() => [Bench.Load(name)]))),
        ];
        bool nativeOnly = arguments.Contains("--native-only");
        Bench.Header(["Plan", "Arcs", "native, ms", .. Rivals.Select(rival => $"{rival.Name}, ms"), "Ratio"]);
        foreach (var (name, budgets, load) in kinds.Where(kind =>
            Bench.Wants([.. arguments.Except(["--native-only"])], kind.Name)))
        {
            var games = load();
            double[] optima = [.. games.Select(game =>
                GameSolver.Plan(game, new PlanOptions { Budgets = budgets }).Welfare.GetValueOrDefault())];
            Native(games, budgets);
            var compact = new List<double>();
            foreach (var rival in nativeOnly || games[0].Network.ArcCount > MostCompactArcs ? [] : Rivals)
            {
                double allowed = 1 + compact.Append(LongestWait).Min();
                compact.Add(games.Zip(optima)
                    .Average(pair => Seconds(pair.First, budgets, rival, pair.Second, allowed, 1.0 / games.Length)));
            }

            // The first timing was only to have the code compiled.
            double native = Native(games, budgets);
            Bench.Row([
                name, games[0].Network.ArcCount, 1e3 * native,
                .. Rivals.Select((_, index) => compact.Count == 0 ? "" : double.IsInfinity(
                    compact[index]) ? "slower" : (object)(1e3 * compact[index])),
                compact.Count == 0 ? "" : compact.Min() / native]);
        }

        return Task.CompletedTask;
    }

    private static double Native(Game[] games, PlanBudgets budgets) => games.Average(game =>
        Bench.Fastest(
            () => PathPlanner.Solve(game, new BudgetPool(game, budgets).Buyers, double.PositiveInfinity, default),
            1.0 / games.Length));

    /// <summary>
    /// A back end that has already lost to another by a second is stopped, and counts as infinitely slow.
    /// </summary>
    private static double Seconds(
        Game game, PlanBudgets budgets, Rival rival, double optimum, double allowed, double within)
    {
        bool finished = true;
        double seconds = Bench.Fastest(Solve, within);
        return finished ? seconds : double.PositiveInfinity;

        void Solve()
        {
            using var planner =
                new CompactPlanner(game, new BudgetPool(game, budgets).Buyers, rival.Backend, rival.Settings);
            using var limit = new Deadline(TimeSpan.FromSeconds(allowed));
            try
            {
                finished &= planner.Program.Solve(limit.Token) == LpStatus.Optimal;
            }
            catch (SolverException)
            {
                finished = false;
            }

            if (finished && Math.Abs(planner.Welfare - optimum) > Agreement * optimum)
                throw new InvalidOperationException($"{game.Name}: {rival.Name} gave {planner.Welfare} for {optimum}");
        }
    }

    private sealed record Rival(string Name, string Backend, string Settings = "");
}
