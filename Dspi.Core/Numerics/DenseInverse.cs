using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dspi.Core.Numerics;

/// <summary>One entry of a sparse row or column. Entries with the same index add up.</summary>
internal readonly record struct Term(int Index, double Coefficient);

/// <summary>
/// The inverse of a square system that changes one row or unknown at a time. It is stored by column: column i says how
/// the unknowns answer a change in the right-hand side of row i. All the work is in adding a multiple of one column to
/// another. Every sum is formed in one fixed order, so the bits do not depend on the processor.
/// </summary>
/// <param name="expectedSize">The size for which room is made at first.</param>
internal sealed class DenseInverse(int expectedSize = 0)
{
    /// <summary>Relative to the sum of the terms' sizes: a smaller sum is rounding, and counts as zero.</summary>
    private const double Cancellation = 1e-14;

    /// <summary>A smaller multiplier in an exchange is rounding. Skipping it keeps zeros zero.</summary>
    private const double Negligible = 1e-13;

    private readonly SquareMatrix columns = new(expectedSize);

    public int Size => columns.Size;

    /// <summary>The length of a padded column.</summary>
    public int Width => columns.Width;

    /// <summary>The size and width that fit without new memory.</summary>
    public int Capacity => columns.Capacity;

    public Span<double> this[int column] => columns[column][..Size];

    /// <summary>A column with the zeros that fill its last vector.</summary>
    public Span<double> Padded(int column) => columns[column];

    /// <summary>Inverts a system from scratch, with partial pivoting.</summary>
    /// <exception cref="SolverException">The system is singular.</exception>
    public void Invert(int size, Func<int, List<Term>> rowOf)
    {
        columns.Clear();
        while (Size < size)
            columns.Grow();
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
        var pivot = columns[row];
        double scale = Product(terms, pivot);
        if (!double.IsNormal(scale))
            throw new SolverException("the basis became singular");
        Vectors.Scale(pivot, 1 / scale);
        var all = columns.All;
        for (int column = 0; column < all.Count; column++)
        {
            var entries = all[column];
            if (column != row && Product(terms, entries) is var product and not 0)
                Vectors.AddPadded(entries, pivot, -product);
        }
    }

    /// <summary>Follows the subtraction of a multiple of the source row from another row.</summary>
    public void SubtractRow(int row, int sourceRow, double factor) =>
        Vectors.AddPadded(columns[sourceRow], columns[row], factor);

    public void NegateRow(int row) => Vectors.Scale(columns[row], -1);

    public void SwapRows(int one, int other) => columns.Swap(one, other);

    /// <summary>Adds a last unknown, with these coefficients in the present rows, and a row that fixes it.</summary>
    public void AddUnknown(List<Term> coefficients)
    {
        var added = columns.Grow();
        foreach (var (row, coefficient) in coefficients)
            Vectors.AddPadded(added, columns[row], -coefficient);
    }

    /// <summary>
    /// Drops an unknown, and the row of the same number, which must fix it. The last of each take their place.
    /// </summary>
    public void RemoveUnknown(int index) => columns.Shrink(index, index);

    /// <summary>
    /// Adds a row, and its slack as a basic variable. The row is given by its entries under the old variables.
    /// </summary>
    public void AddRowWithSlack(ReadOnlySpan<Term> entries)
    {
        int added = Size;
        columns.Grow();
        var all = columns.All;
        for (int row = 0; row < added; row++)
        {
            var vector = all[row];
            double sum = 0;
            foreach (var (variable, entry) in entries)
                sum += entry * vector[variable];
            vector[added] = -sum;
        }
    }

    /// <summary>
    /// Removes a row and its slack, which must be basic. The last row and the last variable take their places.
    /// </summary>
    public void RemoveRowWithSlack(int row, int slack) => columns.Shrink(row, slack);

    /// <summary>Puts an entering variable in the place of a basic one, and moves the rows' duals to match.</summary>
    /// <param name="leaving">The basic variable.</param>
    /// <param name="direction">The inverse times the entering column, padded.</param>
    /// <param name="reducedCost">The entering variable's.</param>
    /// <param name="duals">The dual value of each row, if the caller keeps them.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void ReplaceUnknown(
        int leaving, ReadOnlySpan<double> direction, double reducedCost = 0, Span<double> duals = default)
    {
        double reciprocal = 1 / direction[leaving];
        var all = columns.All;
        for (int row = 0; row < all.Count; row++)
        {
            var vector = all[row];
            double factor = vector[leaving] * reciprocal;
            if (Math.Abs(factor) < Negligible)
            {
                vector[leaving] = 0;
                continue;
            }

            Vectors.AddPadded(vector, direction, -factor);
            vector[leaving] = factor;
            if (row < duals.Length)
                duals[row] += reducedCost * factor;
        }
    }

    public void CopyFrom(DenseInverse other) => columns.CopyFrom(other.columns);

    /// <summary>Writes the squared length of each unknown's row of the inverse, padded.</summary>
    public void SumSquares(Span<double> sums)
    {
        var totals = Vectors.Of(sums[..Width]);
        totals.Clear();
        var all = columns.All;
        for (int column = 0; column < all.Count; column++)
        {
            var entries = Vectors.Of(all[column])[..totals.Length];
            for (int i = 0; i < totals.Length; i++)
                totals[i] += entries[i] * entries[i];
        }
    }

    public void Release() => columns.Release();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
}
