using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.Benders;

namespace Dspi.Core.Responses.Flows;

/// <summary>
/// The replies of flows, each a flow of least cost at the amounts. A closure costs each unit as much as leaving it
/// unmet.
/// <para>
/// A maximum flow is the same problem with no lengths: a unit that is not sent costs 1, and so does one through a site
/// that is removed, or that part of 1 through a part that is. For whole removals that is exact. For parts of a capacity
/// it is only a bound, which becomes exact as a search decides which side of the cut each node is on.
/// </para>
/// </summary>
internal sealed class FlowSubproblems : Subproblems
{
    /// <summary>The commodities times the edges up to which each keeps its simplex.</summary>
    private const long MostKeptEdges = 20_000_000;

    /// <summary>Beyond this a site is removed more than once, and further purchases add nothing.</summary>
    private const double Whole = 1 + 1e-6;

    private readonly Func<int, bool> isOpen;
    private readonly Dictionary<Network, double[]> lengthsIn = [];
    private readonly Dictionary<int, double> rateAt = [];
    private readonly List<int> marked = [];

    public FlowSubproblems(GameRules rules, IReadOnlyList<Commodity> views, Func<int, bool> isOpen)
        : base(views[0].View.Network.Sites.Count)
    {
        (Rules, this.isOpen, Graph) = (rules, isOpen, new FlowGraph(views[0].View.Network));
        var scenarios = Graph.Network.Possible;
        var all = (
            from one in views
            let view = (BendersView)one.View
            from outcome in view.Outcomes
            from scenario in scenarios
            from trip in FlowTrips.Of(view.Agent)
            select (Flow: new FlowCommodity(Graph, view, outcome, scenario.Network, trip),
                Weight: one.Weight * outcome.Probability * scenario.Probability * trip.Weight)).ToArray();
        (Flows, Weights) = (Array.ConvertAll(all, one => one.Flow), Array.ConvertAll(all, one => one.Weight));
    }

    public override double[] Weights { get; }

    public override int GroupCount => Flows.Length;

    public override double Resolution =>
        IsMaxFlow ? FlowTrips.Resolution * WeightedSum(Array.ConvertAll(Flows, UntouchedOf)) : 0;

    public GameRules Rules { get; }

    public FlowGraph Graph { get; }

    public FlowCommodity[] Flows { get; }

    public bool IsMaxFlow => Rules.Adversary == AdversaryKind.MaxFlow;

    public MinimumCut Cutter => field ??= new MinimumCut(Graph);

    public double UntouchedOf(FlowCommodity flow) => flow.Untouched ??= MaxFlow(Graph.Capacities(flow.Numbers), flow);

    public bool IsOpen(int site) => isOpen(site);

    /// <summary>What a whole discrete purchase adds to a unit at a site.</summary>
    public double RiseAt(FlowCommodity flow, int site) =>
        IsMaxFlow ? 1 : Math.Min(flow.Numbers.Sites.Extensions[site], flow.Trip.GiveUp);

    public override void Separate(
        int group, double[] amounts, Cut[]? held, double margin, List<Cut> found, int most = int.MaxValue)
    {
        var cut = CutOf(group, Solve(Flows[group], amounts), amounts);
        if (held is null || cut.ValueAt(amounts) < held[group].ValueAt(amounts) - margin)
            found.Add(cut);
    }

    public override void Evaluate(int group, double[] amounts, double[] values) =>
        values[group] = ValueOf(Flows[group], site => AmountAt(amounts, site), SitesOf(amounts));

    public override double[] Ceilings(CancellationToken cancellation)
    {
        int[] open = [.. Enumerable.Range(0, Graph.Network.Sites.Count).Where(isOpen)];
        return Array.ConvertAll(Flows, flow =>
        {
            // These costs are far from any that the search will have, so the simplex is not kept.
            cancellation.ThrowIfCancellationRequested();
            double ceiling = ValueOf(flow, site => isOpen(site) ? 1 : 0, open);
            flow.Warm = null;
            return ceiling;
        });
    }

    public override void Reprice(Cut cut)
    {
        double loads = 0;
        foreach (var (link, rate) in cut.Terms)
            loads += rate * Flows[cut.Commodity].LoadAt(Links.SiteOf(link));
        cut.Constant = cut.Bare + loads;
    }

    public override ICompactModel AddTo(LinearProgram program, CompactPurchases purchases) =>
        new FlowModel(this, program, purchases);

    /// <summary>The flow of least cost at some amounts by link.</summary>
    public FlowSimplex Solve(FlowCommodity flow, double[] amounts) =>
        Solve(flow, site => AmountAt(amounts, site), SitesOf(amounts));

    /// <summary>By edge, and last their sum.</summary>
    public double[] LengthsOf(FlowCommodity flow)
    {
        if (lengthsIn.TryGetValue(flow.Numbers, out double[]? known))
            return known;

        double[] lengths = IsMaxFlow ? new double[Graph.EdgeCount] : Graph.Lengths(flow.Numbers);
        return lengthsIn[flow.Numbers] = [.. lengths, lengths.Sum()];
    }

    /// <summary>What a solved flow of least cost comes to, with the demand that it leaves unmet.</summary>
    public double CostOf(FlowCommodity flow, FlowSimplex simplex)
    {
        double cost = CostOfUnmet(flow, simplex);
        for (int edge = 0; edge < Graph.EdgeCount; edge++)
            cost += simplex.Flows[edge] * simplex.Costs[edge];
        return cost;
    }

    private double AmountAt(double[] amounts, int site) =>
        Links.Find(site) is var link && link > Links.Unspent && link < amounts.Length ? Math.Max(0, amounts[link]) : 0;

    private List<int> SitesOf(double[] amounts)
    {
        var sites = new List<int>();
        for (int link = 1; link < Math.Min(amounts.Length, Links.Count); link++)
        {
            if (amounts[link] > 0)
                sites.Add(Links.SiteOf(link));
        }

        return sites;
    }

    private double MaxFlow(double[] capacities, FlowCommodity flow)
    {
        long before = Cutter.Work;
        Array.Clear(Cutter.Flows);
        double left = Cutter.Solve(capacities, flow.Sides(withDecided: false));
        Work += Cutter.Work - before;
        return left;
    }

    private double ValueOf(FlowCommodity flow, Func<int, double> amountAt, IEnumerable<int> bought)
    {
        if (IsMaxFlow)
        {
            double[] capacities = flow.CapacitiesLeft();
            foreach (int site in bought)
                flow.Remove(capacities, site, amountAt(site));
            return FlowTrips.Stopped(UntouchedOf(flow), MaxFlow(capacities, flow));
        }

        return CostOf(flow, Solve(flow, amountAt, bought));
    }

    private FlowSimplex Solve(FlowCommodity flow, Func<int, double> amountAt, IEnumerable<int> bought)
    {
        // Only in a continuous game of maximum flows do the others change capacities, which the simplex cannot follow.
        if (flow.Warm is not var (simplex, version) || (version != flow.View.Version && IsMaxFlow && !Rules.IsDiscrete))
            simplex = FlowEdges.Build(Graph, flow, IsMaxFlow, LengthsOf(flow), Rules.IsDiscrete);
        flow.Warm = (long)Flows.Length * Graph.EdgeCount <= MostKeptEdges ? (simplex, flow.View.Version) : null;

        double[] lengths = LengthsOf(flow);
        foreach (int site in flow.Raised)
        {
            foreach (int edge in Graph.EdgesAt[site])
                simplex.Costs[edge] = lengths[edge];
        }

        flow.Raised.Clear();
        flow.Raised.AddRange(flow.Loaded.Concat(bought));
        double added = 0;
        foreach (int site in flow.Raised)
        {
            foreach (int edge in Graph.EdgesAt[site])
                added += simplex.Costs[edge] = lengths[edge] + AddedOn(flow, edge, flow.LoadAt(site), amountAt(site));
        }

        FlowEdges.PriceUnmet(simplex, flow, IsMaxFlow, 2 * (lengths[^1] + added));
        Work += simplex.Solve();
        return simplex;
    }

    private double AddedOn(FlowCommodity flow, int edge, double load, double amount) =>
        Rules.IsDiscrete ? RiseAt(flow, Graph.Sites[edge]) * (load > 0 ? 1 : Math.Min(1, amount))
        : !IsMaxFlow ? Math.Min(load + amount, flow.Numbers.Sites.Cap(Graph.Sites[edge]))
        : flow.Numbers.Capacities[edge] - load is > 0 and var left ? Math.Min(1, amount / left)
        : 0;

    private static double CostOfUnmet(FlowCommodity flow, FlowSimplex simplex) =>
        double.IsFinite(flow.Trip.GiveUp) && FlowEdges.Unmet(simplex, flow) is var unmet
            && unmet > ShipmentEntry.Rounding * flow.Trip.Demand()
            ? unmet * flow.Trip.GiveUp
            : 0;

    private Cut CutOf(int commodity, FlowSimplex simplex, double[] amounts)
    {
        var (flow, lengths) = (Flows[commodity], LengthsOf(Flows[commodity]));
        var (bare, loads) =
            (IsMaxFlow ? UntouchedOf(flow) - FlowEdges.Sent(simplex, Graph) : CostOfUnmet(flow, simplex), 0.0);
        rateAt.Clear();
        marked.Clear();
        for (int edge = 0; edge < Graph.EdgeCount; edge++)
        {
            var (carried, site) = (simplex.Flows[edge], Graph.Sites[edge]);
            bare += carried * lengths[edge];
            if (carried == 0 || site < 0)
                continue;

            var (load, amount) = (flow.LoadAt(site), AmountAt(amounts, site));
            double rise = Rules.IsDiscrete ? RiseAt(flow, site)
                : IsMaxFlow ? 1 / (flow.Numbers.Capacities[edge] - load) : 1;
            if (Rules.IsDiscrete ? load > 0 || amount > Whole
                : IsMaxFlow ? amount * rise > Whole : load + amount >= flow.Numbers.Sites.Cap(site))
            {
                bare += carried * (Rules.IsDiscrete ? rise : IsMaxFlow ? 1 : flow.Numbers.Sites.Cap(site));
                marked.Add(site);
            }
            else if (rise > 0 && isOpen(site))
            {
                rateAt[site] = rateAt.GetValueOrDefault(site) + (carried * rise);
                loads += IsMaxFlow ? 0 : carried * load;
            }
        }

        Work += (4L * Graph.EdgeCount) + (60L * rateAt.Count);
        Term[] terms = [.. rateAt.Select(rate => new Term(Links.Of(rate.Key), rate.Value))];
        return new Cut(commodity, bare + loads, terms, Graph.ReplyOf(simplex.Flows, [.. marked])) { Bare = bare };
    }
}
