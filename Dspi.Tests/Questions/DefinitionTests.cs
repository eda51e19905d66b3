using Dspi.Core;
using Dspi.Core.Certificates;
using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Responses;
using Dspi.Core.Responses.ShortestPath;
using Dspi.Core.Responses.ShortestPath.Discrete;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Core.Selection;
using Dspi.Core.Transfer;
using Dspi.Formats;
using Dspi.Tests.Support;

namespace Dspi.Tests.Questions;

/// <summary>Sites, closures, caps, lists of ends and giving up, each held to its definition.</summary>
public class DefinitionTests
{
    private const InterdictionKind Discrete = InterdictionKind.Discrete;
    private const InterdictionKind Continuous = InterdictionKind.Continuous;
    private const double Accuracy = 1e-7;

    public static TheoryData<Keys> AllKeys => WideGames.AloneAndCombined;

    private static CancellationToken Never => CancellationToken.None;

    [Theory]
    [MemberData(nameof(AllKeys))]
    public void AnyProfileHasItsDefinedValuesAndBestResponses(Keys keys) =>
        TinyGames.Sample(160, seed => WideGames.Draw(keys, (InterdictionKind)(seed % 2), seed), (game, seed) =>
        {
            var (truth, profile) = (new Definitions(game), RandomProfiles.Draw(game, new SeededRandom(seed)));
            var certificate = GameSolver.Verify(game, profile, new RunOptions { Engine = EngineOf(seed) }, Never);
            foreach (var (player, found) in certificate.Agents.Index())
            {
                Assert.Equal(truth.ValueOf(player), found.Baseline.Value, Accuracy);
                Assert.Equal(truth.Value(player, profile), found.Value.Value, Accuracy);
                Assert.Equal(truth.BestResponse(player, profile), found.BestResponse.Value, Accuracy);
                Assert.Equal(found.Value == game.Agents[player].GiveUpLength, found.GivesUp);
                Assert.Equal(found.GivesUp, found.Path.Count == 0);
            }
        });

    [Theory]
    [MemberData(nameof(AllKeys))]
    public void TheSearchProvesItsResponseAndTheCheckerFindsItAlone(Keys keys) =>
        TinyGames.Sample(60, seed => WideGames.Draw(keys, Discrete, seed, nodes: 10, budget: 3), (game, seed) =>
        {
            var (agent, profile) = (game.Agents[0], RandomProfiles.Draw(game, new SeededRandom(seed)));
            double best = new Definitions(game).BestResponse(0, profile);
            var view = (PathView)AgentView.Of(game, agent);
            view.Apply(profile.Moves[1].Purchases.AsSpan());
            using var responder = new DiscreteResponder(view, coverWork: 0);
            Assert.Equal(best, responder.Respond(Never));
            Assert.Equal(best, ((PathWitness)responder.Witness(Never)).Proved.Bound, Accuracy);

            var unaided = new Checker(game.Network, game.Rules)
                .Check(agent, 0, new ProfileMoves(profile), new PathWitness(Move.Empty, []), 0, Never);
            Assert.Equal(best, unaided.Result.BestResponse);
        });

    [Theory]
    [MemberData(nameof(AllKeys))]
    public void DiscreteEquilibriaAreThoseOfBruteForce(Keys keys) =>
        TinyGames.Sample(24, seed => WideGames.Draw(keys, Discrete, seed, nodes: 5), (game, seed) =>
        {
            var truth = new Definitions(game);
            var all = truth.Equilibria();
            var listed = GameSolver.ListEquilibria(game, new ListOptions { Limit = 30 }, Never);
            Assert.Equal(Math.Min(30, all.Count), listed.Equilibria.Count);
            Assert.Subset(all.ToHashSet(), listed.Equilibria.Select(one => one.ToProfile()).ToHashSet());
            foreach (var extreme in (Extreme[])[Extreme.Best, Extreme.Worst])
            {
                var found = GameSolver.Solve(game, new() { Select = extreme, Engine = EngineOf(seed) }, Never);
                Assert.Equal(all.Count > 0 ? Status.Equilibrium : Status.NoEquilibrium, found.Status);
                var welfares = all.Select(truth.Welfare);
                if (all.Count > 0)
                    Assert.Equal(extreme == Extreme.Best ? welfares.Max() : welfares.Min(), found.Welfare);
            }
        });

    [Theory]
    [MemberData(nameof(AllKeys))]
    public void AMixHasItsDefinedValuesAndBestResponses(Keys keys) =>
        TinyGames.Sample(30, seed => WideGames.Draw(keys, Discrete, seed), (game, seed) =>
        {
            var (truth, random) = (new Definitions(game), new SeededRandom(seed));
            Profile one = RandomProfiles.Draw(game, random), other = RandomProfiles.Draw(game, random);
            MixEntry[][] mixes =
                [.. one.Moves.Zip(other.Moves, (a, b) => new MixEntry[] { new(0.25, a), new(0.75, b) })];
            var found = GameSolver.VerifyMixed(game, mixes, cancellation: Never).Agents[0];
            Assert.Equal(mixes[0].Sum(own => own.Probability * Expected(own.Move)), found.Value.Value, Accuracy);
            Assert.Equal(
                Definitions.Moves(game.Agents[0].Costs, game.Agents[0].Budget).Max(Expected), found.BestResponse.Value,
                Accuracy);

            double Expected(Move own) => mixes[1].Sum(entry => entry.Probability * truth.ValueOf(0, own, entry.Move));
        });

    [Theory]
    [MemberData(nameof(AllKeys))]
    public void EveryContinuousMethodEndsInADefinedEquilibrium(Keys keys) =>
        TinyGames.Sample(80, seed => WideGames.Draw(keys, Continuous, seed, agents: 3, budget: 6), (game, seed) =>
        {
            var options = (seed / 2 % 5) switch
            {
                0 => new SolveOptions { Select = Extreme.Worst },
                1 => new SolveOptions { Method = Method.Regularized, MaxRounds = 20_000 },
                2 => new SolveOptions(),
                _ => new SolveOptions { Method = Method.Lemke },
            };
            var (truth, result) =
                (new Definitions(game), GameSolver.Solve(game, options with { Engine = EngineOf(seed) }, Never));
            Assert.Equal(Status.Equilibrium, result.Status);
            Assert.All(truth.Players, player => Assert.InRange(
                truth.BestResponse(player, result.ToProfile()) * (1 - 1.1e-6), 0,
                truth.Value(player, result.ToProfile()) + 1e-12));
        });

    [Theory]
    [MemberData(nameof(AllKeys))]
    public void PlansAreThoseOfBruteForce(Keys keys) =>
        TinyGames.Sample(60, seed => WideGames.Draw(keys, (InterdictionKind)(seed % 2), seed, nodes: 5), (game, seed) =>
        {
            var truth = new Definitions(game);
            foreach (var budgets in Enum.GetValues<PlanBudgets>())
            {
                var plan = GameSolver.Plan(game, new PlanOptions { Budgets = budgets, Engine = EngineOf(seed) }, Never);
                Assert.Equal(Status.Optimal, plan.Status);
                Assert.Equal(truth.Plan(budgets == PlanBudgets.Pooled), plan.Welfare.Value, Accuracy);
                Assert.Equal(truth.Welfare(plan.ToProfile()), plan.Welfare.Value, Accuracy);
            }
        });

    [Theory]
    [MemberData(nameof(AllKeys))]
    public void AGameIsTheSameFromItsFileAndOverTheWire(Keys keys) =>
        TinyGames.Sample(40, seed => WideGames.Draw(keys, (InterdictionKind)(seed % 2), seed), (game, _) =>
        {
            var read = GameFile.Parse(TinyGames.Json(game), warn: warning => Assert.Fail(warning));
            var sent = new Game(
                PlainJson.Read<Network>(PlainJson.Write(game.Network)),
                game.Agents.Select(agent => new Agent(
                    agent.Name, PlainJson.Read<Adversary>(PlainJson.Write(agent.Adversary)), agent.Budget,
                    agent.Costs)),
                game.Rules);
            Assert.All([read, sent], copy =>
            {
                Assert.Equal(TinyGames.Json(game), TinyGames.Json(copy));
                Assert.Equal(
                    PlainJson.Write(GameSolver.Solve(game, cancellation: Never)),
                    PlainJson.Write(GameSolver.Solve(copy, cancellation: Never)));
            });
        });

    private static Engine EngineOf(long seed) => seed / 16 % 3 == 0 ? Engine.OrTools : Engine.Native;
}
