using Dspi.Core;
using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Core.Transfer;
using Dspi.Formats;
using Dspi.Tests.Support;

namespace Dspi.Tests.Uncertainty;

/// <summary>What must hold for any kind of adversary, on games that are small enough to list.</summary>
internal static class BruteForceChecks
{
    private const double Accuracy = 2e-6;

    public static CancellationToken Never => CancellationToken.None;

    public static void ForSeeds(int count, Func<long, BruteGame> draw, Action<BruteGame, long> property)
    {
        for (long seed = 0; seed < Depth.Of(count); seed++)
        {
            var truth = draw(seed);
            try
            {
                property(truth, seed);
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"seed {seed}\n{TinyGames.Json(truth.Game)}", failure);
            }
        }
    }

    public static Engine EngineOf(long seed) => seed % 4 < 3 ? Engine.Native : Engine.OrTools;

    public static void ValuesAndResponses(BruteGame truth, long seed)
    {
        var (game, profile) = (truth.Game, RandomProfiles.Draw(truth.Game, new SeededRandom(seed)));
        var certificate = GameSolver.Verify(game, profile, new RunOptions { Engine = EngineOf(seed) }, Never);
        foreach (var (player, found) in certificate.Agents.SelectMany(agent => agent.Players()).Index())
        {
            Assert.Equal(truth.Value(player, Profile.Zero(game)), found.Baseline.Value, Accuracy);
            Assert.Equal(truth.Value(player, profile), found.Value.Value, Accuracy);
            Assert.Equal(truth.BestResponse(player, profile), found.BestResponse.Value, Accuracy);
        }
    }

    /// <summary>The checker's own search, which no solver helps.</summary>
    public static void UnaidedResponses(BruteGame truth, long seed)
    {
        var (game, profile) = (truth.Game, RandomProfiles.Draw(truth.Game, new SeededRandom(seed)));
        var (check, others) =
            (AdversaryCheck.For(game), new ProfileMoves(profile, game.Rules.Types).With(0, Move.Empty));
        var found = check.FindResponse(
            game.Players[0], others, (Move.Empty, check.Expected(game.Players[0], others, Move.Empty)), null, 0, Never);
        Assert.Equal(truth.BestResponse(0, profile), found.Bound, Accuracy);
    }

    public static void Equilibrium(BruteGame truth, SolveOptions options)
    {
        var result = GameSolver.Solve(truth.Game, options, Never);
        if (result.Status != Status.Equilibrium)
        {
            Assert.False(truth.Game.Rules.IsConcave, $"{result.Status}: {result.Reason}");
            Assert.True(
                truth.Game.HasTypes || !truth.Game.IsDiscrete
                    ? result.Status is Status.Cycle or Status.Limit
                    : result.Status == Status.NoEquilibrium && truth.Equilibria().Count == 0,
                $"{result.Status}: {result.Reason}");
            return;
        }

        foreach (int player in truth.Players)
        {
            Assert.InRange(
                truth.BestResponse(player, result.ToProfile()), 0,
                (truth.Value(player, result.ToProfile()) * (1 + Accuracy)) + 1e-9);
        }

        Assert.Equal(
            truth.Players.Sum(player => truth.Game.Roles[player].Probability * truth.Value(player, result.ToProfile())),
            result.Welfare.Value, Accuracy);
    }

    public static void Plans(BruteGame truth, long seed)
    {
        var measured = GameSolver.MeasureEfficiency(
            truth.Game, new EfficiencyOptions { Starts = 2, Solve = new() { Engine = EngineOf(seed) } }, Never);
        Assert.Equal((Status.Optimal, Status.Optimal), (measured.PooledPlan.Status, measured.OwnPlan.Status));
        Assert.Equal(truth.Plan(pooled: true), measured.Planner, Accuracy * Math.Max(1, measured.Planner));
        Assert.Equal(truth.Plan(pooled: false), measured.Coordinated, Accuracy * Math.Max(1, measured.Planner));
    }

    public static void ListsAndExtremes(BruteGame truth, long seed)
    {
        var (game, all) = (truth.Game, truth.Equilibria());
        var listed = GameSolver.ListEquilibria(game, new() { Limit = 100_000 }, Never);
        Assert.Equal(all.ToHashSet(), listed.Equilibria.Select(one => one.ToProfile()).ToHashSet());

        double[] welfares = [.. all.Select(profile => truth.Players.Sum(player => truth.Value(player, profile)))];
        var extreme = seed % 2 == 0 ? Extreme.Best : Extreme.Worst;
        var selected = GameSolver.Solve(game, new SolveOptions { Select = extreme }, Never);
        Assert.Equal(all.Count == 0 ? Status.NoEquilibrium : Status.Equilibrium, selected.Status);
        if (all.Count > 0)
            Assert.Equal(extreme == Extreme.Best ? welfares.Max() : welfares.Min(), selected.Welfare.Value, Accuracy);
        Assert.Equal(Status.Equilibrium, GameSolver.Solve(game, new SolveOptions { Mixed = true }, Never).Status);
    }

    public static void FileAndWire(BruteGame truth, long seed)
    {
        var (game, text) = (truth.Game, TinyGames.Json(truth.Game));
        var (read, profile) = (GameFile.Parse(text), RandomProfiles.Draw(game, new SeededRandom(seed)));
        Assert.Equal(text, TinyGames.Json(read));
        Assert.Equal(
            PlainJson.Hash(new ProfileChecker(game).Measure(profile)),
            PlainJson.Hash(new ProfileChecker(read).Measure(profile)));
        Assert.Equal(
            PlainJson.Hash(game.Network), PlainJson.Hash(PlainJson.Read<Network>(PlainJson.Write(game.Network))));
        Assert.All(
            game.Players,
            player => Assert.Equal(player.Adversary, PlainJson.Read<Adversary>(PlainJson.Write(player.Adversary))));
    }
}
