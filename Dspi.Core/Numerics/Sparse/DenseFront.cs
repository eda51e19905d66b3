using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Dspi.Core.Numerics.Sparse;

/// <summary>
/// The upper triangle of a dense symmetric matrix, whose first unknowns are to be eliminated without exchanges. Each
/// entry is summed in one fixed order, so the bits depend neither on the width of the vectors nor on the threads.
/// </summary>
internal readonly struct DenseFront : IDisposable
{
    /// <summary>The rows that are eliminated from the rest in one pass over it.</summary>
    private const int Panel = 32;

    private const int TileRows = 4;

    /// <summary>The columns of the widest tile. Tiles may reach past the last row and column, into padding.</summary>
    private const int Padding = 16;

    /// <summary>With this many rows left, a pass is worth sharing between threads.</summary>
    private const int SharedRows = 400;

    private readonly int size;
    private readonly int stride;
    private readonly double[] cells;

    public DenseFront(int size)
    {
        (this.size, stride) = (size, size + Padding);
        cells = ArrayPool<double>.Shared.Rent((size + TileRows) * stride);
        for (int row = 0; row < size + TileRows; row++)
            cells.AsSpan(((row * stride) + Math.Max(0, row - Padding))..((row + 1) * stride)).Clear();
    }

    private static int Lanes => Vector<double>.Count;

    private static int TileColumns => 2 * Lanes;

    /// <summary>A row, from beyond the diagonal.</summary>
    public Span<double> Row(int row) => cells.AsSpan((row * stride) + row + 1, size - row - 1);

    /// <summary>Adds to an entry, and so to its mirror image.</summary>
    public void Add(int one, int other, double value) =>
        cells[one <= other ? (one * stride) + other : (other * stride) + one] += value;

    /// <summary>Adds what is left of another front, whose unknowns go to these runs of places.</summary>
    public void AddRemainder(DenseFront other, ReadOnlySpan<(int From, int To, int Count)> runs)
    {
        for (; !runs.IsEmpty; runs = runs[1..])
        {
            for (int skipped = 0; skipped < runs[0].Count; skipped++)
            {
                var source = other.cells.AsSpan((runs[0].From + skipped) * other.stride);
                var target = cells.AsSpan((runs[0].To + skipped) * stride);
                foreach (var (from, to, count) in runs)
                {
                    int start = from == runs[0].From ? skipped : 0;
                    Vectors.AddMultiple(target[(to + start)..(to + count)], source[(from + start)..], 1);
                }
            }
        }
    }

    /// <summary>Eliminates an unknown for each reciprocal, which becomes its pivot's, or 0 if it has none.</summary>
    public void Eliminate(Span<double> reciprocals)
    {
        Span<double> factors = stackalloc double[Panel];
        for (int first = 0; first < reciprocals.Length; first += Panel)
        {
            int end = Math.Min(reciprocals.Length, first + Panel);
            for (int row = first; row < end; row++)
            {
                for (int above = first; above < row; above++)
                    factors[above - first] = cells[(above * stride) + row] * reciprocals[above];
                SubtractRowsAbove(row, factors[..(row - first)]);
                double pivot = cells[(row * stride) + row];
                reciprocals[row] = double.IsNormal(pivot) ? 1 / pivot : 0;
            }

            SubtractPanel(first, reciprocals[first..end]);
        }
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(cells);

    private void SubtractRowsAbove(int row, ReadOnlySpan<double> factors)
    {
        for (int column = row; column < size && !factors.IsEmpty; column += TileColumns)
        {
            ref double cell = ref cells[((row - factors.Length) * stride) + column];
            Vector<double> left = default, right = default;
            foreach (double factor in factors)
            {
                left += factor * Vector.LoadUnsafe(ref cell);
                right += factor * Vector.LoadUnsafe(ref cell, (nuint)Lanes);
                cell = ref Unsafe.Add(ref cell, stride);
            }

            Subtract(ref cell, left, right);
        }
    }

    /// <summary>Subtracts a panel's rows from all later ones. Both factors are copied in the order of use.</summary>
    private void SubtractPanel(int first, ReadOnlySpan<double> reciprocals)
    {
        var (depth, start) = (reciprocals.Length, first + reciprocals.Length);
        int left = size - start, tiles = (left + TileRows - 1) / TileRows, columnsAt = depth * (left + TileRows);
        double[] packed = ArrayPool<double>.Shared.Rent(columnsAt + (depth * (left + Padding)));
        for (int step = 0; step < depth; step++)
        {
            var row = cells.AsSpan(((first + step) * stride) + start);
            double scale = reciprocals[step];
            for (int at = 0; at < left; at += TileRows)
                (Vector256.Create<double>(row[at..]) * scale).CopyTo(packed, (at * depth) + (step * TileRows));
            for (int at = 0; at < left; at += TileColumns)
                row.Slice(at, TileColumns).CopyTo(packed.AsSpan(columnsAt + (at * depth) + (step * TileColumns)));
        }

        if (left >= SharedRows)
            ShareTiles(tiles, packed, columnsAt, start, depth);
        for (int tile = 0; left < SharedRows && tile < tiles; tile++)
            SubtractTiles(tile * TileRows, packed, columnsAt, start, depth);
        ArrayPool<double>.Shared.Return(packed);
    }

    private void ShareTiles(int tiles, double[] packed, int columnsAt, int start, int depth)
    {
        var front = this;
        Cores.For(0, tiles, tile => front.SubtractTiles(tile * TileRows, packed, columnsAt, start, depth));
    }

    /// <summary>Nearly all the work is here. The eight sums of a tile stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractTiles(int row, double[] packed, int columnsAt, int start, int depth)
    {
        for (int column = row - (row % TileColumns); start + column < size; column += TileColumns)
        {
            Vector<double> a0 = default, a1 = default, b0 = default, b1 = default;
            Vector<double> c0 = default, c1 = default, d0 = default, d1 = default;
            ref double factors = ref packed[row * depth];
            ref double terms = ref packed[columnsAt + (column * depth)];
            for (int step = 0; step < depth; step++)
            {
                var (one, other) = (Vector.LoadUnsafe(ref terms), Vector.LoadUnsafe(ref terms, (nuint)Lanes));
                var factor = new Vector<double>(factors);
                (a0, a1, factor) = (a0 + (factor * one), a1 + (factor * other), new(Unsafe.Add(ref factors, 1)));
                (b0, b1, factor) = (b0 + (factor * one), b1 + (factor * other), new(Unsafe.Add(ref factors, 2)));
                (c0, c1, factor) = (c0 + (factor * one), c1 + (factor * other), new(Unsafe.Add(ref factors, 3)));
                (d0, d1) = (d0 + (factor * one), d1 + (factor * other));
                factors = ref Unsafe.Add(ref factors, TileRows);
                terms = ref Unsafe.Add(ref terms, TileColumns);
            }

            ref double corner = ref cells[((start + row) * stride) + start + column];
            Subtract(ref corner, a0, a1);
            Subtract(ref Unsafe.Add(ref corner, stride), b0, b1);
            Subtract(ref Unsafe.Add(ref corner, 2 * stride), c0, c1);
            Subtract(ref Unsafe.Add(ref corner, 3 * stride), d0, d1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(ref double cell, Vector<double> left, Vector<double> right)
    {
        (Vector.LoadUnsafe(ref cell) - left).StoreUnsafe(ref cell);
        (Vector.LoadUnsafe(ref cell, (nuint)Lanes) - right).StoreUnsafe(ref cell, (nuint)Lanes);
    }
}
