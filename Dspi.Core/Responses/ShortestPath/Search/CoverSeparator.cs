using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.ShortestPath.Search;

/// <summary>
/// The rows of a single commodity: the purchases on a path make up its shortfall from the goal, with no rise counted
/// above that shortfall. It tries the paths that it has met lately before it searches.
/// </summary>
internal sealed class CoverSeparator(GoalModel model) : RowSeparator
{
    private const int PoolSize = 256;
    private const int RowsFromPool = 12;

    /// <summary>A path of the pool that is covered this far is not worth a row.</summary>
    private const double NearlyCovered = 0.99;

    private readonly SegmentGraph graph = model.Graphs[0];
    private readonly SegmentSearch search = new(model.Graphs[0]);
    private readonly UncoveredPaths uncovered = new(model.Graphs[0]);
    private readonly List<int[]> pool = [];
    private readonly List<(double Cover, int Place)> violated = [];
    private readonly List<Term> terms = [];
    private long work;

    public override long Work => work + uncovered.Work;

    public override void Separate(SearchNode node, double[] shares, double[] values, Func<LpRow?, bool> keeps)
    {
        search.SetLengths(node.Bought);
        work += search.Work / 3;
        foreach (int[] path in ViolatedInPool(shares))
            keeps(RowOf(path, node));
    }

    public override void SeparateThoroughly(SearchNode node, double[] shares, double[] values, Func<LpRow?, bool> keeps)
    {
        bool hasAdded = false;
        foreach (int[] path in model.Options.Uses(SearchDevices.Cuts) ? uncovered.Find(search, shares) : [])
            hasAdded |= keeps(RowOf(path, node)) && Remember(path);

        if (hasAdded)
            return;
        search.SetLengths(node.Bought, shares);
        work += search.Work;
        if (search.Forward() >= graph.Limit)
            return;
        int[] shortest = search.Path();
        search.SetLengths(node.Bought);
        _ = keeps(RowOf(shortest, node)) && Remember(shortest);
    }

    public override void Reset(RowSeparator root)
    {
        pool.Clear();
        pool.AddRange(((CoverSeparator)root).pool);
    }

    private bool Remember(int[] path)
    {
        if (pool.Count == PoolSize)
            pool.RemoveRange(0, PoolSize / 8);
        pool.Add(path);
        return true;
    }

    private IEnumerable<int[]> ViolatedInPool(double[] shares)
    {
        violated.Clear();
        for (int place = 0; place < pool.Count; place++)
        {
            double shortfall = ShortfallOf(pool[place]), covered = 0;
            work += pool[place].Length;
            if (shortfall <= 0)
                continue;
            foreach (int segment in pool[place])
            {
                foreach (var (site, rise) in graph.Offers[segment])
                    covered += shares[site] * (rise < shortfall ? rise : shortfall);
            }

            work += 3 * pool[place].Length;
            if (covered < NearlyCovered * shortfall)
                violated.Add((covered / shortfall, place));
        }

        violated.Sort();
        return violated.Take(RowsFromPool).Select(entry => pool[entry.Place]);
    }

    private double ShortfallOf(int[] path)
    {
        double length = 0;
        foreach (int segment in path)
            length += search.Lengths[segment];
        return graph.Limit - length;
    }

    /// <summary>Null if the path is long enough.</summary>
    private PathRow? RowOf(int[] path, SearchNode node)
    {
        double shortfall = ShortfallOf(path);
        if (shortfall <= 0)
            return null;
        terms.Clear();
        foreach (int segment in path)
        {
            foreach (var (site, rise) in graph.Offers[segment])
                PathRow.AddTerms(terms, node, model.Buyers.Count, site, Math.Min(rise, shortfall) / shortfall);
        }

        work += 200 + (20 * path.Length);
        return new PathRow([.. terms], 1, graph.Limit / shortfall, path, shortfall);
    }
}
