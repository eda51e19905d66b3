using Dspi.Core.Games;
using Dspi.Core.Responses;
using Dspi.Core.Responses.Discrete;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Recording = Dspi.Benchmarks.ResponseBenchmark.Recording;

namespace Dspi.Benchmarks;

/// <summary>Replays the calls of plain rounds through the native search and through the compact MIP on each back end.</summary>
internal static class DiscreteBenchmark
{
    private static readonly string[] Backends = [LinearProgram.Scip, LinearProgram.Highs, LinearProgram.Cbc];

    public static async Task RunAsync(string[] arguments)
    {
        (string Name, Func<Game[]> Games)[] kinds =
        [
            .. new[] { "siouxfalls-4-discrete", "anaheim-6-discrete", "chicago-sketch-8-discrete" }
                .Select(name => (name, (Func<Game[]>)(() => [Bench.Load(name)]))),
            .. new[] { 5, 25, 50 }.Select(agents => ($"ladder, {agents} agents", Seeds(new LadderRecipe(agents), 1))),
            .. new[] { (5, 3), (10, 3), (15, 4), (20, 5), (25, 7) }.SelectMany(size => new[] { 0.25, 0.75 }.Select(density => (
                $"random, {size.Item1} nodes, {size.Item2} agents, density {density}",
                Seeds(new RandomRecipe(size.Item1, size.Item2, density), 3)))),
            .. arguments.Contains("grid")
                ? new[] { 10, 20, 40 }.Select(budget => ($"grid, side 10, budget {budget}", Seeds(new GridRecipe(10, 2, budget), 1)))
                : [],
        ];
        bool nativeOnly = arguments.Contains("--native-only");
        var ratios = new List<double>();
        Bench.Header(["Game", "Arcs", "Calls", "native, µs", .. Backends.Select(backend => $"{backend}, µs"), "Ratio"]);
        foreach (var (name, games) in kinds.Where(kind => Bench.Wants([.. arguments.Except(["--native-only"])], kind.Name)))
        {
            var recordings = new List<Recording>();
            foreach (var game in games())
                recordings.Add(await Recording.OfAsync(game, 60, name.StartsWith("ladder", StringComparison.Ordinal) ? RandomProfiles.Draw(game, new SeededRandom(1)) : null));
            int calls = recordings.Sum(recording => recording.Calls.Count);
            double native = Seconds(recordings, Engine.Native, LinearProgram.Scip, double.PositiveInfinity);
            var compact = new List<double>();
            foreach (string backend in Backends)
                compact.Add(nativeOnly ? double.NaN : Seconds(recordings, Engine.OrTools, backend, compact.Append(double.PositiveInfinity).Min()));
            ratios.Add(compact.Min() / native);
            Bench.Row([
                name, recordings[0].Game.Network.ArcCount, calls, 1e6 * native / calls,
                .. compact.Select(seconds => double.IsInfinity(seconds) ? "slower" : (object)(1e6 * seconds / calls)), ratios[^1]]);
        }

        Bench.Row(["geometric mean", "", "", "", .. Backends.Select(_ => ""), Bench.GeometricMean(ratios)]);
    }

    private static Func<Game[]> Seeds(Recipe recipe, int count) =>
        () => [.. Enumerable.Range(1, count).Select(seed => (recipe with { Interdiction = InterdictionKind.Discrete }).Generate(seed))];

    /// <summary>A back end that has already lost to another by a second is stopped, and counts as infinitely slow.</summary>
    private static double Seconds(List<Recording> recordings, Engine engine, string backend, double toBeat)
    {
        try
        {
            return Bench.Fastest(Replay, withinSeconds: 0.5);
        }
        catch (OperationCanceledException)
        {
            return double.PositiveInfinity;
        }

        void Replay()
        {
            using var limit = double.IsFinite(toBeat) ? new CancellationTokenSource(TimeSpan.FromSeconds(toBeat + 1)) : null;
            recordings.ForEach(recording => recording.Replay(view => new DiscreteResponder(view, engine, backend), limit?.Token ?? default));
        }
    }
}
