using System.Numerics;
using System.Runtime.Intrinsics;
using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.ShortestPath;

/// <summary>
/// A small network's lengths, by tail and head. All its distances fit in four vectors, so Bellman and Ford's passes
/// relax a node's arcs in a few instructions, with none of the branches that a search with a heap mispredicts.
/// </summary>
internal sealed class LengthMatrix
{
    private const int MostNodes = 32;
    private const int LeastArcsPerNode = 4;
    private const int VectorsInRow = MostNodes / Vectors.Lanes;

    private readonly double[] cells;
    private readonly int[] cellOf;
    private readonly int start;

    private LengthMatrix(Network network)
    {
        // The first row holds the distances of a search.
        cells = GC.AllocateUninitializedArray<double>(((1 + network.NodeCount) * MostNodes) + Vectors.Lanes);
        Array.Fill(cells, double.PositiveInfinity);
        start = Vectors.AlignedStart(cells);
        cellOf = new int[network.ArcCount];
        for (int arc = 0; arc < cellOf.Length; arc++)
            cellOf[arc] = start + ((1 + network.Tails[arc]) * MostNodes) + network.Heads[arc];
    }

    /// <summary>The matrix of the bare lengths; null if the network is large or sparse, or has parallel arcs.</summary>
    public static LengthMatrix? Of(Network network)
    {
        if (network.NodeCount > MostNodes || network.ArcCount < LeastArcsPerNode * network.NodeCount)
            return null;
        var matrix = new LengthMatrix(network);
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            if (double.IsFinite(matrix.cells[matrix.cellOf[arc]]))
                return null;
            matrix.Set(arc, network.Lengths[arc]);
        }

        return matrix;
    }

    public void Set(int arc, double length) => cells[cellOf[arc]] = length;

    public double Shortest(int source, int target)
    {
        var all = cells.AsSpan(start);
        var rows = Vectors.Of(all[MostNodes..]);
        var distance = all[..MostNodes];
        var known = Vectors.Of(distance);
        distance.Fill(double.PositiveInfinity);
        distance[source] = 0;
        var (first, second, third, fourth) = (known[0], known[1], known[2], known[3]);
        for (uint pending = 1u << source; pending != 0;)
        {
            for (; pending != 0; pending &= pending - 1)
            {
                int node = BitOperations.TrailingZeroCount(pending);
                var here = Vector512.Create(distance[node]);
                var row = rows.Slice(node * VectorsInRow, VectorsInRow);
                first = Vector512.MinNative(first, here + row[0]);
                second = Vector512.MinNative(second, here + row[1]);
                third = Vector512.MinNative(third, here + row[2]);
                fourth = Vector512.MinNative(fourth, here + row[3]);
            }

            // Only a node that has come nearer, and is still nearer than the target, can lead to a shorter path.
            var limit = Vector512.Create(distance[target]);
            pending = Settle(first, ref known[0], limit) | (Settle(second, ref known[1], limit) << 8)
                | (Settle(third, ref known[2], limit) << 16) | (Settle(fourth, ref known[3], limit) << 24);
        }

        return distance[target];
    }

    private static uint Settle(Vector512<double> found, ref Vector512<double> known, Vector512<double> limit)
    {
        var nearer = Vector512.LessThan(found, Vector512.MinNative(known, limit));
        known = found;
        return (uint)nearer.ExtractMostSignificantBits();
    }
}
