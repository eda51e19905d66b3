using System.Diagnostics;
using Dspi.Core.Games;
using Dspi.Core.Sampling;
using Dspi.Formats;
using Dspi.Formats.Exports;
using Dspi.Formats.Text;

namespace Dspi.Benchmarks;

/// <summary>
/// Reads a square grid in each format, at the size of the Sydney network and at ten times that. Each reading has a
/// process of its own, so that its peak memory is its own.
/// </summary>
internal static class ReadingBenchmark
{
    private const string Child = "--read";
    private const int SmallSide = 138, LargeSide = 435;

    private static readonly (string Extension, Action<Game, StreamWriter> Write)[] Writers =
    [
        ("tntp", (game, text) =>
            WriteLines(game, text, "<END OF METADATA>", (from, to, length) => $"\t{from}\t{to}\t1\t1\t{length}\t;")),
        ("gr", (game, text) => WriteLines(
            game, text, $"p sp {game.Network.NodeCount} {game.Network.ArcCount}",
            (from, to, length) => $"a {from} {to} {length}")),
        ("csv", (game, text) =>
            WriteLines(game, text, "from,to,length", (from, to, length) => $"{from},{to},{length}")),
        ("graphml", (game, text) => GraphMLWriter.Write(game, [], text.BaseStream)),
        ("json", (game, text) => GameFile.Write(game, text.BaseStream)),
    ];

    public static async Task RunAsync(string[] arguments)
    {
        if (arguments is [Child, var path])
        {
            Read(path);
            return;
        }

        int[] sides = [SmallSide, LargeSide];
        var games = Array.ConvertAll(sides, side => new GridRecipe(side, 1, 1).Generate(1));
        using var folder = new ScratchFolder();
        Bench.Header("Format", "Arcs", "File, MB", "Seconds", "Peak, MB", "µs an arc", "Bytes an arc");
        foreach (var ((extension, write), game) in Writers.SelectMany(_ => games, (format, game) => (format, game)))
        {
            string file = folder.PathOf($"grid.{extension}");
            using (var text = new StreamWriter(file))
                write(game, text);
            var (seconds, bytes) = await MeasureAsync(file);
            int arcs = game.Network.ArcCount;
            Bench.Row(extension, arcs, new FileInfo(file).Length / 1e6, seconds, bytes / 1e6, seconds * 1e6 / arcs,
                bytes / arcs);
        }
    }

    /// <summary>Maps of a hundred thousand and of a million road segments.</summary>
    public static async Task RunMapsAsync(string[] arguments)
    {
        Bench.Header("Format", "Segments", "File, MB", "Seconds", "Peak, MB", "µs a segment");
        foreach (var map in (MapFiles[])[new(225), new(708)])
        {
            using var folder = new ScratchFolder();
            foreach (string ending in (string[])["osm", "pbf", "geojson", "gpkg", "shp"])
            {
                string file = folder.PathOf($"town.{ending}");
                var (seconds, bytes) = map.Write(file) ? await MeasureAsync(file) : (double.NaN, double.NaN);
                double size = File.Exists(file) ? new FileInfo(file).Length / 1e6 : double.NaN;
                Bench.Row(ending, map.Edges, size, seconds, bytes / 1e6, seconds * 1e6 / map.Edges);
            }
        }
    }

    private static void WriteLines(Game game, StreamWriter text, string header, Func<int, int, double, string> line)
    {
        var network = game.Network;
        text.WriteLine(header);
        for (int arc = 0; arc < network.ArcCount; arc++)
            text.WriteLine(line(network.Tails[arc] + 1, network.Heads[arc] + 1, network.Lengths[arc]));
    }

    /// <summary>Prints the seconds, and how far the peak rose above the memory of the idle process.</summary>
    private static void Read(string path)
    {
        string wrapper = $$"""
            { "network": { "file": "{{Path.GetFileName(path)}}", "cost": 1 },
              "agents": [ { "name": "a", "private": true } ] }
            """;
        long idle = Environment.WorkingSet;
        double seconds = Bench.Seconds(() => _ = path.EndsWith(".json", StringComparison.Ordinal)
            ? GameFile.Load(path)
            : GameFile.Parse(wrapper, Path.GetDirectoryName(path)));
        using var self = Process.GetCurrentProcess();
        Console.WriteLine($"{seconds} {self.PeakWorkingSet64 - idle}");
    }

    private static async Task<(double Seconds, double Bytes)> MeasureAsync(string file)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(ReadingBenchmark).Assembly.Location, "reading", Child, file])
        {
            RedirectStandardOutput = true,
        };
        using var child = Process.Start(start)!;
        string[] words = (await child.StandardOutput.ReadToEndAsync()).TrimEnd().Split();
        await child.WaitForExitAsync();
        return child.ExitCode == 0
            ? (Numbers.Parse(words[^2])!.Value, Numbers.Parse(words[^1])!.Value)
            : throw new InvalidOperationException($"reading {file} failed");
    }
}
