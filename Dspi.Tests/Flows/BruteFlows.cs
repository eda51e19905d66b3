using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Sampling;
using Dspi.Tests.Questions;
using Dspi.Tests.Uncertainty;

namespace Dspi.Tests.Flows;

/// <summary>Tiny games of flow, with ties, parallel arcs, and capacities from zero to infinity.</summary>
internal static class BruteFlows
{
    public static BruteGame Draw(
        AdversaryKind adversary, Unknowns unknowns, Keys keys, InterdictionKind kind, long seed, int nodes = 6,
        int agents = 2)
    {
        for (var random = new SeededRandom(seed); ;)
        {
            var network = WithCapacities(WideGames.DrawNetwork(keys, kind, nodes, random));
            if (unknowns.HasFlag(Unknowns.Scenarios))
                network = network.WithScenarios([new("dry", 0.75, network), new("wet", 0.25, WithCapacities(network))]);
            var (trips, shipments) = (new List<Trip[]>(), new List<Shipment[]>());
            try
            {
                Agent[] all = [.. Enumerable.Range(0, agents)
                    .Select(player => unknowns.HasFlag(Unknowns.Types) && player == 0
                        ? Agent.WithTypes("a0", [new("one", 0.25, DrawAgent(0)), new("other", 0.75, DrawAgent(0))])
                        : DrawAgent(player))];
                var game = new Game(network, all, kind);
                return adversary == AdversaryKind.MaxFlow
                    ? new BruteMaxFlow(game, trips)
                    : new BruteMinCostFlow(game, shipments);
            }
            catch (InputException)
            {
                // A flow is infinite, or a demand cannot be met.
            }

            Network WithCapacities(Network bare) =>
                bare.WithCapacities([.. bare.Lengths.Select(_ => random.Next(9) is < 8 and var size
                    ? size / 2.0
                    : double.PositiveInfinity)]);

            Agent DrawAgent(int player)
            {
                bool many = unknowns.HasFlag(Unknowns.Trips);
                Trip[] own = [.. Enumerable.Range(0, many ? 1 + random.Next(3) : 1).Select(_ =>
                {
                    string[] ends = random.Draw<string>([.. network.NodeNames.Distinct()], 4).ToArray();
                    int Count() => keys.HasFlag(Keys.Lists) ? 1 + random.Next(2) : 1;
                    return new Trip(ends[..Count()], ends[2..(2 + Count())], many ? (1 + random.Next(4)) / 2.0 : 1);
                })];
                trips.Add(own);
                shipments.Add([.. own.Select(trip => new Shipment(
                    trip.Sources.Select(node => (node, 1.0 + random.Next(3)))
                        .Concat(trip.Targets.Select(node => (node, -(1 + random.Next(5)) / 2.0))).ToDictionary(),
                    trip.Weight, random.Next(3) == 0 ? null : 3 + random.Next(12)))]);
                System.Collections.Immutable.ImmutableArray<double> costs = [.. Enumerable.Range(0, network.Sites.Count)
                    .Select(_ => random.Next(6) is var cost && cost == 0 ? double.PositiveInfinity : 1 + (cost / 4))];
                return adversary == AdversaryKind.MaxFlow
                    ? Agent.AgainstMaxFlow(network, $"a{player}", own, 1 + random.Next(2), costs)
                    : Agent.AgainstMinCostFlow(network, $"a{player}", shipments[^1], 1 + random.Next(2), costs);
            }
        }
    }

    /// <summary>
    /// The site that a flow passes on an arc, or -1. It does not pass the junctions where it starts and ends.
    /// </summary>
    public static int SiteOn(Network network, int arc, IEnumerable<string> ends) =>
        network.Sites.Kind != SiteKind.Junctions
        ? network.Sites.OfArc(arc)
        : ends.Contains(network.NodeNames[network.Heads[arc]]) ? -1 : network.Sites.OfNode(network.Heads[arc]);
}
