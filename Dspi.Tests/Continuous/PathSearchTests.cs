using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.ShortestPath;
using Dspi.Core.Sampling;
using Dspi.Tests.Support;

namespace Dspi.Tests.Continuous;

public class PathSearchTests
{
    [Theory]
    [InlineData(12)]
    [InlineData(17)]
    [InlineData(32)]
    public void TheMatrixFindsTheCheckersDistancesToTheLastBit(int nodes) =>
        TinyGames.ForAll(100, new RandomRecipe(nodes, 3, 0.4).Generate, (game, seed) =>
    {
        var (matrix, random) = (LengthMatrix.Of(game.Network), new SeededRandom(seed));
        double[] lengths = [.. game.Network.Lengths.Select(length => random.Next(3) * length)];
        for (int arc = 0; arc < lengths.Length; arc++)
            matrix.Set(arc, lengths[arc]);
        Assert.All(game.Agents, agent => Assert.Equal(
            new PlainDijkstra(game.Network).Distance(agent, lengths), matrix.Shortest(agent.Source, agent.Target)));
    });

    [Fact]
    public void ValuesAreRightWithParallelArcsAndBeyondTheMatrix() =>
        TinyGames.ForAll(500, new TiedRecipe(40, 60, 3).Generate, (game, _) => Assert.All(game.Agents, agent =>
            Assert.Equal(
                new PlainDijkstra(game.Network).Distance(agent, game.Network.Lengths.AsSpan()),
                new PathView(game.Network, game.Interdiction, agent).ValueOf([]))));

    [Fact]
    public void TheHeapGivesTheNearestOfWhatItHolds()
    {
        var (heap, held, random) = (new MinHeap(), new Dictionary<int, double>(), new SeededRandom(1));
        for (int step = 0; step < 5000; step++)
        {
            if (random.Next(5000) > step)
            {
                heap.Add(step, held[step] = random.Next(200));
                continue;
            }

            Assert.Equal(held.Count > 0, heap.TryTake(out int item, out double distance));
            if (held.Count > 0)
                Assert.Equal((held.Values.Min(), held[item], true), (distance, distance, held.Remove(item)));
        }
    }

    [Fact]
    public void ASearchFindsOnlyAPathBelowItsLimit() => TinyGames.ForAll(500, TinyGames.Tied, (game, _) =>
    {
        var (network, agent, search) = (game.Network, game.Agents[0], new PathSearch(game.Network));
        double[] rest = PathSearch.DistancesTo(network, agent.Target, network.Lengths.AsSpan());
        double Below(double limit) =>
            search.Shortest(agent.Source, agent.Target, network.Lengths.AsSpan(), rest, limit: limit);

        double shortest = rest[agent.Source];
        Assert.Equal((shortest, double.PositiveInfinity), (Below(shortest + 0.5), Below(shortest)));
    });

    [Fact]
    public void NodesBeyondTheFarthestHaveItsDistance() => TinyGames.ForAll(500, TinyGames.Tied, (game, _) =>
    {
        var (network, agent) = (game.Network, game.Agents[0]);
        double[] exact = PathSearch.DistancesTo(network, agent.Target, network.Lengths.AsSpan());
        Assert.Equal(
            exact.Select(distance => Math.Min(distance, exact[agent.Source])),
            PathSearch.DistancesTo(network, agent.Target, network.Lengths.AsSpan(), agent.Source));
    });
}
