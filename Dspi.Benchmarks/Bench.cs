using System.Diagnostics;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Formats;

namespace Dspi.Benchmarks;

/// <summary>What all benchmarks share: timing, tables and the road games.</summary>
internal static class Bench
{
    /// <summary>A yardstick that runs this long is stopped, and its time is given as a lower bound.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(40);

    /// <summary>Those of the paper's random games.</summary>
    public static readonly double[] Densities = [0.25, 0.5, 0.75];

    public static readonly string[] RoadGames =
    [
        "siouxfalls-4", "massachusetts-8", "friedrichshain-6", "anaheim-10", "winnipeg-12", "chicago-sketch-20",
        "austin-10", "chicago-regional-20", "sydney-20",
    ];

    /// <summary>The file of a road game, in the folder that DSPI_GAMES names or else beside the checkout.</summary>
    public static string PathOf(string name) =>
        Path.Combine(
            Environment.GetEnvironmentVariable("DSPI_GAMES") ?? Path.Combine("..", "shared", "games"), $"{name}.json");

    public static Game Load(string name) => GameFile.Load(PathOf(name));

    /// <summary>Whether the arguments ask for a row: all rows if there are none, else those that contain one.</summary>
    public static bool Wants(string[] arguments, string row) =>
        arguments.Length == 0 || arguments.Any(part => row.Contains(part, StringComparison.Ordinal));

    public static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static (T Result, double Seconds) Timed<T>(Func<T> work)
    {
        long start = Stopwatch.GetTimestamp();
        return (work(), Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>Solves a game, and refuses to go on timing a run that ends in anything but an equilibrium.</summary>
    public static Result Certify(Game game, SolveOptions options) =>
        GameSolver.Solve(game, options) is { Status: Status.Equilibrium } result
            ? result
            : throw new InvalidOperationException($"{game.Name} was not certified");

    /// <summary>
    /// The seconds of the fastest of as many repeats as fit in a time, so that compiling and noise drop out.
    /// </summary>
    public static double Fastest(Action work, double withinSeconds = 1.5)
    {
        double fastest = double.PositiveInfinity;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < withinSeconds;)
            fastest = Math.Min(fastest, Seconds(work));
        return fastest;
    }

    /// <summary>Waits for a solve that was abandoned to end, so that it slows nothing that is timed next.</summary>
    public static void AwaitIdle()
    {
        var look = TimeSpan.FromMilliseconds(200);
        for (var used = TimeSpan.Zero; Environment.CpuUsage.TotalTime - used > look / 4; Thread.Sleep(look))
            used = Environment.CpuUsage.TotalTime;
    }

    public static double GeometricMean(IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));

    public static void Header(params string[] titles)
    {
        Row(titles);
        Row([.. titles.Select(_ => "---")]);
    }

    /// <summary>Prints a table row. A measured number gets three significant digits.</summary>
    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells.Select(Cell))} |");

    private static string Cell(object cell) => cell switch
    {
        Figure figure => (figure.IsLowerBound ? "over " : "") + Cell(figure.Value),
        double number and (>= 100 or 0) => $"{number:N0}",
        double number => $"{number:g3}",
        int or long => $"{cell:N0}",
        _ => $"{cell}",
    };
}
