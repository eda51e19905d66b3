using Dspi.Core;
using Dspi.Core.Runs;

namespace Dspi.Benchmarks;

/// <summary>Whole certified solves on both engines.</summary>
internal static class SolveBenchmark
{
    /// <summary>
    /// A long run on OR-Tools is stopped once it has taken this many times as long as the native one.
    /// </summary>
    private const double LargestRatio = 250;

    public static Task RunAsync(string[] arguments)
    {
        Bench.Header("Game", "native, ms", "ortools, ms", "Ratio");
        foreach (string name in Bench.RoadGames[^3..].Where(name => Bench.Wants(arguments, name)))
        {
            var game = Bench.Load(name);
            double native = Bench.Fastest(() => Bench.Certify(game, new SolveOptions()), 3);
            double allowed = Math.Max(Bench.Patience.TotalSeconds, LargestRatio * native);
            var options = new SolveOptions { Engine = Engine.OrTools, TimeLimit = TimeSpan.FromSeconds(allowed) };
            var linear = Bench.Timed(() => GameSolver.Solve(game, options)) switch
            {
                (_, var seconds) when seconds >= allowed => new Figure(allowed, IsLowerBound: true),
                ({ Status: Status.Equilibrium }, var seconds) => new Figure(seconds),
                _ => throw new InvalidOperationException($"{name} was not certified"),
            };
            Bench.Row(name, 1e3 * native, linear.Times(1e3), linear.Times(1 / native));
        }

        return Task.CompletedTask;
    }
}
