using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Dspi.Core.Planning;

/// <summary>
/// The dense inverse of a square basis that grows and shrinks. For each row of the basis it holds a vector over the
/// basic variables: how they answer a change in that row's right-hand side. Every sum is formed in one fixed order,
/// so the bits do not depend on the width of the processor's vectors.
/// </summary>
internal sealed class BasisInverse : IDisposable
{
    /// <summary>A smaller multiplier is rounding. Skipping it keeps zeros zero.</summary>
    private const double Negligible = 1e-13;

    /// <summary>Vectors are padded with zeros to a multiple of this, the width of one step.</summary>
    private const int Padding = 8;

    /// <summary>
    /// An odd multiple of the padding, as every capacity is, so that the vectors spread over the cache.
    /// </summary>
    private const int FirstCapacity = 19 * Padding;

    private double[] cells = [];

    /// <summary>The first cell that starts a cache line. A step across two lines takes twice as long.</summary>
    private int origin;

    public int Size { get; private set; }

    /// <summary>The length to which vectors over the variables are padded.</summary>
    public int Width => (Size + Padding - 1) / Padding * Padding;

    public int Capacity { get; private set; }

    /// <summary>One row's vector, padded.</summary>
    public Span<double> this[int row] => cells.AsSpan(origin + (row * Capacity), Width);

    /// <summary>Adds a multiple of one padded vector to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(Span<double> sum, ReadOnlySpan<double> term, double factor)
    {
        var sums = MemoryMarshal.Cast<double, Vector512<double>>(sum);
        var terms = MemoryMarshal.Cast<double, Vector512<double>>(term)[..sums.Length];
        var factors = Vector512.Create(factor);
        for (int i = 0; i < sums.Length; i++)
            sums[i] += terms[i] * factors;
    }

    /// <summary>The length of a padded direction, with the entering variable's own unit.</summary>
    public static double EdgeLength(ReadOnlySpan<double> direction)
    {
        var squares = Vector512<double>.Zero;
        foreach (var part in MemoryMarshal.Cast<double, Vector512<double>>(direction))
            squares += part * part;
        var fours = squares.GetLower() + squares.GetUpper();
        var twos = fours.GetLower() + fours.GetUpper();
        return Math.Sqrt(1 + twos[0] + twos[1]);
    }

    /// <summary>
    /// Adds a row, and its slack as a basic variable. The row is given by its entries under the old variables.
    /// </summary>
    public void Grow(ReadOnlySpan<(int Variable, double Entry)> entries)
    {
        if (Size == Capacity)
            Reserve(Math.Max(FirstCapacity, Capacity + (Capacity / (4 * Padding) * 2 * Padding)));
        int added = Size++;
        for (int row = 0; row < added; row++)
        {
            var vector = this[row];
            if (added % Padding == 0)
                vector[added..].Clear();
            double sum = 0;
            foreach (var (variable, entry) in entries)
                sum += entry * vector[variable];
            vector[added] = -sum;
        }

        this[added].Clear();
        this[added][added] = 1;
    }

    /// <summary>
    /// Removes a row and its slack, which must be basic. The last row and the last variable take their places.
    /// </summary>
    public void Shrink(int row, int slack)
    {
        int last = Size - 1;
        this[last].CopyTo(this[row]);
        for (int kept = 0; kept < last; kept++)
        {
            var vector = this[kept];
            vector[slack] = vector[last];
            vector[last] = 0;
        }

        Size--;
    }

    /// <summary>Puts an entering variable in the place of a basic one, and moves the rows' prices to match.</summary>
    /// <param name="leaving">The basic variable.</param>
    /// <param name="direction">The inverse times the entering column, padded.</param>
    /// <param name="reducedCost">The entering variable's.</param>
    /// <param name="prices">The dual value of each row.</param>
    public void Replace(int leaving, ReadOnlySpan<double> direction, double reducedCost, Span<double> prices)
    {
        double reciprocal = 1 / direction[leaving];
        var (width, stride) = (Width, Capacity);
        var all = cells.AsSpan(origin);
        prices = prices[..Size];
        for (int row = 0; row < prices.Length; row++)
        {
            var vector = all.Slice(row * stride, width);
            double factor = vector[leaving] * reciprocal;
            if (Math.Abs(factor) < Negligible)
            {
                vector[leaving] = 0;
                continue;
            }

            AddMultiple(vector, direction, -factor);
            vector[leaving] = factor;
            prices[row] += reducedCost * factor;
        }
    }

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(cells);
        cells = [];
    }

    private unsafe void Reserve(int capacity)
    {
        // An array this large stays where it is. If it did move, only speed would suffer.
        double[] larger = ArrayPool<double>.Shared.Rent((capacity * capacity) + Padding);
        int start;
        fixed (double* first = larger)
            start = (int)(-((long)first / sizeof(double)) & (Padding - 1));
        for (int row = 0; row < Size; row++)
            this[row].CopyTo(larger.AsSpan(start + (row * capacity)));
        Dispose();
        (cells, origin, Capacity) = (larger, start, capacity);
    }
}
