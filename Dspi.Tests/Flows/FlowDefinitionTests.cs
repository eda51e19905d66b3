using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Tests.Questions;
using Dspi.Tests.Support;
using Dspi.Tests.Uncertainty;
using static Dspi.Tests.Uncertainty.BruteForceChecks;

namespace Dspi.Tests.Flows;

/// <summary>Both kinds of flow, on both engines, held to their definitions.</summary>
public class FlowDefinitionTests
{
    private const AdversaryKind Most = AdversaryKind.MaxFlow;
    private const AdversaryKind Cheapest = AdversaryKind.MinCostFlow;
    private const Unknowns Everything = Unknowns.Trips | Unknowns.Scenarios | Unknowns.Types;

    public static TheoryData<AdversaryKind, Unknowns, Keys, InterdictionKind> Kinds => new()
    {
        { Most, Unknowns.None, Keys.Lists, InterdictionKind.Discrete },
        { Most, Unknowns.None, Keys.Lists | Keys.Roads, InterdictionKind.Continuous },
        { Most, Unknowns.Scenarios, Keys.None, InterdictionKind.Continuous },
        { Most, Everything, Keys.Lists | Keys.Roads, InterdictionKind.Discrete },
        { Most, Unknowns.Trips, Keys.Lists | Keys.Junctions, InterdictionKind.Discrete },
        { Cheapest, Unknowns.None, Keys.Lists | Keys.Limits, InterdictionKind.Discrete },
        { Cheapest, Unknowns.None, Keys.Lists, InterdictionKind.Continuous },
        { Cheapest, Everything, Keys.Lists | Keys.Limits | Keys.Roads, InterdictionKind.Continuous },
        { Cheapest, Unknowns.Trips | Unknowns.Scenarios, Keys.Lists | Keys.Limits | Keys.Junctions,
            InterdictionKind.Discrete },
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AnyProfileHasItsDefinedValuesAndBestResponses(
        AdversaryKind adversary, Unknowns unknowns, Keys keys, InterdictionKind kind) =>
        ForSeeds(80, seed => BruteFlows.Draw(adversary, unknowns, keys, kind, seed), ValuesAndResponses);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void WhatSolveCertifiesIsAnEquilibrium(
        AdversaryKind adversary, Unknowns unknowns, Keys keys, InterdictionKind kind) => ForSeeds(
            32, seed => BruteFlows.Draw(adversary, unknowns, keys, kind, seed),
            (truth, seed) => Equilibrium(truth, new SolveOptions { Engine = EngineOf(seed) }));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void BothPlansAreOptimal(AdversaryKind adversary, Unknowns unknowns, Keys keys, InterdictionKind kind) =>
        ForSeeds(16, seed => BruteFlows.Draw(adversary, unknowns, keys, kind, seed, nodes: 5), Plans);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AGameSurvivesItsFileAndTheWire(
        AdversaryKind adversary, Unknowns unknowns, Keys keys, InterdictionKind kind) =>
        ForSeeds(12, seed => BruteFlows.Draw(adversary, unknowns, keys, kind, seed), FileAndWire);

    [Theory]
    [InlineData(Most)]
    [InlineData(Cheapest)]
    public void TheCheckerFindsADiscreteResponseAlone(AdversaryKind adversary) =>
        ForSeeds(
            30, seed => BruteFlows.Draw(adversary, Unknowns.Trips, Keys.Lists, InterdictionKind.Discrete, seed),
            UnaidedResponses);

    [Theory]
    [InlineData(Most)]
    [InlineData(Cheapest)]
    public void TheExactSearchAndMixingCompose(AdversaryKind adversary) =>
        ForSeeds(
            12,
            seed => BruteFlows.Draw(adversary, Unknowns.None, Keys.Roads, InterdictionKind.Discrete, seed, nodes: 5),
            ListsAndExtremes);

    [Fact]
    public void ThePivotsAloneReachAnEquilibriumOfLeastCosts() => ForSeeds(
        100,
        seed => BruteFlows.Draw(
            Cheapest, Unknowns.Trips, Keys.Lists | Keys.Limits, InterdictionKind.Continuous, seed, nodes: 8, agents: 3),
        (truth, _) => Equilibrium(truth, new SolveOptions { Method = Method.Lemke }));

    [Fact]
    public void AutoCertifiesAThousandGamesOfLeastCosts() =>
        Assert.Empty(
            RandomGameTests.Misses(seed => new RandomRecipe(15, 4, 0.5) { Adversary = Cheapest }.Generate(seed)));

    [Fact]
    public void OneUnitWithAmpleCapacityIsThePathGame() =>
        TinyGames.Sample(
            90,
            seed => WideGames.Draw(Keys.Limits | Keys.GiveUp | (Keys)(seed % 3), (InterdictionKind)(seed % 2), seed),
            (paths, seed) =>
        {
            var network = paths.Network.WithCapacities(paths.Network.Lengths.Select(_ => 1.0 + (seed % 2)));
            var flows = new Game(network, paths.Agents.Select(Shipping), paths.Interdiction);
            var profile = RandomProfiles.Draw(paths, new SeededRandom(seed));

            Assert.All(GameSolver.Verify(paths, profile).Agents.Zip(GameSolver.Verify(flows, profile).Agents), pair =>
            {
                Assert.Equal(pair.First.Value.Value, pair.Second.Value.Value, 1e-9);
                Assert.Equal(pair.First.BestResponse.Value, pair.Second.BestResponse.Value, 1e-7);
            });
            Assert.Equal(GameSolver.Plan(paths).Welfare.Value, GameSolver.Plan(flows).Welfare.Value, 1e-6);

            Agent Shipping(Agent agent) => Agent.AgainstMinCostFlow(
                network, agent.Name,
                [new(new Dictionary<string, double> { [network.NodeNames[agent.Sources[0]]] = 1,
                    [network.NodeNames[agent.Targets[0]]] = -1 })],
                agent.Budget, agent.Costs, agent.GiveUpLength);
        });
}
