using Dspi.Core;
using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Core.WhatIf;
using Dspi.Tests.Flows;
using Dspi.Tests.Questions;
using Dspi.Tests.Uncertainty;
using static Dspi.Tests.Uncertainty.BruteForceChecks;

namespace Dspi.Tests.WhatIf;

/// <summary>Interventions and sweeps against every adversary, held to their definitions.</summary>
public class InterventionTests
{
    private const double Accuracy = 5e-6;

    private static readonly EfficiencyOptions Few = new() { Starts = 2 };

    public static TheoryData<AdversaryKind, InterdictionKind> Kinds => new()
    {
        { AdversaryKind.ShortestPath, InterdictionKind.Continuous },
        { AdversaryKind.ShortestPath, InterdictionKind.Discrete },
        { AdversaryKind.Evader, InterdictionKind.Discrete }, { AdversaryKind.MaxFlow, InterdictionKind.Continuous },
        { AdversaryKind.MaxFlow, InterdictionKind.Discrete },
        { AdversaryKind.MinCostFlow, InterdictionKind.Continuous },
        { AdversaryKind.MinCostFlow, InterdictionKind.Discrete },
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ADealIsTheBestPlanInWhichNobodyLoses(AdversaryKind adversary, InterdictionKind kind) =>
        ForSeeds(24, seed => Draw(adversary, kind, seed), (truth, _) =>
    {
        var found = GameSolver.Intervene(truth.Game, new() { By = [InterventionKind.Deal], Sampling = Few });
        if (found.Before.WorstEquilibrium is not { } yardstick)
        {
            Assert.Empty(found.Options);
            return;
        }

        var (deal, floors) = (found.Options.Single(), ValuesOf(truth, yardstick.ToProfile()));
        Assert.Equal((EfficiencyStatus.Measured, Standing.Exact), (deal.Status, deal.Standing));
        Assert.All(
            truth.Game.Agents.Zip(deal.Result.ToProfile().Moves),
            pair => Assert.InRange(Checker.Spending(pair.First, pair.Second), 0, pair.First.Budget * (1 + 1e-9)));
        Assert.Equal(ValuesOf(truth, deal.Result.ToProfile()), deal.Values, AreClose);
        Assert.All(deal.Values.Zip(floors), pair => Assert.True(pair.First >= pair.Second - 1e-7));
        Assert.InRange(deal.Welfare.Value, floors.Sum() - 1e-7, truth.Plan(pooled: false) + Accuracy);
        if (truth.Game.IsDiscrete || truth.Game.Rules.IsConcave)
            Assert.Equal(truth.Deal(floors), deal.Welfare.Value, Accuracy);
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AWholeFundIsThePooledPlanAndNoFundTheGameItself(AdversaryKind adversary, InterdictionKind kind) =>
        ForSeeds(16, seed => Draw(adversary, kind, seed), (truth, _) =>
    {
        var found =
            GameSolver.Intervene(truth.Game, new() { By = [InterventionKind.Fund], Shares = [1, 0], Sampling = Few });
        if (found.Before.Worst is not { } before)
            return;
        Assert.Equal(
            truth.Plan(pooled: true), found.Options.Single(option => option.Game != truth.Game).Welfare.Value,
            Accuracy * Math.Max(1, before));
        Assert.Equal(before, found.Options.Single(option => option.Game == truth.Game).Welfare.Value, 1e-9);
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryOptionKeepsTheMoneyAndHasItsStatedValues(AdversaryKind adversary, InterdictionKind kind) =>
        ForSeeds(6, seed => Draw(adversary, kind, seed, agents: 3), (truth, _) =>
    {
        var found = GameSolver.Intervene(truth.Game, new() { Sampling = Few });
        Assert.Equal(found.Before.Worst is null ? 0 : 8, found.Options.Count);
        Assert.Equal(found.Options.OrderByDescending(option => option.Welfare), found.Options);
        foreach (var option in found.Options.Where(option => option.Result is not null))
        {
            var (changed, profile) =
                (Dspi.Formats.GameFile.Parse(Support.TinyGames.Json(option.Game)), option.Result.ToProfile());
            Assert.Equal(truth.Game.Agents.Sum(agent => agent.Budget), changed.Agents.Sum(agent => agent.Budget), 1e-9);
            Assert.True(
                option.By == InterventionKind.Deal || GameSolver.Verify(changed, profile).IsEquilibrium,
                option.Description);
            Assert.Equal(
                ValuesOf(truth, new Profile([truth.Game.Union(profile.Moves), Move.Empty, Move.Empty])), option.Values,
                AreClose);
            Assert.Equal(
                option.Welfare.Value * (option.By == InterventionKind.Fund ? 2 : 1), option.Result.Welfare.Value,
                Accuracy);
        }
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ASweepRunsFromNobodyActingThroughTheGameItself(AdversaryKind adversary, InterdictionKind kind) =>
        ForSeeds(6, seed => Draw(adversary, kind, seed), (truth, _) =>
    {
        var (sweep, itself) = (GameSolver.SweepBudgets(truth.Game, new() { Scales = [0, 1], Sampling = Few }),
            GameSolver.MeasureEfficiency(truth.Game, Few));
        Assert.Equal(ValuesOf(truth, Profile.Zero(truth.Game)).Sum(), sweep.Levels[0].Worst.Welfare.Value, Accuracy);
        Assert.Equal(
            (itself.Status, itself.Worst, itself.Best),
            (sweep.Levels[1].Status, sweep.Levels[1].Worst?.Welfare, sweep.Levels[1].Best?.Welfare));
        Assert.Equal(itself.Planner, sweep.Levels[1].Plan.Welfare.Value, Accuracy);
        Assert.All(sweep.Sites, site => Assert.InRange(site.Share, 0.25, 0.5));
    });

    [Fact]
    public void WithManyAgentsOnlyTheMostPromisingPairsArePlayed()
    {
        var game = new Core.Sampling.RandomRecipe(8, 6, 0.4).Generate(1);
        var found =
            GameSolver.Intervene(game, new() { By = [InterventionKind.Merge], Sampling = Few }, cancellation: Never);
        Assert.Equal(
            10,
            found.Options.DistinctBy(option => option.Description)
                .Count(option => option.Status == EfficiencyStatus.Measured));
    }

    [Fact]
    public void AnInterruptionLeavesNoFigureWithoutItsProof()
    {
        var (game, stopped) = (new Core.Sampling.RandomRecipe(8, 3, 0.4).Generate(1), new CancellationToken(true));
        var (found, sweep) = (GameSolver.Intervene(game, null, stopped), GameSolver.SweepBudgets(game, null, stopped));
        Assert.Equal(
            (EfficiencyStatus.Limit, LimitKind.Interrupted, 0), (found.Status, found.Limit, found.Options.Count));
        Assert.All(sweep.Levels, level => Assert.Equal((EfficiencyStatus.Limit, null), (level.Status, level.Worst)));
    }

    [Fact]
    public async Task NoShareIsRecoveredOfALossThatIsNotKnown()
    {
        var game = new Core.Sampling.RandomRecipe(8, 3, 0.4).Generate(1);
        var before = GameSolver.MeasureEfficiency(game, Few, Never);
        var cutShort = before with { PooledPlan = before.OwnPlan with { Status = Status.Limit } };
        using var control = new RunControl();
        var options = new InterventionOptions { By = [InterventionKind.Fund], Shares = [1], Sampling = Few };
        var trials = new Trials(new Core.Jobs.DirectRunner(), 1, control);

        Assert.Equal(1, (await Intervener.RunAsync(game, options, trials, before)).Options[0].Recovered.Value, 1e-5);
        Assert.Null((await Intervener.RunAsync(game, options, trials, cutShort)).Options[0].Recovered);
    }

    private static bool AreClose(double one, double other) => Math.Abs(one - other) <= Accuracy;

    private static double[] ValuesOf(BruteGame truth, Profile profile) =>
        [.. truth.Players.Select(player => truth.Value(player, profile))];

    private static BruteGame Draw(AdversaryKind adversary, InterdictionKind kind, long seed, int agents = 2)
    {
        var unknowns = seed % 2 == 0 || (adversary, kind) is (AdversaryKind.MaxFlow, InterdictionKind.Continuous)
            ? Unknowns.None
            : Unknowns.Trips | Unknowns.Scenarios;
        var keys = Keys.Lists | (seed % 3 == 0 ? Keys.Roads : Keys.None);
        return adversary switch
        {
            AdversaryKind.ShortestPath =>
                BruteTrips.Draw(unknowns, keys | Keys.Limits | Keys.GiveUp, kind, seed, nodes: 5, agents),
            AdversaryKind.Evader => BruteTrips.Draw(unknowns | Unknowns.Evader, keys, kind, seed, nodes: 5, agents),
            _ => BruteFlows.Draw(adversary, unknowns, keys, kind, seed, nodes: 5, agents),
        };
    }
}
