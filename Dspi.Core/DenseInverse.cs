using System.Numerics;
using System.Runtime.InteropServices;

namespace Dspi.Core;

/// <summary>One entry of a sparse row or column. Entries with the same index add up.</summary>
internal readonly record struct Term(int Index, double Coefficient);

/// <summary>
/// The inverse of a square system that changes one row or unknown at a time. It is stored by column: column i says how
/// the unknowns answer a change in the right-hand side of row i. All the work is in adding a multiple of one column to
/// another, which is vectorised without fused operations, so every processor gives the same bits.
/// </summary>
internal sealed class DenseInverse
{
    /// <summary>Relative to the sum of the terms' sizes: a smaller sum is rounding, and counts as zero.</summary>
    private const double Cancellation = 1e-14;

    private double[][] columns = [];
    private double[] products = [];

    public int Size { get; private set; }

    public Span<double> this[int column] => columns[column].AsSpan(0, Size);

    public static void AddMultiple(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        var wideTarget = MemoryMarshal.Cast<double, Vector<double>>(target);
        var wideSource = MemoryMarshal.Cast<double, Vector<double>>(source)[..wideTarget.Length];
        for (int i = 0; i < wideTarget.Length; i++)
            wideTarget[i] += factor * wideSource[i];
        for (int i = wideTarget.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] += factor * source[i];
    }

    /// <summary>Inverts a system from scratch, with partial pivoting.</summary>
    /// <exception cref="SolverException">The system is singular.</exception>
    public void Invert(int size, Func<int, List<Term>> rowOf)
    {
        Size = 0;
        while (Size < size)
            AddUnknown([]);
        for (int row = 0; row < size; row++)
        {
            Multiply(rowOf(row));
            int best = row;
            for (int column = row + 1; column < size; column++)
                best = Math.Abs(products[column]) > Math.Abs(products[best]) ? column : best;
            SwapRows(row, best);
            (products[row], products[best]) = (products[best], products[row]);
            Eliminate(row);
        }
    }

    /// <exception cref="SolverException">The new system is singular.</exception>
    public void ReplaceRow(int row, List<Term> terms)
    {
        Multiply(terms);
        Eliminate(row);
    }

    /// <summary>Follows the subtraction of a multiple of the source row from another row.</summary>
    public void SubtractRow(int row, int sourceRow, double factor) => AddMultiple(this[sourceRow], this[row], factor);

    public void NegateRow(int row) => Scale(this[row], -1);

    public void SwapRows(int one, int other) => (columns[one], columns[other]) = (columns[other], columns[one]);

    /// <summary>
    /// Adds a last unknown, with these coefficients in the present rows, and a last row that fixes it.
    /// </summary>
    public void AddUnknown(List<Term> coefficients)
    {
        if (Size == columns.Length)
            Grow();
        for (int column = 0; column < Size; column++)
            columns[column][Size] = 0;
        var added = this[Size++];
        added.Clear();
        added[^1] = 1;
        foreach (var (row, coefficient) in coefficients)
            AddMultiple(added, this[row], -coefficient);
    }

    /// <summary>
    /// Drops an unknown, and the row of the same number, which must fix it. The last of each take their place.
    /// </summary>
    public void RemoveUnknown(int index)
    {
        SwapRows(index, --Size);
        for (int column = 0; column < Size; column++)
            columns[column][index] = columns[column][Size];
    }

    private static void Scale(Span<double> column, double factor)
    {
        foreach (ref double entry in column)
            entry *= factor;
    }

    private void Multiply(List<Term> row)
    {
        var terms = CollectionsMarshal.AsSpan(row);
        for (int column = 0; column < Size; column++)
        {
            double[] entries = columns[column];
            double sum = 0, size = 0;
            foreach (var (index, coefficient) in terms)
            {
                double term = coefficient * entries[index];
                sum += term;
                size += Math.Abs(term);
            }

            products[column] = Math.Abs(sum) > Cancellation * size ? sum : 0;
        }
    }

    private void Eliminate(int row)
    {
        if (!double.IsNormal(products[row]))
            throw new SolverException("the basis became singular");
        var pivot = this[row];
        Scale(pivot, 1 / products[row]);
        for (int column = 0; column < Size; column++)
        {
            if (column != row && products[column] != 0)
                AddMultiple(this[column], pivot, -products[column]);
        }
    }

    private void Grow()
    {
        int capacity = (3 * Size / 2) + 24;
        products = new double[capacity];
        columns = columns.Resized(capacity);
        for (int column = 0; column < capacity; column++)
            columns[column] = column < Size ? columns[column].Resized(capacity) : new double[capacity];
    }
}
