using Dspi.Core.Numerics.Sparse;
using Dspi.Core.Sampling;

namespace Dspi.Tests.Continuous;

public class GraphFactorsTests
{
    /// <summary>The last graph has fronts that are large enough for several panels and threads.</summary>
    [Theory]
    [InlineData(2, 1, 0)]
    [InlineData(40, 20, 1)]
    [InlineData(300, 420, 3)]
    [InlineData(700, 3000, 2)]
    public void TheySolveTheSystemOfAnyGraph(int vertices, int edges, int border)
    {
        var random = new SeededRandom(vertices);
        int[] tails = [.. Enumerable.Range(0, edges).Select(_ => random.Next(vertices))];
        int[] heads = [.. tails.Select(tail => (tail + 1 + random.Next(vertices - 1)) % vertices)];
        int[] sizes = [.. Enumerable.Range(0, vertices)
            .Select(vertex => tails.Contains(vertex) || heads.Contains(vertex) ? 1 + random.Next(3) : 0)];
        var factors = new GraphFactors(sizes, tails, heads, border);
        double[][] vectors = [.. tails.Select((tail, edge) => Enumerable
            .Range(0, sizes[tail] + sizes[heads[edge]] + border).Select(_ => random.Uniform(-1, 1)).ToArray())];

        // Each edge adds the identity and an outer product on its unknowns.
        factors.Factor(
            (edge, front, places) => ForEntries(edge, places, (row, column, entry) =>
                front.Add(row, column, row <= column ? entry : 0)),
            new double[border], TestContext.Current.CancellationToken);
        double[] truth = [.. Enumerable.Range(0, factors.Size).Select(_ => random.Uniform(-1, 1))];
        double[] values = new double[factors.Size];
        for (int edge = 0; edge < edges; edge++)
        {
            var starts = (factors.FirstUnknown(tails[edge]), factors.FirstUnknown(heads[edge]), factors.Size - border);
            ForEntries(edge, starts, (row, column, entry) => values[row] += entry * truth[column]);
        }

        factors.Solve(values);
        Assert.All(truth.Zip(values), pair => Assert.Equal(pair.First, pair.Second, 1e-10));

        void ForEntries(int edge, (int Tail, int Head, int Border) starts, Action<int, int, double> take)
        {
            int[] at =
            [
                .. Enumerable.Range(starts.Tail, sizes[tails[edge]]),
                .. Enumerable.Range(starts.Head, sizes[heads[edge]]),
                .. Enumerable.Range(starts.Border, border),
            ];
            for (int row = 0; row < at.Length; row++)
            {
                for (int column = 0; column < at.Length; column++)
                    take(at[row], at[column], (vectors[edge][row] * vectors[edge][column]) + (row == column ? 1 : 0));
            }
        }
    }
}
