using Dspi.Benchmarks.Processes;
using Dspi.Core.Studies;
using Dspi.Tests.Support;

namespace Dspi.Tests.Cluster;

/// <summary>
/// Clusters of real processes run alone, since silos that get no processor time declare each other dead.
/// </summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class RealProcesses;

/// <summary>One cluster for all the faults, and the export that the embedded silo gives.</summary>
public sealed class FaultyCluster : IDisposable
{
    internal LocalCluster Processes { get; } = new();

    internal string Expected { get; set; }

    public void Dispose() => Processes.Dispose();
}

/// <summary>
/// Each test leaves a study to the cluster, breaks something while no client is attached, and compares the export.
/// </summary>
[Collection(typeof(RealProcesses))]
public sealed class FaultTests(FaultyCluster fixture) : IClassFixture<FaultyCluster>
{
    /// <summary>Some seconds of work, so that a fault at the first rows finds the study unfinished.</summary>
    private const int Instances = 1500;

    private readonly LocalCluster cluster = fixture.Processes;

    [Theory]
    [InlineData("sweep")]
    [InlineData("intervene")]
    public async Task ChangedGamesGiveTheSameBytesOnTwoSilos(string command)
    {
        await PrepareAsync();
        await cluster.UntilReadyAsync();
        string[] line = [command, Tool.Example("town.json"), "--json"];
        var spread = await Tool.Run([.. line, "--cluster", cluster.Address]);
        Assert.Equal((0, (await Tool.Run([.. line, "--direct"])).Output), (spread.Code, spread.Output));
    }

    [Fact]
    public async Task AStudySurvivesTheKillingOfItsOwnSilo()
    {
        await BeginAsync("killed");
        cluster.HomeOf("killed").Process.Kill();
        await AssertUnfinishedAsync("killed");
        await AssertSameExportAsync("killed");
    }

    [Fact]
    public async Task AStudySurvivesItsSiloFrozenAndThawed()
    {
        Depth.RequireFull();
        await BeginAsync("frozen");
        var frozen = cluster.HomeOf("frozen").Process;
        frozen.Signal("STOP");
        await AssertUnfinishedAsync("frozen");
        await cluster.Living.Single(silo => silo.Process != frozen)
            .Process.UntilItSaysAsync("The study frozen is driven");

        // For a moment there are two study grains, and the old one still believes in its own head.
        frozen.Signal("CONT");
        Assert.Equal(3, await frozen.EndAsync());
        await AssertSameExportAsync("frozen");
    }

    [Fact]
    public async Task AStudySurvivesTheKillingOfAllSilos()
    {
        Depth.RequireFull();
        await BeginAsync("all");
        var silos = cluster.Living.ToList();
        silos.ForEach(silo => silo.Process.Kill());
        await AssertUnfinishedAsync("all");
        var unreachable = await Study("list");
        Assert.Equal(3, unreachable.Code);
        Assert.Contains("cannot be reached", unreachable.Error);

        silos.ForEach(silo => cluster.StartSilo(port: silo.Port));
        await AssertSameExportAsync("all");
    }

    [Fact]
    public async Task AStudySurvivesTheKillingOfRedis()
    {
        Depth.RequireFull();
        await BeginAsync("redis");
        cluster.Redis.Kill();
        await cluster.HomeOf("redis").Process.UntilItSaysAsync("The study redis will redo some work");
        Assert.Equal(
            System.Net.HttpStatusCode.ServiceUnavailable,
            (await cluster.Living.First().GetAsync("/health/ready")).Status);
        await cluster.RestartRedisAsync();
        await AssertSameExportAsync("redis");
    }

    [Fact]
    public async Task ASiloDrainsOnSigtermAndOneThatIsAddedTakesOver()
    {
        Depth.RequireFull();
        await PrepareAsync();
        var workers = cluster.Living.ToList();
        var idler = cluster.StartSilo(["--cores", "0"]);
        await BeginAsync("added");
        workers.ForEach(silo => silo.Process.Signal("TERM"));
        foreach (var worker in workers)
            Assert.Equal(0, await worker.Process.EndAsync());
        await AssertUnfinishedAsync("added");

        var added = cluster.StartSilo();
        await AssertSameExportAsync("added");
        Assert.True(await added.CountAsync("instances") > 0);
        idler.Process.Signal("TERM");
        await idler.Process.EndAsync();
    }

    private string FileOf(string name)
    {
        string path = Path.Combine(cluster.Folder, $"{name}.json");
        File.WriteAllText(path, $$"""
            { "name": "{{name}}", "instances": {{Instances}}, "starts": 3, "generator": "network", "cells": {
              "agents": [2, 3], "budget": { "uniform": [1, 9] }, "network": { "arcs": [
                { "from": 1, "to": 2, "length": 1 }, { "from": 2, "to": 3, "length": 2, "cost": 3 },
                { "from": 3, "to": 4, "length": 1 }, { "from": 4, "to": 1, "length": 3, "cost": 2 },
                { "from": 1, "to": 3, "length": 4 }, { "from": 2, "to": 4, "length": 2 } ] } } }
            """);
        return path;
    }

    private Task<Tool> Study(params string[] arguments) =>
        Tool.Run(["study", .. arguments, "--cluster", cluster.Address]);

    /// <summary>Brings the cluster to two silos, whatever an earlier test has left.</summary>
    private async Task PrepareAsync()
    {
        Needs.Program("redis-server");
        if (fixture.Expected is null)
        {
            string store = Path.Combine(cluster.Folder, "embedded.db");
            await Tool.Run("study", "run", FileOf("embedded"), "--store", store);
            fixture.Expected = (await Tool.Run("study", "export", "--store", store)).Output;
            await cluster.StartRedisAsync();
        }

        while (cluster.Living.Count() < 2)
            cluster.StartSilo();
    }

    private async Task BeginAsync(string name)
    {
        await PrepareAsync();
        await cluster.UntilReadyAsync();
        var left = await Study("run", FileOf(name), "--detach");
        Assert.True(left.Code == 0, left.Error + cluster.Logs);
        await cluster.UntilAsync(name, study => study.Done > 0);
    }

    private async Task AssertUnfinishedAsync(string name) =>
        Assert.InRange((await cluster.UntilAsync(name, _ => true)).Done, 1, (2 * Instances) - 1);

    private async Task AssertSameExportAsync(string name)
    {
        await cluster.UntilAsync(name, study => study.State == StudyState.Finished);
        var export = await Study("export", name);
        Assert.Equal((0, ""), (export.Code, export.Error));
        Assert.Equal((2 * Instances) + 1, export.Output.Count('\n'));
        Assert.Equal(fixture.Expected, export.Output);
    }
}
