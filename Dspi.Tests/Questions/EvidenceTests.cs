using Dspi.Core.Certificates;
using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Certificates.ShortestPath.Proofs;
using Dspi.Core.Games;
using Dspi.Core.Responses;
using Dspi.Core.Responses.ShortestPath;
using Dspi.Core.Sampling;
using Dspi.Tests.Support;

namespace Dspi.Tests.Questions;

/// <summary>The checker takes nothing of the solvers' plain network on trust.</summary>
public class EvidenceTests
{
    public static TheoryData<Keys> AllKeys => WideGames.AloneAndCombined;

    [Theory]
    [MemberData(nameof(AllKeys))]
    public void ANetworkThatUnderstatesAnyMoveIsRefused(Keys keys)
    {
        int understated = 0;
        TinyGames.ForAll(300, seed => WideGames.Draw(keys, InterdictionKind.Discrete, seed), (game, seed) =>
        {
            var (agent, random, truth) = (game.Agents[0], new SeededRandom(seed), new Definitions(game));
            var view = AgentView.Of(game, agent);
            var plain = view.Network;
            int arc = random.Next(plain.ArcCount), node = random.Next(plain.NodeCount), fault = random.Next(4);
            var wrong = new Network(
                plain.NodeNames, fault == 0 ? plain.Tails.SetItem(arc, node) : plain.Tails,
                fault == 1 ? plain.Heads.SetItem(arc, node) : plain.Heads,
                fault == 2 ? plain.Lengths.SetItem(arc, 0) : plain.Lengths,
                fault == 3 ? plain.Extensions.SetItem(arc, 0) : plain.Extensions, [], []);
            var there = new PathView(wrong, game.Interdiction, view.Agent);
            new ProofNetwork(plain, view.Agent.Source, view.Agent.Target).Admit(game.Network, agent);
            var moves = Definitions.Moves(agent.Costs, 2);
            if (moves.All(move => there.ValueOf([.. move.Purchases]) >= truth.ValueOf(0, move)))
                return;
            understated++;
            Assert.Throws<ProofException>(
                () => new ProofNetwork(wrong, view.Agent.Source, view.Agent.Target).Admit(game.Network, agent));
        });
        Assert.InRange(understated, 10, 300);
    }

    [Theory]
    [InlineData(Keys.Roads)]
    [InlineData(Keys.Junctions)]
    [InlineData(Keys.GiveUp)]
    public void AProofThatTakesTheGameForAPlainOneIsRefused(Keys keys)
    {
        var game = WideGames.Draw(keys, InterdictionKind.Discrete, 1);
        Assert.Throws<ProofException>(() => new ProofChecker(game.Network, game.Agents[0], new(1, [], [], 0, 0)));
    }

    [Theory]
    [MemberData(nameof(AllKeys))]
    public void NoPathsWhateverGiveTooLowABound(Keys keys)
    {
        int finite = 0;
        TinyGames.ForAll(100, seed => WideGames.Draw(keys, InterdictionKind.Continuous, seed), (game, seed) =>
        {
            var (random, truth, network) = (new SeededRandom(seed), new Definitions(game), game.Network);
            var profile = RandomProfiles.Draw(game, random);
            var check = AdversaryCheck.For(game);
            ImmutableArray<WeightedPath>[] flows =
                [.. game.Agents.Select(agent => Enumerable.Range(0, 12).Select(_ => Walk(agent)).ToImmutableArray())];
            double bound =
                check.BoundResponse(
                    game.Agents[0], [new Outcome(1, [profile.Moves[1]])], new PathWitness(Move.Empty, flows[0]));
            Assert.InRange(truth.BestResponse(0, profile), 0, bound + 1e-9);
            Assert.InRange(truth.Plan(pooled: true), 0, MulticommodityBound.Of(game, flows, pooled: true) + 1e-9);
            finite += double.IsFinite(bound) ? 1 : 0;

            WeightedPath Walk(Agent agent)
            {
                var (arcs, at) = (new List<int>(), agent.Sources[random.Next(agent.Sources.Length)]);
                while (!agent.Targets.Contains(at) && random.Next(12) > 0
                    && network.Outgoing[at].Length is > 0 and var ways)
                {
                    arcs.Add(network.Outgoing[at][random.Next(ways)]);
                    at = network.Heads[arcs[^1]];
                }

                var capped = Enumerable.Range(0, network.Sites.Caps.Length)
                    .Where(site => double.IsFinite(network.Sites.Caps[site]) && random.Next(2) == 0);
                return new WeightedPath([.. arcs], random.NextDouble()) { Capped = [.. capped] };
            }
        });
        Assert.InRange(finite, 50, 100);
    }
}
