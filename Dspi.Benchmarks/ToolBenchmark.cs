using System.Diagnostics;
using Dspi.Benchmarks.Processes;
using Dspi.Core.Games;

namespace Dspi.Benchmarks;

/// <summary>The tool as a process, built as it is for its package, unless the argument names a <c>dspi</c>.</summary>
internal static class ToolBenchmark
{
    private const int Repeats = 21;

    public static Task RunAsync(string[] arguments)
    {
        string town = Path.Combine("examples", "town.json");
        using var scratch = new ScratchFolder();
        string tool = arguments.FirstOrDefault() ?? BuildTool(scratch.PathOf("tool"));
        (string Name, string[] Command)[] rows =
        [
            ("an empty .NET program", [BuildEmptyProgram(scratch.PathOf("empty"))]),
            ("`dspi solve town.json --direct --json`", [tool, "solve", town, "--direct", "--json"]),
            ("`dspi solve town.json --direct`", [tool, "solve", town, "--direct"]),
            ("`dspi solve town.json`", [tool, "solve", town]),
            ("`dspi solve sydney-20.json`", [tool, "solve", Bench.PathOf("sydney-20")]),
        ];

        double[] medians = Medians([.. rows.Select(row => row.Command)], Repeats);
        Bench.Header("Command", "Median, ms", "Ratio", "Peak memory, MB");
        foreach (var (row, (name, command)) in rows.Index())
            Bench.Row(name, 1e3 * medians[row], medians[row] / medians[0], PeakBytes(command) / 1e6);

        return Task.CompletedTask;
    }

    /// <summary>The whole solve of the city grid from CSV files, by the <c>dspi</c> programs that are named.</summary>
    public static Task RunCityAsync(string[] arguments)
    {
        using var scratch = new ScratchFolder();
        string roads = scratch.PathOf("roads.csv");
        string agents = scratch.PathOf("agents.csv");
        WriteTables(CityGrid.Of(InterdictionKind.Continuous, 50), roads, agents);
        string[] tools = arguments.Length > 0 ? arguments : [BuildTool(scratch.PathOf("tool"))];
        string[][] commands = [.. tools.Select(tool => new[] { tool, "solve", roads, "--agents", agents })];
        double[] medians = Medians(commands, 5);
        Bench.Header("Tool", "Median, s", "Over the first", "Peak memory, MB");
        foreach (var (command, median) in commands.Zip(medians))
            Bench.Row(command[0], median, median / medians[0], PeakBytes(command) / 1e6);

        return Task.CompletedTask;
    }

    private static void WriteTables(Game game, string roads, string agents)
    {
        var (network, names) = (game.Network, game.Network.NodeNames);
        File.WriteAllLines(roads, network.Lengths
            .Select((length, arc) => $"{names[network.Tails[arc]]},{names[network.Heads[arc]]},{length}")
            .Prepend("from,to,length"));
        File.WriteAllLines(agents, game.Agents
            .Select(agent => $"{agent.Name},{names[agent.Source]},{names[agent.Target]},{agent.Budget}")
            .Prepend("name,source,target,budget"));
    }

    /// <summary>The commands take turns, so that a slow spell of the machine hits them all alike.</summary>
    private static double[] Medians(string[][] commands, int repeats)
    {
        var turns = Enumerable.Range(0, repeats)
            .Select(_ => Array.ConvertAll(commands, command => Bench.Seconds(() => Run(command)))).ToList();
        return [.. commands.Select((_, row) => turns.Select(turn => turn[row]).Order().ElementAt(repeats / 2))];
    }

    private static string BuildTool(string folder)
    {
        Run([
            "dotnet", "publish", "Dspi.Client", "--use-current-runtime", "-p:_IsPacking=true",
            "--artifacts-path", $"{folder}-build", "--output", folder, "--disable-build-servers"]);
        return Path.Combine(folder, "dspi");
    }

    private static string BuildEmptyProgram(string folder)
    {
        Run(["dotnet", "new", "console", "--name", "empty", "--output", folder]);
        File.WriteAllText(Path.Combine(folder, "Program.cs"), "return 0;");
        Run(["dotnet", "build", folder, "-c", "Release", "--output", Path.Combine(folder, "out")]);
        return Path.Combine(folder, "out", "empty");
    }

    private static void Run(string[] command)
    {
        using var process = Process.Start(
            new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{string.Join(' ', command)} failed: {output}");
    }

    private static long PeakBytes(string[] command)
    {
        using var child = new Child(command);
        return child.WatchPeakBytes(TimeSpan.FromMilliseconds(1));
    }
}
