using System.Reflection;
using System.Runtime.Loader;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Sampling;
using Dspi.Formats;

namespace Dspi.Benchmarks;

/// <summary>
/// Certified solves and plans by this build and by another, such as the last release, in turns in one process.
/// The other is loaded from the folder of its <c>dspi</c>, and both are called through the public API.
/// </summary>
internal static class OtherBuildBenchmark
{
    private const int Turns = 6;

    public static Task RunAsync(string[] arguments)
    {
        var (own, other) = (new Build(null), new Build(Path.GetFullPath(arguments[0])));
        var kinds = Kinds().Where(kind => Bench.Wants(arguments[1..], kind.Name)).ToList();
        Bench.Header("Games", "This build, ms", "The other, ms", "The other over this");
        foreach (var (name, games) in kinds)
        {
            var made = games();
            string method = name.StartsWith("plan", StringComparison.Ordinal) ? "Plan" : "Solve";
            Action mine = own.Solver(made, method), theirs = other.Solver(made, method);
            var (ours, its) = (double.PositiveInfinity, double.PositiveInfinity);
            for (int turn = 0; turn < Turns && (turn < 2 || its < 1); turn++)
                (ours, its) = (Math.Min(ours, Bench.Fastest(mine, 0.4)), Math.Min(its, Bench.Fastest(theirs, 0.4)));
            Bench.Row(name, 1e3 * ours, 1e3 * its, its / ours);
        }

        return Task.CompletedTask;
    }

    private static IEnumerable<(string Name, Func<Game[]> Games)> Kinds() =>
    [
        .. DiscreteBenchmark.Kinds().Select(kind => ($"discrete: {kind.Name}", kind.Games)),
        .. HardCases.Grids.SelectMany(grid => grid.Values.Select((_, number) =>
            ($"grid of side {grid.Side}, budget 5, number {number}",
                (Func<Game[]>)(() => [HardCases.Grid(grid.Side, number, 5)])))),
        ("continuous: random, 25 nodes, 7 agents", () =>
            [.. Enumerable.Range(1, 20).Select(seed => new RandomRecipe(25, 7, 0.75).Generate(seed))]),
        .. Bench.RoadGames.Select(name => ($"continuous: {name}", (Func<Game[]>)(() => [Bench.Load(name)]))),
        ("plan: random, 25 nodes, 7 agents", () =>
            [.. Enumerable.Range(1, 20).Select(seed => new RandomRecipe(25, 7, 0.75).Generate(seed))]),
        .. Bench.RoadGames[3..].Select(name => ($"plan: {name}", (Func<Game[]>)(() => [Bench.Load(name)]))),
    ];

    /// <param name="folder">Where its libraries are; null for this build. OR-Tools is shared.</param>
    private sealed class Build(string? folder) : AssemblyLoadContext
    {
        public Action Solver(Game[] games, string method)
        {
            var solve = TypeOf(typeof(GameSolver)).GetMethod(method)!;
            object?[] loaded = Array.ConvertAll(games, Copy);
            return () => Array.ForEach(loaded, game => solve.Invoke(null, [game, null, CancellationToken.None]));
        }

        protected override Assembly? Load(AssemblyName name) =>
            folder is not null && name.Name is "Dspi.Core" or "Dspi.Formats"
                ? LoadFromAssemblyPath(Path.Combine(folder, $"{name.Name}.dll"))
                : null;

        private Type TypeOf(Type own) =>
            LoadFromAssemblyName(new(own.Assembly.GetName().Name!)).GetType(own.FullName!)!;

        private object? Copy(Game game)
        {
            string path = Path.GetTempFileName();
            try
            {
                using (var file = File.Create(path))
                    GameFile.Write(game, file);
                var load = TypeOf(typeof(GameFile)).GetMethod(nameof(GameFile.Load))!;
                return load.Invoke(null, [path, .. load.GetParameters().Skip(1).Select(_ => (object?)null)]);
            }
            finally
            {
                File.Delete(path);
            }
        }
    }
}
