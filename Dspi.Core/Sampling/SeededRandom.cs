namespace Dspi.Core.Sampling;

/// <summary>
/// The SplitMix64 generator of Steele, Lea and Flood. The framework's generator may change between versions of .NET;
/// this one is integer arithmetic alone, so a seed means the same game everywhere and for good.
/// </summary>
internal sealed class SeededRandom(long seed)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong state = Scramble((ulong)seed);

    /// <summary>
    /// A seed for one part of a larger whole, such as an instance of a cell, unrelated to its neighbours'.
    /// </summary>
    public static long Derive(long seed, params ReadOnlySpan<long> path)
    {
        ulong derived = (ulong)seed;
        foreach (long part in path)
            derived = Scramble(Scramble(derived + GoldenGamma) ^ (ulong)part);
        return (long)derived;
    }

    /// <summary>A whole number from 0 up to, but not including, the bound.</summary>
    public int Next(int bound) => (int)Math.BigMul(NextBits(), (ulong)bound, out _);

    /// <summary>A number from 0 up to, but not including, 1.</summary>
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1L << 53));

    public double Uniform(double low, double high) => low + ((high - low) * NextDouble());

    /// <summary>The numbers below the count, in random order.</summary>
    public int[] Permutation(int count)
    {
        int[] items = [.. Enumerable.Range(0, count)];
        Draw<int>(items, count);
        return items;
    }

    /// <summary>Moves a random choice of the items, in random order, to the front, and returns it.</summary>
    public Span<T> Draw<T>(Span<T> items, int count)
    {
        for (int i = 0; i < count; i++)
        {
            int pick = i + Next(items.Length - i);
            (items[i], items[pick]) = (items[pick], items[i]);
        }

        return items[..count];
    }

    private static ulong Scramble(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private ulong NextBits() => Scramble(state += GoldenGamma);
}
