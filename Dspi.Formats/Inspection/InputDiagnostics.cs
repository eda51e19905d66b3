using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;
using Dspi.Formats.Networks.Maps;
using Dspi.Formats.Text;

namespace Dspi.Formats.Inspection;

/// <summary>What is valid in a network or a game, but often a mistake.</summary>
internal static class InputDiagnostics
{
    private const int Examples = 3;

    /// <summary>A length this many times the median is more likely a code for "closed" than a length.</summary>
    private const double OutlierRatio = 1e4;

    public static IEnumerable<string> In(Network network, Connectivity connectivity, IReadOnlyList<List<int>> parts)
    {
        var arcs = Enumerable.Range(0, network.ArcCount);
        string? Arcs(IEnumerable<int> found, string what) => Mention([.. found.Select(network.ArcId)], "arc", what);
        string? Nodes(IEnumerable<int> found, string what) =>
            Mention([.. found.Select(node => network.NodeNames[node])], "node", what);

        var pairs = new HashSet<(int, int)>();
        double[] positive = [.. network.Lengths.Where(length => length > 0).Order()];
        double outlier = positive.Length == 0 ? double.PositiveInfinity : positive[positive.Length / 2] * OutlierRatio;
        string?[] warnings =
        [
            Nodes(parts.Skip(1).SelectMany(part => part), $"cut off from the largest of {parts.Count} parts"),
            Nodes(connectivity.WithoutOutgoingArcs, "that no arc leaves"),
            Nodes(connectivity.WithoutIncomingArcs, "that no arc enters"),
            Arcs(arcs.Where(arc => connectivity.TailOf(arc) == connectivity.HeadOf(arc)), "from a node to itself"),
            Arcs(arcs.Where(arc => !pairs.Add((network.Tails[arc], network.Heads[arc]))), "parallel to an earlier one"),
            Arcs(arcs.Where(arc => network.Lengths[arc] == 0), "of length 0"),
            Arcs(arcs.Where(arc => network.Lengths[arc] > outlier), $"over {OutlierRatio:N0} times the median length"),
            arcs.Any(arc => pairs.Contains((network.Heads[arc], network.Tails[arc])))
                ? null
                : "no arc has a reverse; if each edge is a two-way road, pass --undirected",
            network.Positions.IsEmpty ? null
                : Nodes(connectivity.Nodes.Where(node => network.Positions[node] is null), "without coordinates"),
        ];
        return warnings.OfType<string>();
    }

    public static string In(NearMisses misses, Network network)
    {
        string unit = network.Crs?.DistanceUnit is { } known ? $" {known}" : "";
        var examples = misses.Found.Take(Examples)
            .Select(miss => $"node {JoinedLines.NameOf(miss.Node)} by {miss.Distance:G2}{unit}");
        return $"{Words.Count(misses.Found.Count, "loose end")} within {misses.Reach:G2}{unit} of another line, "
            + $"such as {string.Join(", ", examples)}; --snap joins those within a distance";
    }

    public static IEnumerable<string> In(Game game)
    {
        const string GivesUpAnyway = "its adversary gives up even if nobody acts";
        var search = new PlainDijkstra(game.Network);
        string noSite = $"a shortest path has no {game.Network.Sites.Noun} that it can lengthen";
        foreach (var agent in game.Agents.Where(agent => !agent.IsPrivate))
        {
            string who = Agent.PlaceOf(agent.Name);
            if (!game.HasLonePaths)
            {
                if (agent.Players.All(player => player.Budget == 0))
                {
                    yield return $"{who} has no budget";
                }
                else if (game.IsDiscrete
                    && agent.Players.All(player => !Precision.IsAffordable(player.Costs.Min(), player.Budget)))
                {
                    yield return $"{who} can afford no {game.Network.Sites.Noun}";
                }

                continue;
            }

            double[] outOfReach = [.. game.Network.Lengths.Select((length, arc) =>
                game.Network.SiteOn(agent, arc) is >= 0 and var site && CanBuy(game, agent, site)
                    ? double.PositiveInfinity
                    : length)];
            if (agent.Budget == 0)
                yield return $"{who} has no budget";
            else if (search.Distance(agent, outOfReach) <= search.Distance(agent, game.Network.Lengths.AsSpan()))
                yield return $"{who} can do nothing alone: {(search.GivesUp ? GivesUpAnyway : noSite)}";
        }
    }

    private static bool CanBuy(Game game, Agent agent, int site) => game.IsDiscrete
        ? Precision.IsAffordable(agent.Costs[site], agent.Budget) && game.Network.Sites.Extensions[site] > 0
        : double.IsFinite(agent.Costs[site]) && game.Network.Sites.Cap(site) > 0;

    private static string? Mention(List<string> names, string noun, string what) => names.Count == 0
        ? null
        : $"{Words.Count(names.Count, noun)} {what}: {Words.List(names, Examples)}";
}
