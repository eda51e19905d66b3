using System.Buffers;
using System.Runtime.InteropServices;

namespace Dspi.Core;

/// <summary>One entry of a sparse row or column. Entries with the same index add up.</summary>
internal readonly record struct Term(int Index, double Coefficient);

/// <summary>
/// The inverse of a square system that changes one row or unknown at a time. It is stored by column: column i says how
/// the unknowns answer a change in the right-hand side of row i. All the work is in adding a multiple of one column to
/// another.
/// </summary>
internal sealed class DenseInverse
{
    /// <summary>Relative to the sum of the terms' sizes: a smaller sum is rounding, and counts as zero.</summary>
    private const double Cancellation = 1e-14;

    private double[] cells = [];

    /// <summary>Where each column starts. There is room for as many rows as columns.</summary>
    private int[] starts = [];

    public int Size { get; private set; }

    public Span<double> this[int column] => cells.AsSpan(starts[column], Size);

    /// <summary>Inverts a system from scratch, with partial pivoting.</summary>
    /// <exception cref="SolverException">The system is singular.</exception>
    public void Invert(int size, Func<int, List<Term>> rowOf)
    {
        Size = 0;
        while (Size < size)
            AddUnknown([]);
        for (int row = 0; row < size; row++)
        {
            var terms = rowOf(row);
            SwapRows(row, Enumerable.Range(row, size - row).MaxBy(
                column => Math.Abs(Product(CollectionsMarshal.AsSpan(terms), this[column]))));
            ReplaceRow(row, terms);
        }
    }

    /// <exception cref="SolverException">The new system is singular.</exception>
    public void ReplaceRow(int row, List<Term> newTerms)
    {
        var terms = CollectionsMarshal.AsSpan(newTerms);
        var pivot = Padded(row);
        double scale = Product(terms, pivot);
        if (!double.IsNormal(scale))
            throw new SolverException("the basis became singular");
        Vectors.Scale(pivot, 1 / scale);
        for (int column = 0; column < Size; column++)
        {
            var entries = Padded(column);
            if (column != row && Product(terms, entries) is var product and not 0)
                Vectors.AddMultiple(entries, pivot, -product);
        }
    }

    /// <summary>Follows the subtraction of a multiple of the source row from another row.</summary>
    public void SubtractRow(int row, int sourceRow, double factor) =>
        Vectors.AddMultiple(Padded(sourceRow), Padded(row), factor);

    public void NegateRow(int row) => Vectors.Scale(Padded(row), -1);

    public void SwapRows(int one, int other) => (starts[one], starts[other]) = (starts[other], starts[one]);

    /// <summary>Adds a last unknown, with these coefficients in the present rows, and a row that fixes it.</summary>
    public void AddUnknown(List<Term> coefficients)
    {
        if (Size == starts.Length)
            Grow();
        int last = Size++;
        var added = Padded(last);
        added.Clear();
        added[last] = 1;
        if (last % Vectors.Lanes == 0)
        {
            for (int column = 0; column < last; column++)
                Padded(column)[last..].Clear();
        }

        foreach (var (row, coefficient) in coefficients)
            Vectors.AddMultiple(added, Padded(row), -coefficient);
    }

    /// <summary>
    /// Drops an unknown, and the row of the same number, which must fix it. The last of each take their place.
    /// </summary>
    public void RemoveUnknown(int index)
    {
        SwapRows(index, --Size);
        foreach (int start in starts.AsSpan(0, Size))
        {
            cells[start + index] = cells[start + Size];
            cells[start + Size] = 0;
        }
    }

    /// <summary>Empties the system, and lends its memory to the next one.</summary>
    public void Release()
    {
        ArrayPool<double>.Shared.Return(cells);
        (cells, starts, Size) = ([], [], 0);
    }

    private static double Product(ReadOnlySpan<Term> row, ReadOnlySpan<double> column)
    {
        double sum = 0, size = 0;
        foreach (var (index, coefficient) in row)
        {
            double term = coefficient * column[index];
            sum += term;
            size += Math.Abs(term);
        }

        return Math.Abs(sum) > Cancellation * size ? sum : 0;
    }

    /// <summary>A column, and the zeros after it that fill its last vector.</summary>
    private Span<double> Padded(int column) => cells.AsSpan(starts[column], Vectors.CountFor(Size) * Vectors.Lanes);

    private void Grow()
    {
        // An odd number of vectors to a column spreads the columns over the whole cache.
        int room = (Vectors.CountFor((3 * Size / 2) + 32) | 1) * Vectors.Lanes;
        double[] wider = ArrayPool<double>.Shared.Rent(checked((room * room) + Vectors.Lanes));
        int[] widerStarts = new int[room];
        for (int column = 0, start = Vectors.AlignedStart(wider); column < room; column++, start += room)
        {
            widerStarts[column] = start;
            if (column < Size)
                this[column].CopyTo(wider.AsSpan(start));
        }

        ArrayPool<double>.Shared.Return(cells);
        (cells, starts) = (wider, widerStarts);
    }
}
