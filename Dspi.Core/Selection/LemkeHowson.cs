using System.Numerics;

namespace Dspi.Core.Selection;

/// <summary>
/// A mixed equilibrium of a table of payoffs for two players, by the method of Lemke and Howson. Each player's
/// unnormalised mixes form a polytope, whose facets are labelled by moves: one's own that are not played, and the
/// other's that are best responses. From the origin one label is dropped, and pivots alternate between the polytopes
/// until it is back. Interdiction payoffs are full of ties, so the arithmetic is in whole numbers and the ratio test
/// is lexicographic: no vertex repeats, and the result is exact.
/// </summary>
internal static class LemkeHowson
{
    /// <summary>The probabilities of each player's moves.</summary>
    /// <param name="first">The first player's payoffs, by its own move and then the other's. None is negative.</param>
    /// <param name="second">The second player's, likewise by its own move first.</param>
    /// <param name="dropped">The first player's move whose label is dropped.</param>
    /// <param name="cancellation">Ends the pivots by an exception.</param>
    public static double[][] Solve(double[][] first, double[][] second, int dropped, CancellationToken cancellation)
    {
        Polytope[] polytopes = [new(second, 0, first.Length), new(first, first.Length, 0)];
        int label = dropped;
        for (int side = 0; (label = polytopes[side].Pivot(label)) != dropped; side = 1 - side)
            cancellation.ThrowIfCancellationRequested();
        return [polytopes[0].Mix(), polytopes[1].Mix()];
    }

    /// <summary>
    /// The mixes against which no move of the other player earns more than 1, as a tableau with a column for each
    /// label.
    /// </summary>
    private sealed class Polytope
    {
        private readonly BigInteger[][] tableau;
        private readonly int[] basis;
        private readonly int[] rankedColumns;
        private readonly int firstOwn;
        private readonly int moves;
        private BigInteger determinant = 1;

        public Polytope(double[][] othersPayoffs, int firstOwn, int firstOther)
        {
            (this.firstOwn, moves) = (firstOwn, othersPayoffs[0].Length);
            int labels = moves + othersPayoffs.Length;
            int shift = 52 - othersPayoffs.SelectMany(row => row).Where(payoff => payoff > 0).Select(Math.ILogB)
                .DefaultIfEmpty().Min();
            basis = [.. Enumerable.Range(firstOther, othersPayoffs.Length)];
            rankedColumns = [labels, .. basis];
            tableau = [.. othersPayoffs.Select(_ => new BigInteger[labels + 1])];
            foreach (var (row, payoffs) in othersPayoffs.Index())
            {
                // Adding a constant changes no best response, and keeps the polytope bounded.
                foreach (var (move, payoff) in payoffs.Index())
                    tableau[row][firstOwn + move] = Whole(payoff, shift) + 1;
                tableau[row][basis[row]] = tableau[row][labels] = 1;
            }
        }

        /// <summary>Brings a label into the basis, and returns the one that leaves.</summary>
        public int Pivot(int entering)
        {
            int leaving = Enumerable.Range(0, basis.Length).Where(row => tableau[row][entering] > 0)
                .Aggregate((best, row) => BlocksSooner(row, best, entering) ? row : best);
            var pivotRow = tableau[leaving];
            foreach (var row in tableau.Where(row => row != pivotRow))
            {
                var factor = row[entering];
                for (int column = 0; column < row.Length; column++)
                    row[column] = ((row[column] * pivotRow[entering]) - (factor * pivotRow[column])) / determinant;
            }

            determinant = pivotRow[entering];
            (basis[leaving], entering) = (entering, basis[leaving]);
            return entering;
        }

        public double[] Mix()
        {
            var weights = Enumerable.Range(firstOwn, moves)
                .Select(label => Array.IndexOf(basis, label) is var row and >= 0 ? tableau[row][^1] : 0).ToList();
            var total = weights.Aggregate(BigInteger.Add);
            return [.. weights.Select(weight => Math.ScaleB((double)((weight << 256) / total), -256))];
        }

        private static BigInteger Whole(double payoff, int shift) =>
            payoff == 0
                ? 0
                : new BigInteger(Math.ScaleB(payoff, 52 - Math.ILogB(payoff))) << (shift - 52 + Math.ILogB(payoff));

        private bool BlocksSooner(int row, int other, int entering) => rankedColumns
            .Select(column => (tableau[row][column] * tableau[other][entering]).CompareTo(
                tableau[other][column] * tableau[row][entering]))
            .First(order => order != 0) < 0;
    }
}
