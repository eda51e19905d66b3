using System.Numerics;
using System.Runtime.InteropServices;

namespace Dspi.Core.Planning;

/// <summary>
/// The dense inverse of a square basis that grows and shrinks. For each row of the basis it holds a vector over the
/// basic variables: how they answer a change in that row's right-hand side. Only products and differences of single
/// entries are formed, so the bits do not depend on the width of the processor's vectors.
/// </summary>
internal sealed class BasisInverse
{
    /// <summary>A smaller multiplier is rounding. Skipping it keeps zeros zero.</summary>
    private const double Negligible = 1e-15;

    /// <summary>Vectors are padded with zeros to a multiple of this, the widest that any processor has.</summary>
    private const int Padding = 8;

    private double[][] vectors = [];

    public int Size { get; private set; }

    /// <summary>The length to which vectors over the variables are padded.</summary>
    public int Width => (Size + Padding - 1) / Padding * Padding;

    public int Capacity => vectors.Length;

    public double[] this[int row] => vectors[row];

    /// <summary>Adds a multiple of one padded vector to another.</summary>
    public static void AddMultiple(Span<double> sum, ReadOnlySpan<double> term, double factor)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var terms = MemoryMarshal.Cast<double, Vector<double>>(term)[..sums.Length];
        var factors = new Vector<double>(factor);
        for (int i = 0; i < sums.Length; i++)
            sums[i] += terms[i] * factors;
    }

    /// <summary>Adds a row, and its slack as a basic variable. The row is given by its entries under the old variables.</summary>
    public void Grow(ReadOnlySpan<(int Variable, double Entry)> entries)
    {
        if (Size == Capacity)
            Reserve(Capacity + Math.Max(8 * Padding, Capacity / (2 * Padding) * Padding));
        foreach (double[] vector in vectors.AsSpan(0, Size))
        {
            double sum = 0;
            foreach (var (variable, entry) in entries)
                sum += entry * vector[variable];
            vector[Size] = -sum;
        }

        var added = vectors[Size] ??= new double[Capacity];
        Array.Clear(added);
        added[Size++] = 1;
    }

    /// <summary>Removes a row and its slack, which must be basic. The last row and the last variable take their places.</summary>
    public void Shrink(int row, int slack)
    {
        Size--;
        (vectors[row], vectors[Size]) = (vectors[Size], vectors[row]);
        foreach (double[] vector in vectors.AsSpan(0, Size))
        {
            vector[slack] = vector[Size];
            vector[Size] = 0;
        }
    }

    /// <summary>Puts an entering variable in the place of a basic one, and moves the rows' prices to match.</summary>
    /// <param name="leaving">The basic variable.</param>
    /// <param name="direction">The inverse times the entering column, padded.</param>
    /// <param name="reducedCost">The entering variable's.</param>
    /// <param name="prices">The dual value of each row.</param>
    public void Replace(int leaving, ReadOnlySpan<double> direction, double reducedCost, Span<double> prices)
    {
        double reciprocal = 1 / direction[leaving];
        for (int row = 0, width = Width; row < Size; row++)
        {
            double[] vector = vectors[row];
            double factor = vector[leaving] * reciprocal;
            if (Math.Abs(factor) < Negligible)
            {
                vector[leaving] = 0;
                continue;
            }

            AddMultiple(vector.AsSpan(0, width), direction, -factor);
            vector[leaving] = factor;
            prices[row] += reducedCost * factor;
        }
    }

    private void Reserve(int capacity)
    {
        vectors = vectors.Resized(capacity);
        for (int row = 0; row < Size; row++)
            vectors[row] = vectors[row].Resized(capacity);
    }
}
