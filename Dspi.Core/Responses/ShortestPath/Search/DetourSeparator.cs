using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.ShortestPath.Search;

/// <summary>
/// The rows of one commodity among several: its deficit and the purchases on a path make up that path's shortfall from
/// its limit. A path may take any known <see cref="Detour"/> as if it were a segment. New ones are looked for when the
/// known ones give no row.
/// </summary>
internal sealed class DetourSeparator(GoalModel model, int commodity) : RowSeparator
{
    private const int MostDetours = 200;

    /// <summary>Relative to the range of the commodity's length: a smaller cut is not worth a row.</summary>
    private const double LeastCut = 2e-3;

    private readonly SegmentGraph graph = model.Graphs[commodity];
    private readonly SegmentSearch bought = new(model.Graphs[commodity]);
    private readonly SegmentSearch whole = new(model.Graphs[commodity]);
    private readonly DetourFinder finder = new(model.Graphs[commodity]);
    private readonly List<Detour> detours = [];
    private readonly MinHeap open = new();
    private readonly Dictionary<int, double> rises = [];
    private readonly List<Term> terms = [];

    /// <summary>
    /// By node: the distance, the segment or the complement of the detour that leads there, and its first detour.
    /// </summary>
    private readonly double[] distance = new double[model.Graphs[commodity].NodeCount];
    private readonly int[] via = new int[model.Graphs[commodity].NodeCount];
    private readonly int[] firstDetour = new int[model.Graphs[commodity].NodeCount];
    private readonly List<(double Length, int Next)> shortcuts = [];
    private long work;

    public override long Work => work + finder.Work;

    /// <summary>Whether the path is at its limit whatever is bought.</summary>
    private bool IsSettled => graph.Target < 0 || model.RangeOf(commodity) <= 0;

    private int Deficit => model.Costs.Length + commodity;

    public override void Separate(SearchNode node, double[] shares, double[] values, Func<LpRow?, bool> keeps)
    {
        if (IsSettled)
            return;
        bought.SetLengths(node.Bought);
        whole.SetLengths(node.Bought, shares);
        if (ShortestWithDetours(shares) < WorthARow(values))
            keeps(RowOfLastPath(node));
    }

    public override void SeparateThoroughly(SearchNode node, double[] shares, double[] values, Func<LpRow?, bool> keeps)
    {
        if (IsSettled)
            return;
        double length = whole.Forward(), limit = WorthARow(values);
        if (model.Options.Uses(SearchDevices.Cuts) && FindDetours(shares, limit) && ShortestWithDetours(shares) < limit)
            keeps(RowOfLastPath(node));
        else if (length < graph.Limit)
            keeps(RowOf(whole.Path(), node));
    }

    public override void Reset(RowSeparator root)
    {
        detours.Clear();
        detours.AddRange(((DetourSeparator)root).detours);
    }

    /// <summary>A little below the length that a solution claims.</summary>
    private double WorthARow(double[] values) =>
        graph.Limit - (model.RangeOf(commodity) * (Math.Max(0, values[Deficit]) + LeastCut));

    private bool FindDetours(double[] shares, double limit)
    {
        whole.Backward();
        work += whole.Work;
        bool hasFound = false;
        for (int segment = 0; segment < graph.Offers.Length; segment++)
        {
            if (whole.Lengths[segment] == bought.Lengths[segment])
                continue;
            double share = 0;
            foreach (var offer in graph.Offers[segment])
                share = Math.Max(share, shares[offer.Site]);
            if (share is < 1e-3 or > 1 - 1e-3
                || finder.Find(segment, share, bought.Lengths, whole, limit) is not { } detour
                || whole.FromSource[detour.From] + LengthOf(detour, shares) + whole.ToTarget[detour.To] >= limit)
            {
                continue;
            }

            if (detours.Count == MostDetours)
                detours.RemoveRange(0, MostDetours / 8);
            detours.Add(detour);
            hasFound = true;
        }

        return hasFound;
    }

    private double LengthOf(Detour detour, double[] shares)
    {
        var (shorter, longer, length, difference) = detour.At(bought.Lengths);
        foreach (int segment in longer)
            length += whole.Lengths[segment] - bought.Lengths[segment];
        foreach (int segment in shorter)
        {
            foreach (var (site, rise) in whole.Lengths[segment] > bought.Lengths[segment] ? graph.Offers[segment] : [])
                length += shares[site] * Math.Min(rise, difference);
        }

        work += 4 * (shorter.Length + longer.Length);
        return length;
    }

    private double ShortestWithDetours(double[] shares)
    {
        Array.Fill(firstDetour, -1);
        shortcuts.Clear();
        foreach (var detour in detours)
        {
            shortcuts.Add((LengthOf(detour, shares), firstDetour[detour.From]));
            firstDetour[detour.From] = shortcuts.Count - 1;
        }

        Array.Fill(distance, graph.Limit);
        open.Add(SegmentGraph.Source, distance[SegmentGraph.Source] = 0);
        while (open.TryTake(out int node, out double here) && here < distance[graph.Target])
        {
            if (here > distance[node])
                continue;
            foreach (int segment in graph.Outgoing[node])
                Relax(graph.Heads[segment], here + whole.Lengths[segment], segment);
            for (int index = firstDetour[node]; index >= 0; index = shortcuts[index].Next)
                Relax(detours[index].To, here + shortcuts[index].Length, ~index);
        }

        open.Clear();
        work += whole.Work;
        return distance[graph.Target];

        void Relax(int node, double there, int step)
        {
            if (there >= distance[node])
                return;
            via[node] = step;
            open.Add(node, distance[node] = there);
        }
    }

    private PathRow? RowOfLastPath(SearchNode node)
    {
        var steps = new List<int>();
        int at = graph.Target;
        while (at != SegmentGraph.Source)
        {
            steps.Add(via[at]);
            at = via[at] < 0 ? detours[~via[at]].From : graph.Tails[via[at]];
        }

        return RowOf([.. steps], node);
    }

    /// <summary>The row of some segments and complements of detours; null if they are long enough.</summary>
    private PathRow? RowOf(int[] steps, SearchNode node)
    {
        double shortfall = graph.Limit, range = model.RangeOf(commodity);
        rises.Clear();
        foreach (int step in steps)
        {
            var (shorter, longer, length, difference) = step < 0
                ? detours[~step].At(bought.Lengths)
                : ([], [step], bought.Lengths[step], 0);
            shortfall -= length;
            AddRises(shorter, difference);
            AddRises(longer, double.PositiveInfinity);
        }

        terms.Clear();
        foreach (var (site, rise) in rises)
            PathRow.AddTerms(terms, node, model.Buyers.Count, site, Math.Min(rise, shortfall) / range);
        terms.Add(new Term(Deficit, 1));
        work += 200 + (40 * rises.Count);
        return shortfall > 0 ? new PathRow([.. terms], shortfall / range, graph.Limit / range, [], range) : null;
    }

    private void AddRises(int[] segments, double most)
    {
        foreach (int segment in most > 0 ? segments : [])
        {
            foreach (var (site, rise) in graph.Offers[segment])
                rises[site] = rises.GetValueOrDefault(site) + Math.Min(rise, most);
        }
    }
}
