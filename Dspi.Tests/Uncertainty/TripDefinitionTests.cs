using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Tests.Questions;
using Dspi.Tests.Support;
using static Dspi.Tests.Uncertainty.BruteForceChecks;

namespace Dspi.Tests.Uncertainty;

/// <summary>Trips, scenarios, types and evaders, each held to its definition.</summary>
public class TripDefinitionTests
{
    private const Keys All = Keys.Limits | Keys.Lists | Keys.GiveUp;
    private const Unknowns Everything = Unknowns.Trips | Unknowns.Scenarios | Unknowns.Types;
    private const InterdictionKind Discrete = InterdictionKind.Discrete;
    private const InterdictionKind Continuous = InterdictionKind.Continuous;

    public static TheoryData<Unknowns, Keys> Kinds => new()
    {
        { Unknowns.Trips, Keys.None }, { Unknowns.Scenarios, All }, { Unknowns.Types, Keys.None },
        { Unknowns.Trips, All },
        { Unknowns.Trips | Unknowns.Scenarios, All | Keys.Junctions }, { Everything, All | Keys.Roads },
        { Everything, All | Keys.Junctions }, { Unknowns.Evader | Unknowns.Trips, Keys.None },
        { Unknowns.Evader | Everything, Keys.Roads | Keys.Lists },
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AnyProfileHasItsDefinedValuesAndBestResponses(Unknowns unknowns, Keys keys) =>
        ForSeeds(
            120, seed => BruteTrips.Draw(unknowns, keys, KindOf(unknowns, seed), seed, nodes: 7, budget: 3),
            ValuesAndResponses);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheCheckerFindsADiscreteResponseAlone(Unknowns unknowns, Keys keys) =>
        ForSeeds(30, seed => BruteTrips.Draw(unknowns, keys, Discrete, seed, budget: 3), UnaidedResponses);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void WhatSolveCertifiesIsAnEquilibrium(Unknowns unknowns, Keys keys) => ForSeeds(
        60, seed => BruteTrips.Draw(unknowns, keys, KindOf(unknowns, seed), seed, agents: 3),
        (truth, seed) => Equilibrium(truth, new SolveOptions { Engine = EngineOf(seed) }));

    [Theory]
    [InlineData(Unknowns.Trips, Keys.None)]
    [InlineData(Unknowns.Types, Keys.None)]
    [InlineData(Unknowns.Scenarios, All)]
    [InlineData(Everything, All | Keys.Roads)]
    [InlineData(Everything, All | Keys.Junctions)]
    public void ThePivotsAloneReachAnEquilibriumFromAnyStart(Unknowns unknowns, Keys keys) => ForSeeds(
        150, seed => BruteTrips.Draw(unknowns, keys, Continuous, seed, nodes: 8, agents: 3, budget: 6),
        (truth, seed) => Equilibrium(truth, new SolveOptions
        {
            Method = Method.Lemke,
            Start = seed % 2 == 0 ? null : RandomProfiles.Draw(truth.Game, new SeededRandom(seed)),
        }));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void BothPlansAreOptimal(Unknowns unknowns, Keys keys) =>
        ForSeeds(32, seed => BruteTrips.Draw(unknowns, keys, KindOf(unknowns, seed), seed, nodes: 5), Plans);

    [Theory]
    [InlineData(Unknowns.Trips | Unknowns.Scenarios, All | Keys.Roads)]
    [InlineData(Unknowns.Trips, All | Keys.Junctions)]
    [InlineData(Unknowns.Trips | Unknowns.Evader, Keys.Roads)]
    public void TheExactSearchAndMixingCompose(Unknowns unknowns, Keys keys) =>
        ForSeeds(20, seed => BruteTrips.Draw(unknowns, keys, Discrete, seed, nodes: 5), ListsAndExtremes);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AGameSurvivesItsFileAndTheWire(Unknowns unknowns, Keys keys) =>
        ForSeeds(20, seed => BruteTrips.Draw(unknowns, keys, KindOf(unknowns, seed), seed), FileAndWire);

    /// <summary>
    /// One of each takes the paper's solvers. Two alike take the general ones, and must agree with them.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void OneTripOneScenarioOrOneTypeIsThePlainGame(int copies) =>
        TinyGames.Sample(
            60, seed => WideGames.Draw(All | (Keys)(seed % 3), (InterdictionKind)(seed % 2), seed), (plain, seed) =>
        {
            var profile = RandomProfiles.Draw(plain, new SeededRandom(seed));
            var (expected, plan) = (GameSolver.Verify(plain, profile), GameSolver.Plan(plain).Welfare.Value);
            var shares = Enumerable.Range(0, copies).Select(copy => (Name: $"c{copy}", Share: 1.0 / copies)).ToList();
            var uncertain =
                plain.Network.WithScenarios(shares.Select(one => new Scenario(one.Name, one.Share, plain.Network)));
            Game[] games =
            [
                Restated(plain.Network, agent => WithTrips(plain.Network, agent, copies)),
                Restated(uncertain, agent => WithTrips(uncertain, agent, 1)),
                Restated(
                    plain.Network,
                    agent =>
                        Agent.WithTypes(agent.Name, shares.Select(one => new AgentType(one.Name, one.Share, agent)))),
            ];
            foreach (var game in games)
            {
                var found = GameSolver.Verify(game, new Profile(game.Roles.Select(role => profile.Moves[role.Agent])));
                Assert.All(
                    expected.Agents.Zip(found.Agents),
                    pair => Assert.Equal(pair.First.Value.Value, pair.Second.Value.Value, 1e-9));
                Assert.All(
                    expected.Agents.Zip(found.Agents),
                    pair => Assert.Equal(pair.First.BestResponse.Value, pair.Second.BestResponse.Value, 1e-7));
                Assert.Equal(
                    plan, GameSolver.MeasureEfficiency(game, new EfficiencyOptions { Starts = 1 }).Planner, 1e-6);
                if (copies == 1)
                    Assert.Equal(GameSolver.Solve(plain).ToProfile(), GameSolver.Solve(game).ToProfile());
            }

            Game Restated(Network network, Func<Agent, Agent> restate) =>
                new(network, plain.Agents.Select(restate), plain.Interdiction);

            static Agent WithTrips(Network network, Agent agent, int count) => Agent.WithTrips(
                network, agent.Name,
                Enumerable.Repeat(
                    new Trip(
                        [.. agent.Sources.Select(node => network.NodeNames[node])],
                        [.. agent.Targets.Select(node => network.NodeNames[node])], 1.0 / count),
                    count),
                agent.Budget, agent.Costs, agent.GiveUpLength is { } length ? GiveUp.At(length) : null);
        });

    private static InterdictionKind KindOf(Unknowns unknowns, long seed) =>
        unknowns.HasFlag(Unknowns.Evader) || seed / 4 % 2 == 0 ? Discrete : Continuous;
}
