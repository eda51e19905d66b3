namespace Dspi.Core.Games;

/// <summary>Arcs grouped by one of their ends, in arc order within each group.</summary>
internal sealed class Adjacency
{
    private readonly int[] starts;
    private readonly int[] arcs;

    public Adjacency(int nodeCount, ReadOnlySpan<int> ends)
    {
        starts = new int[nodeCount + 2];
        arcs = new int[ends.Length];
        foreach (int node in ends)
            starts[node + 2]++;
        for (int node = 2; node < starts.Length; node++)
            starts[node] += starts[node - 1];
        for (int arc = 0; arc < ends.Length; arc++)
            arcs[starts[ends[arc] + 1]++] = arc;
    }

    public ReadOnlySpan<int> this[int node] => arcs.AsSpan(starts[node], starts[node + 1] - starts[node]);
}
