using System.Diagnostics;
using Dspi.Benchmarks.Processes;
using Dspi.Grains.Studies;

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

    /// <summary>The instances that are timed. Those before them warm the process up.</summary>
    public static readonly (long From, long To) Timed = (1000, 2000);

    private static readonly (long From, long To) TimedOnOrTools = (20, 120);

    public static async Task RunRatesAsync(string[] arguments)
    {
        (string Name, string Cores, string[] Options)[] runs =
        [
            ("grains, two cores", "0,1", []),
            ("--direct, two cores", "0,1", ["--direct"]),
            ("grains, one core", "0", []),
            ("--direct, one core", "0", ["--direct"]),
            ("grains, two cores, --engine ortools", "0,1", ["--engine", "ortools"]),
        ];
        Bench.Header("Run", "Instances a second", "The first row over this", "Store writes an instance");
        double? first = null;
        foreach (var (name, cores, options) in runs.Where(run => Bench.Wants(arguments, run.Name)))
        {
            using var run = new StudyRun(Reference, cores, options);
            double rate =
                await RateAsync(options.Contains("ortools") ? TimedOnOrTools : Timed, run.DoneAsync, run.Process);
            var head = (await run.Store.HeadAsync("rate"))!;
            Bench.Row(name, rate, (first ??= rate) / rate, 2.0 * head.Pages / head.Progress().Done);
        }
    }

    public static async Task RunMillionAsync(string[] arguments)
    {
        Bench.Header(
            "Instances", "Seconds", "Microseconds each, start-up apart", "Peak MB", "Time over the first",
            "Memory over the first");
        var (startUp, _) = await RunSmallAsync(1);
        (double Each, double Bytes)? first = null;
        foreach (int instances in new[] { 100_000, 1_000_000 })
        {
            var (seconds, bytes) = await RunSmallAsync(instances);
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

    private static async Task<(double Seconds, long PeakBytes)> RunSmallAsync(int instances)
    {
        var clock = Stopwatch.StartNew();
        using var run = new StudyRun(
            $$"""
            { "name": "small", "generator": "random", "instances": {{instances}}, "starts": 1,
              "cells": { "nodes": 4, "agents": 2, "density": 0.5 } }
            """,
            null, []);
        long peak = 0;
        for (; !run.Process.HasEnded; await Task.Delay(20))
            peak = Math.Max(peak, run.Process.PeakBytes);
        return await run.Process.EndAsync() == 0
            ? (clock.Elapsed.TotalSeconds, peak)
            : throw new InvalidOperationException(run.Process.Log);
    }

    /// <summary>One <c>dspi study run</c> on a new store, which is watched from here.</summary>
    private sealed class StudyRun : IDisposable
    {
        private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("dspi-bench-");
        private readonly SqliteStorage storage;

        public StudyRun(string study, string? cores, string[] options)
        {
            string file = Path.Combine(folder.FullName, "study.json");
            string store = Path.Combine(folder.FullName, "studies.db");
            File.WriteAllText(file, study);
            Store = new StudyStore(storage = new SqliteStorage(store));
            Process = new Child(Child.Pinned(cores, [Child.Dspi, "study", "run", file, "--store", store, .. options]));
        }

        public Child Process { get; }

        public StudyStore Store { get; }

        public async Task<long> DoneAsync() => (await Store.HeadAsync("rate"))?.Progress().Done ?? 0;

        public void Dispose()
        {
            Process.Dispose();
            storage.Dispose();
            folder.Delete(recursive: true);
        }
    }
}
