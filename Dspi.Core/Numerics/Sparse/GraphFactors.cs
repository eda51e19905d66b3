using Dspi.Core.Games;

namespace Dspi.Core.Numerics.Sparse;

/// <summary>Adds an edge's entries to a front, in which the unknowns of its ends and the border start so.</summary>
internal delegate void EdgeEntries(int edge, DenseFront front, (int Tail, int Head, int Border) places);

/// <summary>
/// The triangular factors of a symmetric matrix on a graph, by the multifrontal method. Each vertex has some unknowns,
/// and a few more form a border. The matrix is a sum over the edges, each of which ties its ends and the border.
/// <para>
/// Each separator of a <see cref="NestedDissection"/> gathers its edges and what its parts have left into a
/// <see cref="DenseFront"/>, eliminates its own unknowns, and leaves the rest to the separator above. Parts are
/// independent, so they are factored side by side, and added in their order. On a square grid with n unknowns at each
/// of its k² nodes, that takes some 5 k³ n³ multiplications.
/// </para>
/// </summary>
internal sealed class GraphFactors
{
    /// <summary>The multiplications from which a front's parts are worth threads of their own.</summary>
    private const double SharedWork = 2e5;

    private readonly int[] sizes;
    private readonly int[] tails;
    private readonly int[] heads;
    private readonly int[] firstUnknowns;
    private readonly int widest;

    /// <summary>Parts before their separator. The last is the border's.</summary>
    private readonly List<Front> fronts = [];

    /// <param name="sizes">By vertex, its unknowns.</param>
    /// <param name="tails">By edge.</param>
    /// <param name="heads">By edge.</param>
    /// <param name="border">The unknowns of the border, which are the last.</param>
    public GraphFactors(int[] sizes, int[] tails, int[] heads, int border)
    {
        (this.sizes, this.tails, this.heads) = ([.. sizes, border], tails, heads);
        firstUnknowns = new int[sizes.Length + 1];
        Array.Fill(firstUnknowns, int.MaxValue);
        var top = new Separator([sizes.Length], new NestedDissection(sizes, tails, heads).Roots);
        Number(top);
        var earlierEnds = tails.Zip(heads, (tail, head) => FirstUnknown(tail) < FirstUnknown(head) ? tail : head);
        Analyse(top, new Adjacency(firstUnknowns.Length, [.. earlierEnds]), new int[firstUnknowns.Length]);
        widest = fronts.Max(front => front.Unknowns.Length);
    }

    public int Size { get; private set; }

    /// <summary>The multiplications of one factorization.</summary>
    public double Work => fronts[^1].Work;

    public int FirstUnknown(int vertex) => firstUnknowns[vertex];

    /// <summary>Factors the matrix. Edges may be asked for their entries on several threads at once.</summary>
    /// <param name="entries">The edges' entries.</param>
    /// <param name="borderDiagonal">What the border's unknowns have besides.</param>
    /// <param name="cancellation">Ends it by an exception.</param>
    public void Factor(EdgeEntries entries, double[] borderDiagonal, CancellationToken cancellation)
    {
        Factor(fronts[^1]).Dispose();

        DenseFront Factor(Front front)
        {
            cancellation.ThrowIfCancellationRequested();
            var remainders = new DenseFront[front.Parts.Length];
            if (front.Work >= SharedWork)
                Cores.For(0, remainders.Length, part => remainders[part] = Factor(front.Parts[part]));
            var dense = new DenseFront(front.Unknowns.Length);
            foreach (var (index, part) in front.Parts.Index())
            {
                using var remainder = front.Work >= SharedWork ? remainders[index] : Factor(part);
                dense.AddRemainder(remainder, part.Runs);
            }

            foreach (var (edge, tail, head) in front.Edges)
                entries(edge, dense, (tail, head, front.Unknowns.Length - borderDiagonal.Length));
            for (int row = 0; front == fronts[^1] && row < borderDiagonal.Length; row++)
                dense.Add(row, row, borderDiagonal[row]);
            front.Eliminate(dense);
            return dense;
        }
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public void Solve(double[] values)
    {
        double[] local = new double[widest];
        fronts.ForEach(front => front.SolveForwards(values, local));
        for (int index = fronts.Count - 1; index >= 0; index--)
            fronts[index].SolveBackwards(values, local);
    }

    private void Number(Separator separator)
    {
        separator.Parts.ForEach(Number);
        foreach (int vertex in separator.Vertices)
            (firstUnknowns[vertex], Size) = (Size, Size + sizes[vertex]);
    }

    /// <summary>Makes the fronts of a separator, and returns the later vertices that its own reaches.</summary>
    private (Front Front, int[] Later) Analyse(Separator separator, Adjacency edgesAt, int[] places)
    {
        var parts = separator.Parts.ConvertAll(part => Analyse(part, edgesAt, places));
        int[] edges = [.. separator.Vertices.SelectMany(vertex => edgesAt[vertex].ToArray())];
        HashSet<int> vertices = [.. separator.Vertices, sizes.Length - 1, .. parts.SelectMany(part => part.Later)];
        vertices.UnionWith(edges.Select(edge => tails[edge]).Concat(edges.Select(edge => heads[edge])));
        int[] ordered = [.. vertices.Where(vertex => FirstUnknown(vertex) < int.MaxValue).OrderBy(FirstUnknown)];
        var unknowns = new List<int>();
        foreach (int vertex in ordered)
        {
            places[vertex] = unknowns.Count;
            unknowns.AddRange(Enumerable.Range(FirstUnknown(vertex), sizes[vertex]));
        }

        foreach (var (part, later) in parts)
            part.LeaveTo(later.Select(vertex => (places[vertex], sizes[vertex])));
        fronts.Add(new Front(
            [.. unknowns], separator.Vertices.Sum(vertex => sizes[vertex]), [.. parts.Select(part => part.Front)],
            Array.ConvertAll(edges, edge => (edge, places[tails[edge]], places[heads[edge]]))));
        return (fronts[^1], ordered[separator.Vertices.Count..]);
    }
}
