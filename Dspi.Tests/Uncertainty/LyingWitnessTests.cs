using Dspi.Core.Certificates;
using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Sampling;
using Dspi.Tests.Questions;
using static Dspi.Tests.Uncertainty.BruteForceChecks;

namespace Dspi.Tests.Uncertainty;

/// <summary>Whatever a solver hands the checker, the bound that comes of it holds.</summary>
public class LyingWitnessTests
{
    private const Unknowns Unknown = Unknowns.Trips | Unknowns.Scenarios | Unknowns.Types;
    private const Keys All = Keys.Limits | Keys.Lists | Keys.GiveUp;

    [Fact]
    public void AnyRepliesBoundAContinuousResponse() =>
        ForSeeds(
            200, seed => BruteTrips.Draw(Unknown, All | (Keys)(seed % 3), InterdictionKind.Continuous, seed),
            HoldsForAnyReplies);

    [Theory]
    [InlineData(Unknown, All | Keys.Roads)]
    [InlineData(Unknown, All | Keys.Junctions)]
    [InlineData(Unknown | Unknowns.Evader, Keys.Roads)]
    public void AnyStepsLeaveAProofAboveTheBestResponse(Unknowns unknowns, Keys keys) =>
        ForSeeds(
            100, seed => BruteTrips.Draw(unknowns, keys, InterdictionKind.Discrete, seed, budget: 3), HoldsForAnySteps);

    [Fact]
    public void AnyFlowsBoundAContinuousResponse() => ForSeeds(
        100,
        seed => Flows.BruteFlows.Draw(
            AdversaryKind.MinCostFlow, Unknown, Keys.Limits | Keys.Lists | Keys.Roads, InterdictionKind.Continuous,
            seed),
        HoldsForAnyReplies);

    [Theory]
    [InlineData(AdversaryKind.MaxFlow, Keys.Lists | Keys.Roads)]
    [InlineData(AdversaryKind.MaxFlow, Keys.Lists | Keys.Junctions)]
    [InlineData(AdversaryKind.MinCostFlow, Keys.Limits | Keys.Lists | Keys.Junctions)]
    public void AnyFlowsLeaveAProofAboveTheBestResponse(AdversaryKind adversary, Keys keys) =>
        ForSeeds(
            60, seed => Flows.BruteFlows.Draw(adversary, Unknown, keys, InterdictionKind.Discrete, seed),
            HoldsForAnySteps);

    [Fact]
    public void AProofHoldsOnlyForItsOwnQuestion()
    {
        var game = BruteTrips.Draw(Unknowns.Trips | Unknowns.Scenarios, Keys.None, InterdictionKind.Discrete, 1).Game;
        var (check, agent) = ((CutCheck)AdversaryCheck.For(game), game.Agents[0]);
        Outcome[] idle = [new(1, [])], busy = [new(1, [Move.OfArcs([0])])];
        var proof = new BranchProof(check, agent, idle).Conclude();

        Assert.True(proof.Holds(agent, Held(idle), check.Commodities(agent, idle)));
        Assert.False(proof.Holds(agent, Held(busy), check.Commodities(agent, busy)));
        Assert.False(
            proof.Holds(agent.With(agent.Budget + 1, agent.Costs), Held(idle), check.Commodities(agent, idle)));
        Assert.False(proof.Holds(game.Agents[1], Held(idle), check.Commodities(game.Agents[1], idle)));

        static System.Collections.Immutable.ImmutableArray<MixEntry> Held(Outcome[] others) =>
            ProvedResponse.HeldIn(others, isDiscrete: true);
    }

    private static void HoldsForAnyReplies(BruteGame truth, long seed)
    {
        var (liar, random) = (new Liar(truth, seed), new SeededRandom(seed));
        var replies = Enumerable.Range(-1, liar.Count + 2).SelectMany(commodity => Enumerable.Range(0, 4)
            .Select(draw => new WeightedReply(
                commodity, random.Uniform(draw == 0 ? 0.1 : -0.2, 1), liar.Reply(commodity, draw > 0))));
        double bound =
            liar.Check.BoundResponse(truth.Game.Players[0], liar.Others, new ReplyWitness(Move.Empty, [.. replies]));
        Assert.InRange(bound + 1e-7, truth.BestResponse(0, liar.Profile), double.MaxValue);
    }

    private static void HoldsForAnySteps(BruteGame truth, long seed)
    {
        var (liar, random) = (new Liar(truth, seed), new SeededRandom(seed));
        var proof = new BranchProof(liar.Check, truth.Game.Players[0], liar.Others);

        // One true step makes the bound finite, so that it can be wrong.
        proof.Price(
            0,
            Enumerable.Range(0, liar.Count).Select(one => (proof.AddCut(one, [liar.Reply(one, false)]), 1.0))
                .ToList(),
            0);
        for (var leaves = new List<int> { 0 }; leaves.Count is > 0 and < 60;)
        {
            int leaf = leaves[random.Next(leaves.Count)];
            proof.Price(
                leaf,
                Enumerable.Range(0, 2 * liar.Count).Select(draw => (
                    proof.AddCut(
                        draw / 2,
                        [.. Enumerable.Range(0, random.Next(4)).Select(step => liar.Reply(draw / 2, step > 0))]),
                    random.Uniform(-0.1, 1))).ToList(),
                random.Uniform(-0.5, 2));
            for (int splits = random.Next(3); splits > 0; splits--)
                leaves.Add(proof.Split(leaf, random.Next(truth.Game.Network.Sites.Count), random.Next(2) == 0));
            if (random.Next(3) == 0)
                proof.BuyAll(leaf);
            if (random.Next(4) == 0 && leaves.Remove(leaf))
                proof.Close(leaf);
        }

        Assert.InRange(proof.Conclude().Bound + 1e-9, truth.BestResponse(0, liar.Profile), double.MaxValue);
    }

    /// <summary>
    /// Draws real replies to random moves, and spoils some: another commodity's, a lost arc, other marks.
    /// </summary>
    private sealed class Liar
    {
        private readonly SeededRandom random;
        private readonly List<AdversaryReply[]> real = [];

        public Liar(BruteGame truth, long seed)
        {
            var game = truth.Game;
            random = new SeededRandom(-seed);
            (Profile, Check) = (RandomProfiles.Draw(game, random),
                AdversaryCheck.For(game.Network, game.Rules, isLonePath: false) as CutCheck);
            Others = new ProfileMoves(Profile, game.Rules.Types).With(0, Move.Empty);
            var commodities = Check.Commodities(game.Players[0], Others);
            for (Count = commodities.Weights.Length; real.Count < 6;)
            {
                real.Add(new AdversaryReply[Count]);
                commodities.Values(RandomProfiles.Draw(game, random).Moves[0], real[^1]);
            }
        }

        public Profile Profile { get; }

        public CutCheck Check { get; }

        public Outcome[] Others { get; }

        public int Count { get; }

        public AdversaryReply Reply(int commodity, bool maySpoil)
        {
            var reply = real[random.Next(real.Count)][maySpoil && random.Next(4) == 0
                ? random.Next(Count)
                : Math.Clamp(commodity, 0, Count - 1)];
            return !maySpoil ? reply : random.Next(4) switch
            {
                0 when reply.Arcs.Length > 0 =>
                    reply with { Arcs = reply.Arcs.RemoveAt(random.Next(reply.Arcs.Length)) },
                1 => reply with { Marked = [random.Next(6), random.Next(6)] },
                2 when reply.Flows is { } flows =>
                    reply with { Flows = Array.ConvertAll(flows, flow => flow * random.Uniform(0, 2)) },
                _ => reply,
            };
        }
    }
}
