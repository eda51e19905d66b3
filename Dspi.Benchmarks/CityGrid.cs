using Dspi.Core.Games;
using Dspi.Core.Sampling;

namespace Dspi.Benchmarks;

/// <summary>
/// A square city of two-way streets, with a fast avenue on every 25th row and column. Each purchase costs 1 and doubles
/// an arc, and the agents' ends are drawn uniformly.
/// </summary>
internal static class CityGrid
{
    private const int Side = 550;
    private const int Agents = 10;
    private const int AvenueEvery = 25;
    private const double AvenueFactor = 0.3;

    public static Game Of(InterdictionKind kind, double budget)
    {
        var (random, builder) = (new SeededRandom(1), new NetworkBuilder());
        for (int row = 0; row < Side; row++)
        {
            for (int column = 0; column < Side; column++)
            {
                int here = (row * Side) + column;
                if (column + 1 < Side)
                    AddStreet(here, here + 1, row);
                if (row + 1 < Side)
                    AddStreet(here, here + Side, column);
            }
        }

        var network = builder.Build();
        return new Game(
            network,
            [.. Enumerable.Range(1, Agents)
                .Select(number => new Agent(network, $"agent-{number}", End(), End(), budget))],
            kind);

        string End() => $"{random.Next(Side * Side)}";

        void AddStreet(int one, int other, int line)
        {
            double length = random.Uniform(1, 5) * (line % AvenueEvery == 0 ? AvenueFactor : 1);
            builder.AddArc($"{one}", $"{other}", length, length);
            builder.AddArc($"{other}", $"{one}", length, length);
        }
    }
}
