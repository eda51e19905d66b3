using Dspi.Core;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Tests.Support;

namespace Dspi.Tests.Discrete;

/// <summary>
/// Discrete games that are cut short, or asked for a gap. Runs are stopped by counts, never by a clock.
/// </summary>
public class BoundedAnswerTests : FolderTest
{
    private static readonly Game Hard = DiscreteGames.Of(new GridRecipe(24, 2, 90), 1);

    [Theory]
    [InlineData(Engine.Native, Method.Auto)]
    [InlineData(Engine.OrTools, Method.Auto)]
    [InlineData(Engine.Native, Method.GaussSeidel)]
    public async Task ARunThatIsStoppedAtOnceStillHasACertifiedRegret(Engine engine, Method method)
    {
        var game = DiscreteGames.Of(new GridRecipe(6, 2, 9), 1);
        var result = await RunAsync(game, new SolveJob(new() { Engine = engine, Method = method }), _ => true);
        var certificate = GameSolver.Verify(game, result.ToProfile(), null, TestContext.Current.CancellationToken);
        Assert.InRange(result.Regret.Value, certificate.Regret.Value, 1);
        Assert.Equal(method == Method.Auto, result.Agents.All(agent => !agent.Move.Purchases.IsEmpty));
    }

    [Fact]
    public async Task TheBoundFallsAndACutRunReturnsTheLowest()
    {
        var bounds = new List<double>();
        var result = await RunAsync(Hard, new SolveJob(new()), progress =>
        {
            if (progress.Gap is { } gap && !bounds.Contains(gap))
                bounds.Add(gap);
            return bounds.Count == 2;
        });
        Assert.Equal((Status.Limit, LimitKind.Interrupted, bounds[^1]), (result.Status, result.Limit, result.Regret));
        Assert.Equal(bounds.OrderDescending(), bounds);
        Assert.All(result.Agents, agent => Assert.InRange(agent.Spent.Value, 85, 90));
    }

    [Fact]
    public async Task ACutCheckKeepsItsBoundsAndIsNoRefutation()
    {
        var options = new SolveOptions { Gap = 0.1 };
        var profile = GameSolver.Solve(Hard, options, TestContext.Current.CancellationToken).ToProfile();
        var certificate = await RunAsync(Hard, new VerifyJob(profile, new() { Gap = 0.02 }), _ => true);
        Assert.Equal((false, false, LimitKind.Interrupted),
            (certificate.IsEquilibrium, certificate.IsRefuted, certificate.Limit));
        Assert.InRange(certificate.Regret.Value, 0.02, 0.2);
    }

    [Fact]
    public async Task VerifyThatIsStoppedSaysLimit()
    {
        string game = Tool.Example("ladder-discrete.json");
        string result = Save("result.json", (await Tool.Run("solve", game, "--json", "--direct")).Output);
        var run = await Tool.Run(["verify", game, result, "--json", "--direct"], "", new CancellationToken(true));
        Assert.Equal(("limit", "interrupted"), (Text(run, "status"), Text(run, "limit")));
    }

    [Theory]
    [InlineData(Engine.Native)]
    [InlineData(Engine.OrTools)]
    public async Task APlanThatIsStoppedAtOnceBuysAndHasABound(Engine engine)
    {
        var game = DiscreteGames.Of(new GridRecipe(6, 2, 9), 1);
        var cut = await RunAsync(game, new PlanJob(new() { Engine = engine }), _ => true);
        double best = GameSolver.Plan(game, null, TestContext.Current.CancellationToken).Welfare.Value;
        Assert.InRange(cut.Welfare.Value, 0.95 * best, best * (1 + 1e-9));
        Assert.InRange(cut.Bound.Value, best * (1 - 1e-9), 1.2 * best);
    }

    [Theory]
    [InlineData(Engine.Native, 500)]
    [InlineData(Engine.OrTools, 60)]
    public void WithAGapEveryVerdictAndPlanAgreesWithBruteForce(Engine engine, int games) =>
        TinyGames.Sample(games, DiscreteGames.TightBudgets, (game, seed) =>
        {
            const double Gap = 0.13;
            var (truth, profile) = (new BruteForce(game), RandomProfiles.Draw(game, new SeededRandom(seed)));
            var verdict = GameSolver.Verify(game, profile, new() { Gap = Gap, Engine = engine });
            Assert.Equal(
                (RegretOf(profile) <= Gap, RegretOf(profile) > Gap), (verdict.IsEquilibrium, verdict.IsRefuted));
            var result = GameSolver.Solve(game, new() { Gap = Gap, Engine = engine });
            if (result.Status == Status.NoEquilibrium)
                Assert.Empty(truth.Equilibria());
            else
                Assert.InRange(result.Regret.Value, RegretOf(result.ToProfile()) - 1e-9, Gap);
            var plan = GameSolver.Plan(game, new() { Gap = Gap, Engine = engine });
            Assert.Equal((Status.Optimal, Gap, Gap), (plan.Status, plan.Gap, result.Gap));
            Assert.InRange(
                truth.PooledPlan(), 0, Math.Min(plan.Bound.Value * (1 + 1e-9), plan.Welfare.Value / (1 - Gap)));

            double RegretOf(Profile played) => Enumerable.Range(0, 3).Max(player => Precision.Regret(
                truth.Value(player, BruteForce.SetOf(played.Moves)),
                truth.BestResponse(player, BruteForce.SetOf(played.Moves.RemoveAt(player)))));
        });

    [Fact]
    public async Task AGapGivesTheSameBytesThroughGrainsAndItsVerdictSaysWithin()
    {
        string game = Save("hard.json", TinyGames.Json(Hard));
        var direct = await Tool.Run("solve", game, "--gap", "0.1", "--json", "--direct");
        Assert.Equal((0, 0.1), (direct.Code, direct.Json.GetProperty("gap").GetDouble()));
        Assert.Equal(direct.Output, (await Tool.Run("solve", game, "--gap", "0.1", "--json")).Output);
        var verified = await Tool.Run("verify", game, Save("result.json", direct.Output), "--gap", "0.1", "--direct");
        Assert.Matches(@"Equilibrium within 10%, certified: .* no agent can gain more than [\d.]+%", verified.Output);
    }

    [Theory]
    [InlineData("solve", "--gap 0.1 --select best")]
    [InlineData("efficiency", "--gap 0.1 --exact")]
    [InlineData("equilibria", "--gap 0.1")]
    [InlineData("plan", "--gap 1")]
    public async Task AGapIsRefusedWhereItHasNoMeaning(string command, string options)
    {
        var run = await Tool.Run([command, Tool.Example("ladder-discrete.json"), .. options.Split(' ')]);
        Assert.Equal(2, run.Code);
        Assert.StartsWith("dspi: --gap:", run.Error);
    }

    [Fact]
    public async Task AStudyKeepsItsGapInAFormatThatOlderReleasesRefuse()
    {
        string store = PathOf("store.db");
        string Study(double gap) => Save("study.json", $$"""
            { "name": "gap", "generator": "grid", "interdiction": "discrete", "instances": 2, "starts": 2,
              "gap": {{gap}}, "cells": [{ "side": 4, "agents": 2, "budget": 6 }] }
            """);
        var run = await Tool.Run("study", "run", Study(0.05), "--store", store, "--direct", "--json");
        Assert.Equal((0, 0.05), (run.Code, run.Json.GetProperty("gap").GetDouble()));
        Assert.Contains("\"format\":2", File.ReadAllText(store));
        Assert.Contains(
            "\"gap\" was 0.05", (await Tool.Run("study", "run", Study(0), "--store", store, "--direct")).Error);
    }

    [Theory]
    [InlineData(0.01201, "no agent can gain more than 1.3%")]
    [InlineData(0.013, "no agent can gain more than 1.3%")]
    [InlineData(0, "no agent can gain")]
    public void ABoundIsRoundedUpInWords(double regret, string words) =>
        Assert.Equal($"stage, round 3, {words}", Dspi.Client.Views.ProgressLine.Describe(new("stage", 3, 0.5, regret)));

    [Theory]
    [InlineData("chicago-sketch-k10", 1, 132.5)]
    [InlineData("chicago-regional-k10", 2, 51.178)]
    [InlineData("austin-k20", 0, 42.8668)]
    [InlineData("sydney-k10", 3, 46.9)]
    public void ACheckpointResponseHasItsRightValue(string name, int player, double right)
    {
        var game = Dspi.Formats.GameFile.Load(Needs.Shared($"cases/checkpoints/{name}.json"));
        var alone = new Game(game.Network, [game.Agents[player]], game.Rules);
        var result = GameSolver.Solve(alone, null, TestContext.Current.CancellationToken);
        Assert.Equal((Status.Equilibrium, 0), (result.Status, result.Regret));
        Assert.Equal(right, result.Welfare.Value, 1e-4);
    }

    private static string Text(Tool run, string key) => run.Json.GetProperty(key).GetString();

    /// <summary>
    /// Interrupts a job when its progress passes a test. Its last check has all the time that it needs.
    /// </summary>
    private static async Task<T> RunAsync<T>(Game game, Job<T> job, Func<RunProgress, bool> stops)
        where T : class
    {
        using var interruption = new CancellationTokenSource();
        using var session = GameSession.InProcess(game, job.Settings().Engine);
        using var control = new RunControl(null, Watch, interruption.Token) { Grace = TimeSpan.MaxValue };
        return await job.RunAsync(session, control);

        void Watch(RunProgress progress)
        {
            if (stops(progress))
                interruption.Cancel();
        }
    }
}
