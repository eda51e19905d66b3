using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Planning;
using Dspi.Core.Responses.ShortestPath.Multicommodity;
using Dspi.Core.Runs;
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

    private static readonly Rival[] LargeRivals =
    [
        new("HiGHS, interior point", LinearProgram.Highs, "solver=ipm\nrun_crossover=off"),
        new("PDLP", "PDLP", "num_threads: 2"),
        new("GLOP on the dual", LinearProgram.Glop, "solve_dual_problem: ALWAYS_DO"),
        new("CLP", LinearProgram.Clp),
    ];

    public static Task RunAsync(string[] arguments)
    {
        (string Name, PlanBudgets Budgets, Func<Game[]> Games)[] kinds =
        [
            .. Enum.GetValues<PlanBudgets>().SelectMany(budgets => Bench.Densities.Select(density => (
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
                .. compact.Count == 0 ? Rivals.Select(_ => "") : compact.Select(Milliseconds),
                compact.Count == 0 ? "" : compact.Min() / native]);
        }

        return Task.CompletedTask;
    }

    /// <summary>Plans that buy thousands of arcs, with their checks. A program gets a dozen times as long.</summary>
    public static Task RunLargeAsync(string[] arguments)
    {
        Bench.Header("Game", "Solver", "Seconds", "Over the first");
        var grid = new GridRecipe(70, 10, 300).Generate(1);
        double native = Optimal(grid, out double optimum);
        Bench.Row("grid, side 70", "native", native, 1);
        foreach (var rival in LargeRivals.Where(rival => Bench.Wants(arguments, rival.Name)))
        {
            double seconds = Seconds(grid, PlanBudgets.Pooled, rival, optimum, 12 * native, 1e-3);
            Bench.Row(
                "", rival.Name, new Figure(Math.Min(seconds, 12 * native), double.IsInfinity(seconds)),
                new Figure(Math.Min(seconds / native, 12), double.IsInfinity(seconds)));
            Bench.AwaitIdle();
        }

        var city = CityGrid.Of(InterdictionKind.Continuous, 50);
        double equilibrium = Bench.Fastest(() => Bench.Certify(city, new SolveOptions()), 6);
        double plan = Optimal(city, out _);
        Bench.Row("city grid", "equilibrium", equilibrium, 1);
        Bench.Row("", "pooled plan", plan, plan / equilibrium);
        return Task.CompletedTask;
    }

    private static double Optimal(Game game, out double welfare)
    {
        var (plan, seconds) = Bench.Timed(() => GameSolver.Plan(game));
        welfare = plan.Welfare.GetValueOrDefault();
        return plan.Status == Status.Optimal ? seconds : throw new InvalidOperationException("A plan is not optimal.");
    }

    private static object Milliseconds(double seconds) => double.IsInfinity(seconds) ? "slower" : 1e3 * seconds;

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
