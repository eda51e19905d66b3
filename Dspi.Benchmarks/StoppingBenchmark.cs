using System.Diagnostics;
using System.Text.Json;
using Dspi.Benchmarks.Processes;

namespace Dspi.Benchmarks;

/// <summary>How long real processes go on after they are told to stop. The arguments choose rows.</summary>
internal sealed class StoppingBenchmark(string folder, string[] arguments)
{
    private const int ManyAgents = 10_000;
    private const int SiouxFallsNodes = 24;
    private const int LargeSide = 1_200;

    /// <summary>By then a command is well into its work.</summary>
    private static readonly TimeSpan HeadStart = TimeSpan.FromSeconds(2);

    private string Page => Path.Combine(folder, "page.html");

    public static async Task RunAsync(string[] arguments)
    {
        using var scratch = new ScratchFolder();
        Bench.Header("Command", "Stopped by", "Seconds after", "Exit code", "Peak memory, MB", "Temporary files");
        await new StoppingBenchmark(scratch.PathOf(""), arguments).RunRowsAsync();
    }

    private static Task HeadStartAsync(Child child) => Task.Delay(HeadStart);

    /// <summary>The report follows the verdict.</summary>
    private static Task VerdictAsync(Child child) => child.UntilItSaysAsync("certified");

    private async Task RunRowsAsync()
    {
        string[] generate = ["generate", "grid", "--side", "700"];
        string[] report = ["solve", Bench.PathOf("sydney-20"), "--report", Page];
        string[] plan = ["plan", Bench.PathOf("austin-10"), "--engine", "ortools"];
        var large = new Lazy<string[]>(() => [LargeGrid(), "--agent", "a,0,1,1"]);
        string[] Export() => ["export", .. large.Value, "--to", "csv"];

        await InterruptAsync("inspect, while it reads", () => ["inspect", .. large.Value], HeadStartAsync);
        await InterruptAsync("export, a large network", Export, HeadStartAsync);
        await InterruptAsync("generate grid --side 700", () => generate, _ => Task.Delay(HeadStart / 4));
        await InterruptAsync("solve sydney-20", () => report[..2], HeadStartAsync);
        await InterruptAsync("solve sydney-20 --report", () => report, VerdictAsync);
        await InterruptAsync("solve sydney-20 --report", () => report, VerdictAsync, twice: true);
        await InterruptAsync("study run", () => Study("native"), _ => Task.Delay(2 * HeadStart));
        await InterruptAsync("study run --engine ortools", () => Study("ortools"), _ => Task.Delay(2 * HeadStart));

        ClosePipe("generate grid --side 700", () => generate, afterLines: 1);
        ClosePipe("export, a large network", Export, afterLines: 1);
        ClosePipe("study run", () => Study("native"), afterLines: 0);

        await LimitAsync("plan austin-10 --engine ortools", () => plan, 5);
        await LimitAsync("solve, 10,000 agents", () => ["solve", Crowd()], 2);
        await LimitAsync("plan --budgets own, 10,000 agents", () => ["plan", Crowd(), "--budgets", "own"], 2);
    }

    private Task InterruptAsync(string name, Func<string[]> command, Func<Child, Task> ready, bool twice = false) =>
        MeasureAsync(name, twice ? "SIGINT twice" : "SIGINT", command, async child =>
        {
            await ready(child);
            long told = Stopwatch.GetTimestamp();
            child.Signal("INT");
            if (twice)
            {
                await Task.Delay(HeadStart / 10);
                child.Signal("INT");
            }

            return told;
        });

    /// <summary>The limit is counted from the start of the process, so start-up counts as overrun.</summary>
    private Task LimitAsync(string name, Func<string[]> command, int seconds) => MeasureAsync(
        name, $"--time-limit {seconds}", () => [.. command(), "--time-limit", $"{seconds}", "--json"],
        _ => Task.FromResult(Stopwatch.GetTimestamp() + (seconds * Stopwatch.Frequency)));

    /// <param name="name">The row's name.</param>
    /// <param name="cause">What stops it.</param>
    /// <param name="command">Makes its input, and gives its arguments.</param>
    /// <param name="stop">Stops it, and gives the timestamp from which it should end.</param>
    private async Task MeasureAsync(string name, string cause, Func<string[]> command, Func<Child, Task<long>> stop)
    {
        if (!Bench.Wants(arguments, $"{name} {cause}"))
            return;

        // A shell's background job ignores SIGINT, and would pass that on.
        using var child = new Child(["env", "--default-signal=INT", Child.Dspi, .. command()]);
        var peak = Task.Factory.StartNew(
            () => child.WatchPeakBytes(TimeSpan.FromMilliseconds(10)), TaskCreationOptions.LongRunning);
        long told = await stop(child);
        bool hasEnded = await Task.WhenAny(peak, Task.Delay(Bench.Patience)) == peak;
        var seconds = new Figure(Stopwatch.GetElapsedTime(told).TotalSeconds, !hasEnded);
        child.Kill();
        Bench.Row(name, cause, seconds, await child.EndAsync(), await peak / 1e6, CountTemporaryFiles());
    }

    private void ClosePipe(string name, Func<string[]> command, int afterLines)
    {
        const string Cause = "a closed pipe";
        if (!Bench.Wants(arguments, $"{name} {Cause}"))
            return;
        using var process = Process.Start(new ProcessStartInfo(Child.Dspi, command())
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        if (afterLines == 0)
            Thread.Sleep(HeadStart);
        for (int line = 0; line < afterLines; line++)
            process.StandardOutput.ReadLine();
        process.StandardOutput.Close();
        var (hasEnded, seconds) = Bench.Timed(() => process.WaitForExit(Bench.Patience));
        process.Kill();
        process.WaitForExit();
        Bench.Row(name, Cause, new Figure(seconds, !hasEnded), process.ExitCode, "-", CountTemporaryFiles());
    }

    private int CountTemporaryFiles()
    {
        string[] left = Directory.GetFiles(folder, "*.tmp");
        Array.ForEach(left, File.Delete);
        return left.Length;
    }

    private string Save(string name, IEnumerable<string> lines)
    {
        File.WriteAllLines(Path.Combine(folder, name), lines);
        return Path.Combine(folder, name);
    }

    private string LargeGrid() => Save(
        "grid.csv",
        Enumerable.Range(0, LargeSide * LargeSide)
            .SelectMany(node => (string[])[$"{node},{node + 1},1,0", $"{node},{node + LargeSide},2,0"])
            .Prepend("from,to,length,directed"));

    private string[] Study(string engine)
    {
        const string Text = """
            { "name": "long", "generator": "random", "instances": 1000000,
              "cells": [{ "nodes": 25, "agents": 5, "density": 0.5 }] }
            """;
        string store = Path.Combine(folder, $"{Guid.NewGuid():N}.db");
        return ["study", "run", Save("study.json", [Text]), "--store", store, "--engine", engine];
    }

    /// <summary>Sioux Falls, with agents for all pairs of nodes in turn.</summary>
    private string Crowd()
    {
        string games = Path.GetDirectoryName(Path.GetFullPath(Bench.PathOf("siouxfalls-4")))!;
        var agents = Enumerable.Range(0, ManyAgents).Select(agent => new
        {
            name = $"a{agent}",
            source = 1 + (agent % SiouxFallsNodes),
            target = 1 + ((agent + 1 + (agent / SiouxFallsNodes % (SiouxFallsNodes - 1))) % SiouxFallsNodes),
            budget = 1 + (agent % 7),
        });
        string network = Path.Combine(games, "..", "networks", "tntp", "SiouxFalls_net.tntp");
        return Save("crowd.json", [JsonSerializer.Serialize(new { network, agents })]);
    }
}
