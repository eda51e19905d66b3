using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Sampling;

namespace Dspi.Tests.Questions;

/// <summary>What a game may have beyond the paper's.</summary>
[Flags]
public enum Keys
{
    None = 0,
    Roads = 1,
    Junctions = 2,

    /// <summary>Closures in a discrete game, and caps in a continuous one.</summary>
    Limits = 4,
    Lists = 8,
    GiveUp = 16,
}

/// <summary>Tiny games in small whole numbers, with ties, zero lengths, loops, parallel roads and zones.</summary>
internal static class WideGames
{
    /// <summary>Each key alone, and all together on each kind of site.</summary>
    public static TheoryData<Keys> AloneAndCombined =>
    [
        Keys.Roads, Keys.Junctions, Keys.Limits, Keys.Lists, Keys.GiveUp, Keys.Limits | Keys.Lists | Keys.GiveUp,
        Keys.Roads | Keys.Limits | Keys.Lists | Keys.GiveUp, Keys.Junctions | Keys.Limits | Keys.Lists | Keys.GiveUp,
    ];

    public static Game Draw(Keys keys, InterdictionKind kind, long seed, int nodes = 6, int agents = 2, int budget = 2)
    {
        for (var random = new SeededRandom(seed); ;)
        {
            var network = DrawNetwork(keys, kind, nodes, random);
            try
            {
                return new Game(
                    network,
                    Enumerable.Range(0, agents).Select(player => DrawAgent(keys, network, player, budget, random)),
                    kind);
            }
            catch (InputException)
            {
                // No path joins the ends, or it has no length to multiply.
            }
        }
    }

    public static Network DrawNetwork(Keys keys, InterdictionKind kind, int nodes, SeededRandom random)
    {
        var builder = new NetworkBuilder();
        if (random.Next(3) == 0)
            builder.AddZone("0");
        for (int edge = 0; edge < nodes + (nodes / 2); edge++)
        {
            var (from, to) = edge < nodes ? (edge, (edge + 1) % nodes) : (random.Next(nodes), random.Next(nodes));
            builder.AddArc($"{from}", $"{to}", random.Next(4), id: $"e{edge}");
            if (random.Next(4) is var way and > 0)
                builder.AddArc($"{to}", $"{from}", random.Next(4), id: way == 1 ? $"back{edge}" : $"e{edge}r");
        }

        var network = builder.Build().WithSites(
            keys.HasFlag(Keys.Roads) ? SiteKind.Roads
            : keys.HasFlag(Keys.Junctions) ? SiteKind.Junctions
            : SiteKind.Arcs);
        double[] numbers = [.. Enumerable.Range(0, network.Sites.Count).Select(_ =>
            keys.HasFlag(Keys.Limits) && random.Next(2) == 0 ? double.PositiveInfinity : random.Next(4))];
        return kind == InterdictionKind.Discrete ? network.WithExtensions(numbers)
            : keys.HasFlag(Keys.Limits) ? network.WithCaps(numbers)
            : network;
    }

    private static Agent DrawAgent(Keys keys, Network network, int player, int budget, SeededRandom random)
    {
        string[] names = [.. network.NodeNames.Distinct()];
        string[] ends = random.Draw<string>(names, 4).ToArray();
        int Count() => keys.HasFlag(Keys.Lists) ? 1 + random.Next(2) : 1;
        var giveUp = !keys.HasFlag(Keys.GiveUp) ? null
            : random.Next(2) == 0 ? GiveUp.At(1 + random.Next(8))
            : GiveUp.Times(1.5 + random.Next(3));
        return Agent.Between(
            network, $"a{player}", ends[..Count()], ends[2..(2 + Count())], random.Next(budget) + 1,
            [.. Enumerable.Range(0, network.Sites.Count).Select(
                _ => random.Next(6) is var cost && cost == 0 ? double.PositiveInfinity : 1 + (cost / 4))],
            giveUp);
    }
}
