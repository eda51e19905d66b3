using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Tests.Uncertainty;

namespace Dspi.Tests.Questions;

/// <summary>A game of one trip for each agent, valued by listing every path.</summary>
internal sealed class Definitions(Game game) : BruteGame(game)
{
    private readonly List<Route>[] routes = [.. game.Agents.Select(agent => RoutesOf(game.Network, agent))];

    public double Welfare(Profile profile) => Players.Sum(player => Value(player, profile));

    public double ValueOf(int player, params IEnumerable<Move> moves) => Value(player, Load(moves));

    public override double Value(int player, double[] load) => routes[player]
        .Select(route => route.Length + route.Sites.Sum(site => Added(Game.Network, site, load)))
        .Append(GiveUpOf(player)).Min();

    protected override void AddValue(LinearProgram program, int player, Network scenario, double weight, int[] added)
    {
        int value = program.AddVariable(0, GiveUpOf(player), weight);
        foreach (var route in routes[player])
            program.AtMost(route.Length, [(value, 1), .. route.Sites.Select(site => (added[site], -1.0))]);
    }

    /// <summary>Every path that visits no node twice, even through other sources and targets.</summary>
    private static List<Route> RoutesOf(Network network, Agent agent)
    {
        var (routes, sites) = (new List<Route>(), Enumerable.Range(0, network.Sites.Count));
        foreach (int source in agent.Sources)
            Walk([source], []);
        return routes;

        void Walk(int[] nodes, int[] arcs)
        {
            if (agent.Targets.Contains(nodes[^1]))
            {
                routes.Add(new Route(arcs.Sum(arc => network.Lengths[arc]), [.. sites.Where(site =>
                    network.Sites.Node(site) is { } node ? nodes.Skip(1).SkipLast(1).Contains(node)
                        : network.Sites.Arcs(site).Intersect(arcs).Any())]));
            }

            for (int arc = 0; arc < network.ArcCount; arc++)
            {
                if (network.Tails[arc] == nodes[^1] && !nodes.Contains(network.Heads[arc]))
                    Walk([.. nodes, network.Heads[arc]], [.. arcs, arc]);
            }
        }
    }

    private double GiveUpOf(int player) => Game.Agents[player].GiveUpLength ?? double.PositiveInfinity;

    private sealed record Route(double Length, int[] Sites);
}
