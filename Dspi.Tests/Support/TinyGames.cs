using CsCheck;
using Dspi.Core.Games;
using Dspi.Formats;

namespace Dspi.Tests.Support;

/// <summary>Seeded property tests over games.</summary>
internal static class TinyGames
{
    /// <summary>
    /// One agent on a ring with chords, in small whole numbers: ties, zero lengths and cycles of them, parallel arcs,
    /// loops, zero budgets and closed arcs are all common. A failing game shrinks.
    /// </summary>
    public static Gen<Game> Tied { get; } =
        from nodes in Gen.Int[2, 8]
        let node = Gen.Int[0, nodes - 1]
        from arcs in Gen.Select(node, node, Gen.Int[-1, 2].Select(length => Math.Max(0, length)), Gen.Int[0, 4].Select(
            cost => cost == 4 ? double.PositiveInfinity : Math.Max(1, cost))).Array[nodes, nodes + 20]
        from target in Gen.Int[1, nodes - 1]
        from budget in Gen.Int[0, 6]
        select OnRing(nodes, arcs, target, budget);

    /// <summary>Checks a property on games made from a fixed sequence of seeds, and prints a game that fails.</summary>
    public static void ForAll(int count, Func<long, Game> make, Action<Game, long> property) =>
        ForAll(count, Gen.Long[0, long.MaxValue].Select(seed => (make(seed), seed)), property);

    /// <summary>Checks a property on a fixed sequence of generated games, each with a seed for further draws.</summary>
    public static void ForAll(int count, Gen<Game> games, Action<Game, long> property) =>
        ForAll(count, Gen.Select(games, Gen.Long[0, long.MaxValue]), property);

    /// <summary>Checks a slow property, on as many of the games as <see cref="Depth"/> allows.</summary>
    public static void Sample(int count, Func<long, Game> make, Action<Game, long> property) =>
        ForAll(Depth.Of(count), make, property);

    public static void Sample(int count, Gen<Game> games, Action<Game, long> property) =>
        ForAll(Depth.Of(count), games, property);

    public static string Json(Game game)
    {
        using var stream = new MemoryStream();
        GameFile.Write(game, stream);
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }

    private static void ForAll(int count, Gen<(Game Game, long Seed)> cases, Action<Game, long> property)
    {
        // CsCheck's seed fixes only its first case, so all are drawn from one stream here, and it shrinks a failure.
        var stream = new PCG(1, 20261221);
        for (int i = 0; i < count; i++)
        {
            string position = stream.ToString();
            var (game, seed) = cases.Generate(stream, null, out _);
            try
            {
                property(game, seed);
            }
            catch (Exception)
            {
                cases.Sample(drawn => property(drawn.Game, drawn.Seed), seed: position, iter: count,
                    print: drawn => $"seed {drawn.Seed}\n{Json(drawn.Game)}");
                throw;
            }
        }
    }

    private static Game OnRing(int nodes, (int From, int To, int Length, double Cost)[] arcs, int target, int budget)
    {
        var builder = new NetworkBuilder();
        foreach (var (index, arc) in arcs.Index())
        {
            builder.AddArc($"{(index < nodes ? index : arc.From)}", $"{(index < nodes ? (index + 1) % nodes : arc.To)}",
                arc.Length);
        }

        var network = builder.Build();
        return new Game(
            network, [new Agent(network, "one", "0", $"{target}", budget, [.. arcs.Select(arc => arc.Cost)])]);
    }
}
