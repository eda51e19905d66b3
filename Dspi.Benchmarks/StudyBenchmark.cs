using System.Diagnostics;
using Dspi.Benchmarks.Processes;

namespace Dspi.Benchmarks;

/// <summary>
/// Studies run by the real <c>dspi</c> program, held to cores with <c>taskset</c>, so these need Linux.
/// </summary>
internal static class StudyBenchmark
{
    /// <summary>The paper's largest random graphs, with no end in sight, so that a rate has no tail in it.</summary>
    public const string Reference = """
        { "name": "rate", "generator": "random", "instances": 1000000, "starts": 10,
          "cells": { "nodes": 25, "agents": 7, "density": 0.5 } }
        """;

    private const int Million = 1_000_000;

    /// <summary>The instances that are timed. Those before them warm the process up.</summary>
    public static readonly (long From, long To) Timed = (600, 1800);

    private static readonly (long From, long To) TimedOnOrTools = (20, 120);

    /// <summary>The cores of a shared machine can differ by half, so "one core" is the mean of a run on each.</summary>
    public static async Task RunRatesAsync(string[] arguments)
    {
        // On one core the runtime drops the server collector. A nursery of 32 MB more than makes up for that.
        (string Name, string[] Cores, string[] Options, (string, string)[] Environment)[] runs =
        [
            ("grains, two cores", ["0,1"], [], []),
            ("grains, one core", ["0", "1"], [], []),
            ("grains, one core, larger nursery", ["0", "1"], [], [("DOTNET_GCgen0size", "2000000")]),
            ("--direct, two cores", ["0,1"], ["--direct"], []),
            ("grains, two cores, --engine ortools", ["0,1"], ["--engine", "ortools"], []),
        ];
        Bench.Header("Run", "Instances a second", "The first row over this");
        double? first = null;
        foreach (var (name, placements, options, environment) in runs.Where(run => Bench.Wants(arguments, run.Name)))
        {
            double rate = 0;
            foreach (string cores in placements)
            {
                using var run = new StudyRun(Reference, cores, options, environment);
                rate += await RateAsync(
                    options.Contains("ortools") ? TimedOnOrTools : Timed,
                    async () => (await run.Store.HeadAsync("rate"))?.Progress().Done ?? 0, run.Process)
                    / placements.Length;
            }

            Bench.Row(name, rate, (first ??= rate) / rate);
        }
    }

    /// <summary>The paper's games of 10 nodes and 3 agents, with 10 starts and both planners.</summary>
    public static async Task RunMillionAsync(string[] arguments)
    {
        Bench.Header("Instances", "Seconds", "Instances a second", "Peak MB", "Store, MB");
        var (seconds, peak, stored) = await RunToEndAsync(Million, nodes: 10, agents: 3, starts: 10);
        Bench.Row(Million, seconds, Million / seconds, peak / 1e6, stored / 1e6);
    }

    /// <summary>Games so small that the study's own work shows.</summary>
    public static async Task RunGrowthAsync(string[] arguments)
    {
        Bench.Header(
            "Instances", "Seconds", "Microseconds each, start-up apart", "Peak MB", "Time over the first",
            "Memory over the first");
        var (startUp, _, _) = await RunToEndAsync(1, nodes: 4, agents: 2, starts: 1);
        (double Each, double Bytes)? first = null;
        foreach (int instances in new[] { Million / 10, Million })
        {
            var (seconds, bytes, _) = await RunToEndAsync(instances, nodes: 4, agents: 2, starts: 1);
            double each = (seconds - startUp) / instances;
            first ??= (each, bytes);
            Bench.Row(instances, seconds, each * 1e6, bytes / 1e6, each / first.Value.Each, bytes / first.Value.Bytes);
        }
    }

    /// <summary>The rate between the first recorded counts that reach each of two marks.</summary>
    public static async Task<double> RateAsync((long From, long To) marks, Func<Task<long>> count, Child worker)
    {
        long before = 0, after = 0;
        await worker.BringsAboutAsync(async () => (before = await LookAsync()) >= marks.From);
        var clock = Stopwatch.StartNew();
        await worker.BringsAboutAsync(async () => (after = await LookAsync()) >= marks.To);
        return (after - before) / clock.Elapsed.TotalSeconds;

        // Looking more often would take time from a run that has every core, and none from one that has not.
        async Task<long> LookAsync()
        {
            await Task.Delay(200);
            return await count();
        }
    }

    private static async Task<(double Seconds, long PeakBytes, long StoredBytes)> RunToEndAsync(
        int instances, int nodes, int agents, int starts)
    {
        var clock = Stopwatch.StartNew();
        using var run = new StudyRun(
            $$"""
            { "name": "whole", "generator": "random", "instances": {{instances}}, "starts": {{starts}},
              "cells": { "nodes": {{nodes}}, "agents": {{agents}}, "density": 0.5 } }
            """,
            null, []);
        long peak = run.Process.WatchPeakBytes(TimeSpan.FromMilliseconds(100));
        return await run.Process.EndAsync() == 0
            ? (clock.Elapsed.TotalSeconds, peak, run.StoredBytes)
            : throw new InvalidOperationException(run.Process.Log);
    }
}
