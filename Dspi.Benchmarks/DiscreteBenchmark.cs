using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.ShortestPath;
using Dspi.Core.Responses.ShortestPath.Discrete;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Recording = Dspi.Benchmarks.ResponseBenchmark.Recording;

namespace Dspi.Benchmarks;

/// <summary>
/// Replays the calls of plain rounds through the native search and through the tight MIP on each back end.
/// </summary>
internal static class DiscreteBenchmark
{
    private static readonly string[] Backends = [LinearProgram.Scip, LinearProgram.Highs, LinearProgram.Cbc];
    public static readonly string[] Roads =
        ["siouxfalls-4-discrete", "anaheim-6-discrete", "chicago-sketch-8-discrete"];
    private static readonly int[] LadderAgents = [5, 25, 50];
    private static readonly (int Nodes, int Agents)[] RandomSizes = [(5, 3), (10, 3), (15, 4), (20, 5), (25, 7)];

    public static async Task RunAsync(string[] arguments)
    {
        bool nativeOnly = arguments.Contains("--native-only");
        string[] wanted = [.. arguments.Except(["--native-only"])];
        var ratios = new List<double>();
        Bench.Header(["Game", "Arcs", "Calls", "native, µs", .. Backends.Select(name => $"{name}, µs"), "Ratio"]);
        foreach (var (name, games) in Kinds().Where(kind => Bench.Wants(wanted, kind.Name)))
        {
            var recordings = new List<Recording>();
            foreach (var game in games())
                recordings.Add(await Recording.OfAsync(game, 60, StartOf(game)));
            int calls = recordings.Sum(recording => recording.Calls.Count);
            double native = Seconds(recordings, Engine.Native, LinearProgram.Scip, double.PositiveInfinity);
            var (cells, fastest) = (new List<object>(), double.PositiveInfinity);
            foreach (string backend in Backends)
            {
                double seconds = nativeOnly ? double.NaN : Seconds(recordings, Engine.OrTools, backend, fastest);
                cells.Add(double.IsInfinity(seconds) ? "slower" : 1e6 * seconds / calls);
                fastest = Math.Min(fastest, seconds);
            }

            ratios.Add(fastest / native);
            Bench.Row([name, recordings[0].Game.Network.ArcCount, calls, 1e6 * native / calls, .. cells, ratios[^1]]);
        }

        Bench.Row(["geometric mean", "", "", "", .. Backends.Select(_ => ""), Bench.GeometricMean(ratios)]);
    }

    public static IEnumerable<(string Name, Func<Game[]> Games)> Kinds()
    {
        foreach (string name in Roads)
            yield return (name, () => [Bench.Load(name)]);
        foreach (int agents in LadderAgents)
            yield return ($"ladder, {agents} agents", Seeds(new LadderRecipe(agents), 1));
        var cells = RandomSizes.SelectMany(_ => Bench.Densities, (size, density) => (size, density));
        foreach (var ((nodes, agents), density) in cells)
        {
            var recipe = new RandomRecipe(nodes, agents, density);
            yield return ($"random, {nodes} nodes, {agents} agents, density {density}", Seeds(recipe, 2));
        }
    }

    /// <summary>On a ladder nobody can gain from the zero profile.</summary>
    private static Profile? StartOf(Game game) => game.Name?.StartsWith("ladder", StringComparison.Ordinal) == true
        ? RandomProfiles.Draw(game, new SeededRandom(1))
        : null;

    private static Func<Game[]> Seeds(Recipe recipe, int count) =>
        () => [.. Enumerable.Range(1, count)
            .Select(seed => (recipe with { Interdiction = InterdictionKind.Discrete }).Generate(seed))];

    /// <summary>
    /// A back end that has already lost to another by a second is stopped, and counts as infinitely slow.
    /// </summary>
    private static double Seconds(List<Recording> recordings, Engine engine, string backend, double toBeat)
    {
        try
        {
            return Bench.Fastest(Replay, withinSeconds: 0.3);
        }
        catch (OperationCanceledException)
        {
            Bench.AwaitIdle();
            return double.PositiveInfinity;
        }

        void Replay()
        {
            using var limit = double.IsFinite(toBeat) ? new Deadline(TimeSpan.FromSeconds(toBeat + 1)) : null;
            recordings.ForEach(recording => recording.Replay<PathView>(
                view => engine == Engine.Native ? new DiscreteResponder(view) : new MipResponder(view, backend),
                limit?.Token ?? default));
        }
    }
}
