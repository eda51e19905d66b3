using System.Text;
using Dspi.Benchmarks.Processes;
using Dspi.Client.Hosting;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Core.Studies;
using Dspi.Core.Transfer;
using Dspi.Formats;
using Dspi.Formats.Studies;
using Dspi.Formats.Text;
using Dspi.Grains.Interfaces;
using Dspi.Grains.Runs;
using Dspi.Tests.Questions;
using Dspi.Tests.Support;
using Dspi.Tests.Uncertainty;

namespace Dspi.Tests.Grains;

public sealed class GrainTests(TestSilos silos) : IClassFixture<TestSilos>
{
    /// <summary>Steps so small that the rounds never arrive.</summary>
    private const string NeverEnding = """ "method": "regularized", "tau": 1e9, "maxRounds": 2000000000 """;

    private static readonly CancellationToken Never = CancellationToken.None;

    private ClusterStudyBackend Backend => new(silos.Connection, Assert.Fail, Never);

    [Theory]
    [InlineData("solve town.json")]
    [InlineData("solve town.json --schedule simultaneous --engine ortools")]
    [InlineData("solve no-pure-equilibrium.json --mixed")]
    [InlineData("equilibria ladder-discrete.json")]
    [InlineData("efficiency ladder-discrete.json --exact")]
    public async Task TheEmbeddedSiloPrintsTheBytesOfADirectRun(string line)
    {
        string[] arguments = [.. line.Split(' ').Select(
            word => word.EndsWith(".json", StringComparison.Ordinal) ? Tool.Example(word) : word), "--json"];
        var direct = await Tool.Run([.. arguments, "--direct"]);
        Assert.Equal(0, direct.Code);
        Assert.Equal(direct, await Tool.Run(arguments));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task EveryKindOfJobCrossesSilosUnchanged(bool spread)
    {
        var (town, cyclic) =
            (GameFile.Load(Tool.Example("town.json")), GameFile.Load(Tool.Example("no-pure-equilibrium.json")));
        var start = RandomProfiles.Draw(town, new SeededRandom(3));
        await Compare(town, new SolveJob(new SolveOptions { Start = start, RandomOrder = true, Trace = true }));
        await Compare(town, new SolveJob(new SolveOptions { Method = Method.Regularized, MaxRounds = 20 }));
        await Compare(town, new VerifyJob(start, new RunOptions()));
        await Compare(town, new PlanJob(new PlanOptions()));
        await Compare(cyclic, new SolveJob(new SolveOptions { Method = Method.GaussSeidel }));
        await Compare(cyclic, new SolveJob(new SolveOptions { Mixed = true }));
        foreach (var (keys, kind) in WideGames.AloneAndCombined.SelectMany(
            _ => Enum.GetValues<InterdictionKind>(), (row, kind) => (row.Data, kind)))
        {
            await Compare(WideGames.Draw(keys, kind, seed: 1), new EfficiencyJob(new EfficiencyOptions { Starts = 2 }));
        }

        foreach (var (unknowns, kind) in new[]
        {
            (Unknowns.Types | Unknowns.Scenarios | Unknowns.Trips, InterdictionKind.Continuous),
            (Unknowns.Types | Unknowns.Scenarios | Unknowns.Evader, InterdictionKind.Discrete),
        })
        {
            await Compare(
                BruteTrips.Draw(unknowns, Keys.Roads, kind, seed: 1).Game,
                new EfficiencyJob(new EfficiencyOptions { Starts = 2 }));
        }

        await Compare(GameFile.Load(Tool.Example("ladder-discrete.json")), new EfficiencyJob(
            new EfficiencyOptions { Exact = true }));

        async Task Compare<T>(Game game, Job<T> job)
            where T : class =>
                Assert.Equal(Text(DirectRunner.Run(game, job, Never)), Text(await RunAsync(game, job, spread)));
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public async Task InterdictorsSitTogetherUnlessSpreadAndANetworkReachesASiloOnce(bool spread, int homes)
    {
        var game = new RandomRecipe(8, 4, 0.5).Generate(homes);
        var calls = silos.Calls = [];
        for (int run = 0; run < 2; run++)
            await RunAsync(game, new SolveJob(new SolveOptions()), spread);
        silos.Calls = null;
        Assert.Equal(
            homes, calls.Where(call => call.Method == "InitializeAsync").Take(4).DistinctBy(call => call.Silo).Count());
        var sent = calls.Where(call => call.Method == "PutNetworkAsync").Select(call => call.Silo).ToList();
        Assert.NotEmpty(sent);
        Assert.Distinct(sent);
    }

    [Fact]
    public async Task AnInterruptionReturnsTheBestSoFar()
    {
        using var interruption = new CancellationTokenSource();
        var job = new SolveJob(new SolveOptions { Method = Method.Regularized, Tau = 1e9, MaxRounds = int.MaxValue });
        var result = await new GrainRunner(silos.Connection).RunAsync(
            new LadderRecipe(4).Generate(1), job, progress => interruption.CancelAfter(progress.Rounds > 0 ? 0 : -1),
            interruption.Token);
        Assert.Equal((Status.Limit, LimitKind.Interrupted), (result.Status, result.Limit));
        Assert.True(result is { Rounds: > 0, Regret: > 0 });
    }

    [Fact]
    public async Task ATimeLimitStopsALongResponseOnAnotherSilo()
    {
        var hard = new GridRecipe(40, 2, 300) { Interdiction = InterdictionKind.Discrete }.Generate(1);
        var result = await RunAsync(hard, new VerifyJob(
            Profile.Zero(hard), new RunOptions { TimeLimit = TimeSpan.FromSeconds(0.5) }), spread: true);
        Assert.Null(result.Regret);
    }

    [Fact]
    public async Task ASiloChecksWhatItIsSent()
    {
        var game = new LadderRecipe(2).Generate(1);
        var refused = await Assert.ThrowsAsync<InputException>(
            () => RunAsync(game, new SolveJob(new SolveOptions { Tolerance = 7 })));
        Assert.Equal("--tolerance", refused.Place);

        var negative = NetworkData.Of(game.Network) with { Lengths = game.Network.Lengths.SetItem(0, -1) };
        await Assert.ThrowsAsync<InputException>(
            () => silos.Connection.Grains.HostOn(silos.Addresses.First()).PutNetworkAsync(negative));

        var study = StudyOf("huge", 1);
        Cell[] cells = [new([new("agents", 1e6, 1e6), new("epsilon", 2, 2)])];
        refused = await Assert.ThrowsAsync<InputException>(
            () => Backend.SubmitAsync(study with { Definition = study.Definition with { Cells = cells } }));
        Assert.Contains("limit", refused.Cause);
    }

    [Fact]
    public async Task PrivateAgentsReachTheDecentralizedProfileAndNoMessageHoldsTheirData()
    {
        var calls = silos.Calls = [];
        var hidden = await RunAsync(GameFile.Parse(Organisations.Game(hidden: 2)), new SolveJob(new SolveOptions()));
        silos.Calls = null;
        var open = GameSolver.Solve(
            GameFile.Parse(Organisations.Game(hidden: 0)), new SolveOptions { Decentralized = true }, Never);

        Assert.Equal(Status.Equilibrium, hidden.Status);
        Assert.Equal(open.ToProfile(), hidden.ToProfile());
        Assert.All(hidden.Agents.Take(2), agent =>
            Assert.True(agent is { Value: null, Spent: null, Path: null, Content: true }));
        Assert.Equal(2, calls.Where(call => call.Method == "AttestAsync").DistinctBy(call => call.Silo).Count());
        Assert.DoesNotContain(
            calls, call => Organisations.Reveals(call.Bytes, 0) || Organisations.Reveals(call.Bytes, 1));

        // The same search does find the agent who is not private.
        Assert.Contains(calls, call => Organisations.Reveals(call.Bytes, 2));
    }

    [Theory]
    [InlineData("roads", "discrete", "\"extension\": \"closed\"")]
    [InlineData("junctions", "discrete", "\"extension\": 3")]
    [InlineData("junctions", "continuous", "\"cap\": 1")]
    public async Task PrivateAgentsPlayOnAnySites(string sites, string interdiction, string numbers)
    {
        Game Wide(int hidden) => GameFile.Parse(Organisations.Game(hidden).Replace(
            "\"network\": {",
            $"\"sites\": \"{sites}\", \"interdiction\": \"{interdiction}\", \"network\": {{ {numbers},"));

        var hidden = await RunAsync(Wide(2), new SolveJob(new SolveOptions()));
        var open = GameSolver.Solve(Wide(0), new SolveOptions { Decentralized = true }, Never);

        Assert.Equal(Status.Equilibrium, hidden.Status);
        Assert.Equal(open.ToProfile(), hidden.ToProfile());
        Assert.Contains(hidden.Agents.Take(2), agent => !agent.Move.Purchases.IsEmpty);
    }

    [Fact]
    public async Task AnAbsentAgentIsNamedAndOneThatDoesNotFitSaysNoMore()
    {
        var job = new SolveJob(new SolveOptions());
        var absent = await Assert.ThrowsAsync<SurroundingsException>(
            () => RunAsync(GameFile.Parse(Organisations.Game(hidden: 3)), job));
        Assert.Contains("agent \"west\"", absent.Message);

        var elsewhere = GameFile.Parse(Organisations.Game(hidden: 2).Replace("\"s\"", "\"x\""));
        var misfit = await Assert.ThrowsAsync<InputException>(() => RunAsync(elsewhere, job));
        Assert.Equal("agent \"north\"", misfit.Place);
        Assert.DoesNotContain("\"s\"", misfit.Message);
    }

    [Fact]
    public async Task AStudyGetsItsShareBesideAnEndlessOneWhichCancelReallyStops()
    {
        await Backend.SubmitAsync(StudyOf("endless", 100, NeverEnding));
        await Child.UntilAsync(() => Task.FromResult(silos.Busy == 2), () => "The study never filled both silos.");
        await Backend.SubmitAsync(StudyOf("short", 50));
        await Backend.RunUntilStoppedAsync("short", _ => { }, Never);
        Assert.Equal(
            new StudyProgress("short", StudyState.Finished, 50, 50), (await Backend.HeadAsync("short")).Progress());

        await Backend.CancelAsync("endless");
        await Child.UntilAsync(() => Task.FromResult(silos.Busy == 0), () => "The coordinators went on.");
        Assert.Equal(
            new StudyProgress("endless", StudyState.Cancelled, 0, 100),
            (await Backend.HeadAsync("endless")).Progress());
        await Backend.DeleteAsync("endless");
        Assert.DoesNotContain("endless", await Backend.NamesAsync());
    }

    private static Study StudyOf(string name, int instances, string members = """ "starts": 2 """) =>
        StudyFile.Read(InputFile.OfText($$"""
            { "name": "{{name}}", "instances": {{instances}}, {{members}},
              "generator": "ladder", "cells": { "agents": 3 } }
            """));

    private static string Text<T>(T result) => Encoding.UTF8.GetString(PlainJson.Write(result));

    private Task<T> RunAsync<T>(Game game, Job<T> job, bool spread = false)
        where T : class => new GrainRunner(silos.Connection, spread).RunAsync(game, job, null, Never);
}
