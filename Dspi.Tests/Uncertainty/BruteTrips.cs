using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Sampling;
using Dspi.Tests.Questions;

namespace Dspi.Tests.Uncertainty;

/// <summary>What a drawn game is uncertain about.</summary>
[Flags]
public enum Unknowns
{
    None = 0,
    Trips = 1,
    Scenarios = 2,
    Types = 4,
    Evader = 8,
}

/// <summary>A tiny game of trips, which it keeps as they were given, and values by listing every path.</summary>
internal sealed class BruteTrips : BruteGame
{
    private readonly List<(Trip Trip, List<(int[] Arcs, int[] Sites)> Routes)>[] trips;

    private BruteTrips(Game game, List<Trip[]> given)
        : base(game) => trips = [.. given.Select(own => own.Select(trip => (trip, RoutesOf(trip))).ToList())];

    public static BruteTrips Draw(
        Unknowns unknowns, Keys keys, InterdictionKind kind, long seed, int nodes = 6, int agents = 2, int budget = 2)
    {
        bool evades = unknowns.HasFlag(Unknowns.Evader);
        for (var random = new SeededRandom(seed); ;)
        {
            var (network, given) = (WideGames.DrawNetwork(keys, kind, nodes, random), new List<Trip[]>());
            network = evades ? WithEvasions(network) : network;
            if (unknowns.HasFlag(Unknowns.Scenarios))
            {
                network = network.WithScenarios(
                    [.. Chances().Select((chance, index) => new Scenario($"s{index}", chance, Vary(network)))]);
            }

            try
            {
                Agent[] all = [.. Enumerable.Range(0, agents)
                    .Select(player => unknowns.HasFlag(Unknowns.Types) && (player == 0 || random.Next(2) == 0)
                        ? Agent.WithTypes(
                            $"a{player}",
                            [.. Chances()
                                .Select((chance, index) => new AgentType($"t{index}", chance, DrawAgent(player)))])
                        : DrawAgent(player))];
                return new BruteTrips(new Game(network, all, kind), given);
            }
            catch (Dspi.Core.InputException)
            {
                // No path joins some ends, or it has no length to multiply.
            }

            double[] Chances() =>
                random.Next(4) switch { 0 => [0.5, 0.5], 1 => [0.25, 0.75], 2 => [0.2, 0.3, 0.5], _ => [0.6, 0, 0.4] };

            Network WithEvasions(Network bare)
            {
                double[] evasions = [.. bare.Lengths.Select(_ => (1 + random.Next(4)) / 4.0)];
                return bare.WithEvasions(evasions, [.. evasions.Select(chance => chance * random.Next(4) / 3)]);
            }

            Network Vary(Network usual)
            {
                var other = usual.WithLengths(
                    [.. usual.Lengths.Select(length => random.Next(2) == 0 ? length : random.Next(5))]);
                return evades ? WithEvasions(usual)
                    : kind == InterdictionKind.Discrete
                        ? other.WithExtensions(
                            [.. usual.Sites.Extensions.Select(rise => random.Next(4) == 0 ? 0 : rise)])
                    : usual.Sites.Caps.IsEmpty ? other
                    : other.WithCaps([.. usual.Sites.Caps.Select(cap => cap + random.Next(2))]);
            }

            Agent DrawAgent(int player)
            {
                string[] names = [.. network.NodeNames.Distinct()];
                Trip[] own = [.. Enumerable.Range(0, unknowns.HasFlag(Unknowns.Trips) ? 1 + random.Next(4) : 1)
                    .Select(_ =>
                {
                    string[] ends = random.Draw<string>(names, 4).ToArray();
                    int Count() => keys.HasFlag(Keys.Lists) ? 1 + random.Next(2) : 1;
                    var giveUp = !keys.HasFlag(Keys.GiveUp) || random.Next(3) == 0 ? null
                        : random.Next(2) == 0 ? GiveUp.At(1 + random.Next(8))
                        : GiveUp.Times(1.5 + random.Next(3));
                    return new Trip(
                        ends[..Count()], ends[2..(2 + Count())],
                        unknowns.HasFlag(Unknowns.Trips) ? (1 + random.Next(6)) / 2.0 : 1, giveUp);
                })];
                given.Add(own);
                System.Collections.Immutable.ImmutableArray<double> costs = [.. Enumerable.Range(0, network.Sites.Count)
                    .Select(_ => random.Next(6) is var cost && cost == 0 ? double.PositiveInfinity : 1 + (cost / 4))];
                return evades
                    ? Agent.AgainstEvaders(network, $"a{player}", own, 1 + random.Next(budget), costs)
                    : Agent.WithTrips(network, $"a{player}", own, 1 + random.Next(budget), costs);
            }
        }
    }

    public override double Value(int player, double[] load) =>
        Scenarios.Sum(scenario => scenario.Probability * trips[player].Sum(one =>
        one.Trip.Weight * one.Routes.Select(route => Game.Adversary == AdversaryKind.Evader
                ? 1 - route.Arcs.Zip(route.Sites).Aggregate(1.0, (unseen, passage) =>
                    unseen * (load[passage.Second] > 0
                        ? scenario.Network.EvasionsInterdicted
                        : scenario.Network.Evasions)[passage.First])
                : LengthOf(route.Arcs, scenario.Network) + route.Sites.Sum(site => Added(scenario.Network, site, load)))
            .Append(GiveUpOf(one, scenario.Network)).Min()));

    protected override void AddValue(LinearProgram program, int player, Network scenario, double weight, int[] added)
    {
        foreach (var one in trips[player])
        {
            int value = program.AddVariable(0, GiveUpOf(one, scenario), weight * one.Trip.Weight);
            foreach (var (arcs, sites) in one.Routes)
                program.AtMost(LengthOf(arcs, scenario), [(value, 1), .. sites.Select(site => (added[site], -1.0))]);
        }
    }

    private static double LengthOf(int[] arcs, Network scenario) => arcs.Sum(arc => scenario.Lengths[arc]);

    private double GiveUpOf((Trip Trip, List<(int[] Arcs, int[] Sites)> Routes) one, Network scenario)
    {
        bool closes = Game.Adversary != AdversaryKind.Evader
            && Game.Network.Scenarios.Select(other => other.Network).DefaultIfEmpty(Game.Network)
                .Any(other => other.Sites.Extensions.Contains(Sites.Closed));
        return (one.Trip.GiveUp ?? (closes ? GiveUp.Times(10) : null)) is not { } rule ? double.PositiveInfinity
            : rule.Amount * (rule.IsMultiple ? one.Routes.Min(route => LengthOf(route.Arcs, scenario)) : 1);
    }

    /// <summary>Every path that visits no node twice, even through other sources and targets.</summary>
    private List<(int[] Arcs, int[] Sites)> RoutesOf(Trip trip)
    {
        var (network, routes) = (Game.Network, new List<(int[], int[])>());
        foreach (string source in trip.Sources)
            Walk([network.NodeNames.IndexOf(source)], []);
        return routes;

        void Walk(int[] nodes, int[] arcs)
        {
            if (trip.Targets.Contains(network.NodeNames[nodes[^1]]))
            {
                var all = Enumerable.Range(0, Sites.Count);
                routes.Add((arcs, Sites.Kind == SiteKind.Junctions
                    ? [.. all.Where(site => nodes.Skip(1).SkipLast(1).Contains(Sites.Node(site).Value))]
                    : [.. arcs.Select(arc => all.Single(site => Sites.Arcs(site).Contains(arc)))]));
            }

            for (int arc = 0; arc < network.ArcCount; arc++)
            {
                if (network.Tails[arc] == nodes[^1]
                    && !nodes.Any(node => network.NodeNames[node] == network.NodeNames[network.Heads[arc]]))
                {
                    Walk([.. nodes, network.Heads[arc]], [.. arcs, arc]);
                }
            }
        }
    }
}
