using System.Diagnostics;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Benchmarks;

/// <summary>Whole hard discrete games, each with its check, on all cores, with a minute for each.</summary>
internal static class HardGameBenchmark
{
    private static readonly TimeSpan Minute = TimeSpan.FromSeconds(60);

    public static Task RunAsync(string[] arguments)
    {
        Bench.Header("Game", "Status", "Seconds", "Welfare", "Certified gap, %");

        // The peak of a process never falls, so the one game whose memory matters comes first.
        if (Solve("city grid, 1.2 million arcs", () => CityGrid.Of(InterdictionKind.Discrete, 5)) is not null)
            Bench.Row("its peak memory, MB", "", "", Process.GetCurrentProcess().PeakWorkingSet64 / 1e6, "");
        foreach (string name in HardCases.Roads.Select(road => road.Name).Concat(["chicago-sketch-k20", "austin-k20"]))
            Solve(name, () => HardCases.Road(name));
        Solve("chicago-sketch, budgets of 50", () => HardCases.Road("chicago-sketch-k10", 50));
        foreach (var (budget, side, number, right) in
            from budget in (int[])[5, 10]
            from grid in HardCases.Grids
            from entry in grid.Values.Index()
            select (budget, grid.Side, entry.Index, entry.Item))
        {
            string name = $"grid of side {side}, budget {budget}, number {number}";
            if (Solve(name, () => HardCases.Grid(side, number, budget)) is { } result && budget == 5)
                HardCases.Expect(right, result.Welfare, name);
        }

        if (Bench.Wants(arguments, "efficiency"))
            MeasureEfficiency();
        return Task.CompletedTask;

        Result? Solve(string name, Func<Game> make)
        {
            if (!Bench.Wants(arguments, name))
                return null;
            var game = make();
            var (result, seconds) = Bench.Timed(() => GameSolver.Solve(game, new SolveOptions { TimeLimit = Minute }));
            Bench.Row(name, result.Status, seconds, $"{result.Welfare:g6}", 100 * result.Regret ?? double.NaN);
            return result;
        }
    }

    private static void MeasureEfficiency()
    {
        var (game, options) = (HardCases.Road("chicago-sketch-k10", 5), new SolveOptions { TimeLimit = Minute });
        var (measured, seconds) = Bench.Timed(() => GameSolver.MeasureEfficiency(game, new() { Solve = options }));
        foreach (var plan in (Result[])[measured.OwnPlan, measured.PooledPlan])
        {
            Bench.Row(
                $"efficiency of chicago-sketch, budgets of 5: {plan.Method}", plan.Status, seconds,
                    $"{plan.Welfare:g6}",
                100 * Precision.Regret(plan.Welfare.GetValueOrDefault(), plan.Bound.GetValueOrDefault()));
        }
    }
}
