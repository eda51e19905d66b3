using Dspi.Core.Games;

namespace Dspi.Core.Numerics.Sparse;

/// <summary>
/// An order of elimination that keeps a graph's factors sparse. A small set of vertices that splits the graph goes
/// last, and each part is ordered likewise. The sets are levels of a breadth-first search, which suits maps and grids.
/// </summary>
internal sealed class NestedDissection
{
    /// <summary>A part with no more unknowns is not worth splitting.</summary>
    private const int LeafSize = 12;

    /// <summary>A part that has been split this often only sheds scraps, and is left whole.</summary>
    private const int MostDepth = 200;

    private const int Placed = -1;

    private readonly int[] sizes;
    private readonly int[] farEnds;
    private readonly Adjacency incident;

    /// <summary>By vertex, the last search that reached it, and its level there.</summary>
    private readonly (int Search, int Level)[] reached;

    private int searches;

    /// <param name="sizes">By vertex, its unknowns. One with none is left out.</param>
    /// <param name="tails">By edge.</param>
    /// <param name="heads">By edge.</param>
    public NestedDissection(int[] sizes, int[] tails, int[] heads)
    {
        (this.sizes, farEnds) = (sizes, [.. heads, .. tails]);
        incident = new Adjacency(sizes.Length, [.. tails, .. heads]);
        reached = Array.ConvertAll(sizes, size => (size > 0 ? 0 : Placed, 0));
        Roots = Split([.. Enumerable.Range(0, sizes.Length)], 0);
    }

    /// <summary>One for each connected part of the graph.</summary>
    public List<Separator> Roots { get; }

    /// <summary>The connected parts of those of some vertices that have no place yet.</summary>
    private List<Separator> Split(List<int> vertices, int depth)
    {
        var parts = new List<Separator>();
        foreach (int vertex in vertices)
        {
            if (reached[vertex].Search != Placed)
                parts.Add(Dissect(Search(vertex), depth));
        }

        return parts;
    }

    private Separator Dissect(List<int> part, int depth)
    {
        var chosen = part;
        if (depth < MostDepth && part.Sum(vertex => sizes[vertex]) is var total and > LeafSize)
        {
            var (one, cost) = ThinnestLevel(part = Search(part[^1]), total);
            var (other, otherCost) = ThinnestLevel(part = Search(part[^1]), total);
            chosen = cost <= otherCost ? one : other;
        }

        chosen.ForEach(vertex => reached[vertex].Search = Placed);
        return new Separator(chosen, Split(part, depth + 1));
    }

    /// <summary>The level of the last search that is smallest beside what it parts, or else all.</summary>
    private (List<int> Vertices, double Cost) ThinnestLevel(List<int> part, int total)
    {
        var (best, lowest) = (part, double.PositiveInfinity);
        for (int first = 0, end = 0, passed = 0; first < part.Count; first = end)
        {
            int level = reached[part[first]].Level, width = 0;
            for (; end < part.Count && reached[part[end]].Level == level; end++)
            {
                passed += sizes[part[end]];
                width += LeadsOn(part[end]) ? sizes[part[end]] : 0;
            }

            double cost = width / ((double)(passed - width) * (total - passed));
            if (cost < lowest)
                (best, lowest) = (part[first..end].FindAll(LeadsOn), cost);
        }

        return (best, lowest);
    }

    private bool LeadsOn(int vertex)
    {
        foreach (int end in incident[vertex])
        {
            if (reached[farEnds[end]] == (searches, reached[vertex].Level + 1))
                return true;
        }

        return false;
    }

    private List<int> Search(int start)
    {
        List<int> found = [start];
        reached[start] = (++searches, 0);
        for (int next = 0; next < found.Count; next++)
        {
            foreach (int end in incident[found[next]])
            {
                ref var far = ref reached[farEnds[end]];
                if (far.Search == Placed || far.Search == searches)
                    continue;
                far = (searches, reached[found[next]].Level + 1);
                found.Add(farEnds[end]);
            }
        }

        return found;
    }
}

/// <summary>Vertices that are eliminated together, after the parts that they separate.</summary>
internal sealed record Separator(List<int> Vertices, List<Separator> Parts);
