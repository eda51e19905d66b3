namespace Dspi.Core.Numerics.Sparse;

/// <summary>One separator's share of the <see cref="GraphFactors"/>: a row for each of its unknowns.</summary>
/// <param name="unknowns">Its own, and then the later ones that they are tied to, in rising order.</param>
/// <param name="own">How many are its own.</param>
/// <param name="parts">The fronts that leave it their remainders.</param>
/// <param name="edges">The edges that it takes in, with the places of their ends among its unknowns.</param>
internal sealed class Front(int[] unknowns, int own, Front[] parts, (int Edge, int Tail, int Head)[] edges)
{
    private readonly double[] reciprocals = new double[own];

    /// <summary>The rows, each from beyond the diagonal.</summary>
    private double[] rows = [];

    public int[] Unknowns => unknowns;

    public Front[] Parts => parts;

    public (int Edge, int Tail, int Head)[] Edges => edges;

    /// <summary>The multiplications in it and below it.</summary>
    public double Work { get; } = parts.Sum(part => part.Work)
        + (own * ((3.0 * unknowns.Length * (unknowns.Length - own)) + ((double)own * own)) / 6);

    /// <summary>Where its later unknowns go in the front above.</summary>
    public (int From, int To, int Count)[] Runs { get; private set; } = [];

    /// <summary>Takes the places in the front above, a stretch at a time.</summary>
    public void LeaveTo(IEnumerable<(int Place, int Count)> stretches)
    {
        var (runs, from) = (new List<(int From, int To, int Count)>(), own);
        foreach (var (place, count) in stretches)
        {
            if (runs.Count > 0 && runs[^1].To + runs[^1].Count == place)
                runs[^1] = runs[^1] with { Count = runs[^1].Count + count };
            else
                runs.Add((from, place, count));
            from += count;
        }

        Runs = [.. runs];
    }

    public void Eliminate(DenseFront dense)
    {
        dense.Eliminate(reciprocals);
        rows = rows.Length > 0 ? rows : new double[StartOf(own)];
        for (int row = 0; row < own; row++)
            dense.Row(row).CopyTo(rows.AsSpan(StartOf(row)));
    }

    public void SolveForwards(double[] values, double[] room)
    {
        var local = Gather(values, room);
        for (int row = 0; row < own; row++)
            Vectors.AddMultiple(local[(row + 1)..], rows.AsSpan(StartOf(row)), -local[row] * reciprocals[row]);
        for (int place = 0; place < local.Length; place++)
            values[unknowns[place]] = local[place];
    }

    public void SolveBackwards(double[] values, double[] room)
    {
        var local = Gather(values, room);
        for (int row = own - 1; row >= 0; row--)
        {
            double known = Vectors.UnpaddedDot(local[(row + 1)..], rows.AsSpan(StartOf(row)));
            values[unknowns[row]] = local[row] = (local[row] - known) * reciprocals[row];
        }
    }

    private int StartOf(int row) => (row * unknowns.Length) - (row * (row + 1) / 2);

    private Span<double> Gather(double[] values, double[] room)
    {
        for (int place = 0; place < unknowns.Length; place++)
            room[place] = values[unknowns[place]];
        return room.AsSpan(0, unknowns.Length);
    }
}
