using CsCheck;
using Dspi.Core.Games;
using Dspi.Formats;

namespace Dspi.Tests.Support;

/// <summary>Seeded property tests over games.</summary>
internal static class TinyGames
{
    /// <summary>Checks a property on games made from a fixed sequence of seeds, and prints a game that fails.</summary>
    public static void ForAll(int count, Func<long, Game> make, Action<Game, long> property)
    {
        // CsCheck fixes only the first draw by its seed, so the whole sequence is drawn from one stream here.
        var stream = new PCG(1, 20261221);
        for (int i = 0; i < count; i++)
        {
            long seed = Gen.Long[0, long.MaxValue].Generate(stream, null, out _);
            Gen.Const(seed).Sample(drawn => property(make(drawn), drawn), iter: 1, threads: 1, print: drawn => $"seed {drawn}\n{Json(make(drawn))}");
        }
    }

    public static string Json(Game game)
    {
        using var stream = new MemoryStream();
        GameFile.Write(game, stream);
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }
}
