using System.IO.Compression;
using Dspi.Core.Games;
using Dspi.Formats.Networks;
using Dspi.Formats.Text;

namespace Dspi.Tests.Formats;

/// <summary>What the tests of files share.</summary>
internal static class Samples
{
    public static FileNetwork Read(string text, NetworkOptions options = null, Action<string> warn = null) =>
        NetworkFile.Read(InputFile.OfText(text, warn: warn), options ?? new NetworkOptions());

    /// <summary>Each arc as <c>id:from>to=length</c>.</summary>
    public static string Arcs(Network network) => string.Join(' ', Enumerable.Range(0, network.ArcCount).Select(arc =>
        $"{network.ArcId(arc)}:{network.NodeNames[network.Tails[arc]]}"
        + $">{network.NodeNames[network.Heads[arc]]}={network.Lengths[arc]}"));

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var stream = new GZipStream(packed, CompressionLevel.Optimal))
            stream.Write(bytes);
        return packed.ToArray();
    }

    public static double Distance(Network network, string from, string to) =>
        Distance(network, network.FindNode(from).Value.Leaving, network.FindNode(to).Value.Arriving);

    public static double Distance(Network network, int source, int target)
    {
        bool[] settled = new bool[network.NodeCount];
        var queue = new PriorityQueue<int, double>([(source, 0)]);
        while (queue.TryDequeue(out int node, out double distance))
        {
            if (node == target)
                return distance;
            foreach (int arc in settled[node] ? [] : network.Outgoing[node])
                queue.Enqueue(network.Heads[arc], distance + network.Lengths[arc]);
            settled[node] = true;
        }

        return double.PositiveInfinity;
    }

    public static void AssertSame(Game expected, Game actual)
    {
        static IEnumerable<object> Parts(Game game) =>
        [
            game.Name, game.Interdiction, .. game.Network.NodeNames, .. game.Network.Positions, .. game.Network.Tails,
            .. game.Network.Heads, .. game.Network.Lengths, .. game.Network.Extensions,
            .. Enumerable.Range(0, game.Network.ArcCount).Select(game.Network.ArcId),
            .. game.Agents.Select(agent => (agent.Name, agent.Source, agent.Target, agent.Budget)),
            .. game.Agents.SelectMany(agent => agent.Costs),
        ];

        Assert.Equal(Parts(expected), Parts(actual));
    }
}
