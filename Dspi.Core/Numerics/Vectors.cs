using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Dspi.Core.Numerics;

/// <summary>
/// Arithmetic on rows of numbers, eight at a time. The runtime splits a vector that is too wide for the processor, and
/// nothing is fused, and sums across lanes have a fixed order, so every processor gives the same bits.
/// </summary>
internal static class Vectors
{
    public const int Lanes = 8;

    /// <summary>The vectors that hold this many numbers.</summary>
    public static int CountFor(int numbers) => (numbers + Lanes - 1) / Lanes;

    /// <summary>The whole vectors at the start of a row.</summary>
    public static Span<Vector512<double>> Of(Span<double> row) => MemoryMarshal.Cast<double, Vector512<double>>(row);

    public static void AddMultiple(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        AddPadded(target, source, factor);
        for (int i = target.Length / Lanes * Lanes; i < target.Length; i++)
            target[i] += factor * source[i];
    }

    /// <summary>Adds a multiple of one row to another, where both fill whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddPadded(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        var sums = Of(target);
        var terms = MemoryMarshal.Cast<double, Vector512<double>>(source)[..sums.Length];
        if (Vector512.IsHardwareAccelerated)
        {
            var factors = Vector512.Create(factor);
            for (int i = 0; i < sums.Length; i++)
                sums[i] += factors * terms[i];
            return;
        }

        // The runtime's own splitting is too large to inline.
        var halves = MemoryMarshal.Cast<Vector512<double>, Vector256<double>>(sums);
        var halfTerms = MemoryMarshal.Cast<Vector512<double>, Vector256<double>>(terms)[..halves.Length];
        var halfFactors = Vector256.Create(factor);
        for (int i = 1; i < halves.Length; i += 2)
        {
            halves[i - 1] += halfFactors * halfTerms[i - 1];
            halves[i] += halfFactors * halfTerms[i];
        }
    }

    public static void Scale(Span<double> row, double factor)
    {
        foreach (ref var entries in Of(row))
            entries *= factor;
        foreach (ref double entry in Rest(row))
            entry *= factor;
    }

    public static void Divide(Span<double> row, double divisor)
    {
        foreach (ref var entries in Of(row))
            entries /= divisor;
        foreach (ref double entry in Rest(row))
            entry /= divisor;
    }

    public static double LargestMagnitude(Span<double> row)
    {
        var largest = Vector512<double>.Zero;
        foreach (var entries in Of(row))
            largest = Vector512.Max(largest, Vector512.Abs(entries));
        var half = Vector256.Max(largest.GetLower(), largest.GetUpper());
        var pair = Vector128.Max(half.GetLower(), half.GetUpper());
        double result = Math.Max(pair[0], pair[1]);
        foreach (double entry in Rest(row))
            result = Math.Max(result, Math.Abs(entry));
        return result;
    }

    /// <summary>The inner product of a row that fills whole vectors with another, summed in one fixed order.</summary>
    public static double Dot(ReadOnlySpan<double> row, ReadOnlySpan<double> other) => AddProducts(0, row, other);

    /// <summary>The same for a row of any length.</summary>
    public static double UnpaddedDot(ReadOnlySpan<double> row, ReadOnlySpan<double> other)
    {
        double sum = Dot(row, other);
        for (int i = row.Length / Lanes * Lanes; i < row.Length; i++)
            sum += row[i] * other[i];
        return sum;
    }

    /// <summary>A number plus the squares of a row that fills whole vectors, summed in one fixed order.</summary>
    public static double AddSquares(double start, ReadOnlySpan<double> row) => AddProducts(start, row, row);

    /// <summary>A bit for each of 64 numbers that is above a limit.</summary>
    public static ulong Above(ReadOnlySpan<long> numbers, long limit)
    {
        var wide = MemoryMarshal.Cast<long, Vector512<long>>(numbers);
        ulong bits = 0;
        for (int i = 0; i < wide.Length; i++)
            bits |= Vector512.GreaterThan(wide[i], Vector512.Create(limit)).ExtractMostSignificantBits() << (i * Lanes);
        return bits;
    }

    /// <summary>Skips the few numbers before a cache line starts: a vector across two lines costs double.</summary>
    public static int AlignedStart(double[] numbers) =>
        (int)(-Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref numbers[0]) / sizeof(double) & (Lanes - 1));

    /// <summary>Zeros for so many vectors, from the start of a cache line.</summary>
    public static Memory<double> Aligned(int count)
    {
        double[] numbers = new double[(count + 1) * Lanes];
        return numbers.AsMemory(AlignedStart(numbers), count * Lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double AddProducts(double start, ReadOnlySpan<double> row, ReadOnlySpan<double> other)
    {
        var left = MemoryMarshal.Cast<double, Vector512<double>>(row);
        var right = MemoryMarshal.Cast<double, Vector512<double>>(other)[..left.Length];
        var sums = Vector512<double>.Zero;
        for (int i = 0; i < left.Length; i++)
            sums += left[i] * right[i];
        var fours = sums.GetLower() + sums.GetUpper();
        var twos = fours.GetLower() + fours.GetUpper();
        return start + twos[0] + twos[1];
    }

    private static Span<double> Rest(Span<double> row) => row[(row.Length / Lanes * Lanes)..];
}
