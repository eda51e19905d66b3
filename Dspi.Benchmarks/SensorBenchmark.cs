using System.Text.Json;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Formats;

namespace Dspi.Benchmarks;

/// <summary>
/// Pan and Morton's smuggling network: the native search against the compact program, with a minute for each.
/// </summary>
internal static class SensorBenchmark
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(1);
    private static readonly string[] Sensors = ["sensor", "sensor_half", "sensor_tenth", "sensor_perfect"];
    private static readonly string[] Backends = [LinearProgram.Scip, LinearProgram.Highs];

    public static Task RunAsync(string[] arguments)
    {
        var warmUp = Snip("sensor_half", 30);
        TimedResponse.Native(warmUp, warmUp.Agents[0], TimeSpan.FromSeconds(3));

        Bench.Header(["Sensors", "Budget", "Chance of a catch", "native", .. Backends]);
        foreach (var (sensor, budget) in Sensors.SelectMany(
            _ => (int[])[30, 60, 90], (sensor, budget) => (sensor, budget)))
        {
            if (!Bench.Wants(arguments, $"{sensor}-{budget}"))
                continue;

            var game = Snip(sensor, budget);
            var native = TimedResponse.Native(game, game.Agents[0], Limit);
            var mips = Array.ConvertAll(Backends, backend => TimedResponse.Mip(game, game.Agents[0], backend, Limit));
            if (mips.Any(mip => mip.Value * (1 - native.Gap) > native.Value * (1 + Scale.Resolution)))
                throw new InvalidOperationException($"{sensor}, {budget}: a program has passed the native bound");
            Bench.Row([sensor, budget, $"{native.Value:f6}", native, .. mips]);
        }

        return Task.CompletedTask;
    }

    private static Game Snip(string sensor, int budget) => GameFile.Parse(
        JsonSerializer.Serialize(new
        {
            adversary = "evader",
            network = new { file = "arcs.csv", evasionInterdicted = sensor },
            agents = new[] { new { name = "border", trips = "trips.csv", budget } },
        }),
        HardCases.Beside("networks", "snip"));
}
