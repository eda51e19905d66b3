using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses;
using Dspi.Core.Responses.Benders;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Formats;
using static Dspi.Benchmarks.ResponseBenchmark;

namespace Dspi.Benchmarks;

/// <summary>Continuous responses to many trips: against the compact program, and as the trips grow.</summary>
internal static class TripBenchmark
{
    public static async Task RunAsync(string[] arguments)
    {
        (string Name, int Rounds, Func<Game> Game)[] kinds =
        [
            ("siouxfalls", 60, () => Load("siouxfalls")),
            ("anaheim", 60, () => Load("anaheim")),
            ("random, 15 nodes, 4 agents, 4 trips each", 60,
                () => new RandomRecipe(15, 4, 0.5) { TripsPerAgent = 4 }.Generate(1)),
            ("grid, side 20, 4 agents, 20 trips each, budget 300", 4,
                () => new GridRecipe(20, 4, 300) { TripsPerAgent = 20 }.Generate(1)),
        ];
        var warmUp = await Recording.OfAsync(Load("siouxfalls"), 60);
        Bench.Fastest(
            () => warmUp.Replay((BendersView view) => view.CreateResponder(Engine.Native), CancellationToken.None), 6);

        Bench.Header("Game", "Calls", "native, µs", "GLOP, µs", "CLP, µs", "Ratio");
        foreach (var (name, rounds, game) in kinds.Where(kind => Bench.Wants(arguments, kind.Name)))
        {
            List<Recording> calls = [await Recording.OfAsync(game(), rounds)];
            var native = Time(calls, (BendersView view) => view.CreateResponder(Engine.Native));
            var glop = Time(calls, (BendersView view) => new CompactResponder(view, LinearProgram.Glop));
            var clp = Time(calls, (BendersView view) => new CompactResponder(view, LinearProgram.Clp));
            double each = 1e6 / calls[0].Calls.Count;
            Bench.Row(
                name, calls[0].Calls.Count, native.Times(each), glop.Times(each), clp.Times(each),
                (clp.Value < glop.Value ? clp : glop).Times(1 / native.Value));
        }
    }

    /// <summary>
    /// One agent's certified response to random pairs of Chicago's zones, which share one total weight.
    /// </summary>
    public static Task RunScalingAsync(string[] arguments)
    {
        const int Zones = 387;
        var city = Bench.Load("chicago-sketch-20");
        var last = (Seconds: double.NaN, Bytes: double.NaN);
        Bench.Header("Trips", "Seconds", "MB held", "Times the seconds", "Times the memory");
        foreach (int count in (int[])[1_000, 10_000, 100_000])
        {
            var random = new SeededRandom(1);
            Trip[] trips = [.. Enumerable.Range(0, count)
                .Select(_ =>
                    new Trip($"{1 + random.Next(Zones)}", $"{1 + random.Next(Zones)}", random.Uniform(1, 5) / count))];
            long before = GC.GetTotalMemory(true);
            var game = new Game(
                city.Network,
                [Agent.WithTrips(city.Network, "all", trips, city.Agents[0].Budget, city.Agents[0].Costs)]);
            double seconds = Bench.Fastest(() => Bench.Certify(game, new SolveOptions()), 3);

            using var responder = AgentView.Of(game, game.Agents[0]).CreateResponder(Engine.Native);
            responder.Respond(CancellationToken.None);
            double bytes = GC.GetTotalMemory(true) - before;
            Bench.Row(
                count, seconds, bytes / 1e6, count > 1_000 ? seconds / last.Seconds : "",
                count > 1_000 ? bytes / last.Bytes : "");
            last = (seconds, bytes);
        }

        return Task.CompletedTask;
    }

    private static Game Load(string name) => GameFile.Load(HardCases.Beside("cases", "trips", $"{name}.json"));
}
