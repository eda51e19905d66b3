using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.Benders;

namespace Dspi.Core.Responses.Trips;

/// <summary>
/// One view's trips in one scenario, against one outcome. Their commodities are numbered from a first.
/// </summary>
internal sealed record TripBlock(
    BendersView View, LoadOutcome Outcome, int Scenario, TripsAdversary Adversary, int First)
{
    public double GiveUpOf(int trip) => Adversary.GiveUpOf(Scenario, trip);
}

/// <summary>
/// The replies of trips. Those from one source share a search, or if there are fewer targets, those to one target.
/// </summary>
internal sealed class TripSubproblems : Subproblems
{
    /// <summary>The groups times the nodes up to which each group keeps the order of its last search.</summary>
    private const long MostKeptOrders = 30_000_000;

    private const int WorkOfTrip = 40;
    private const int WorkOfCutArc = 15;

    private readonly IReadOnlyList<Commodity> views;
    private readonly PathCuts cuts;
    private readonly List<int> path = [];
    private readonly TripBlock[] blockOf;
    private readonly List<int>?[] orders;

    /// <summary>By group, the trip that is looked at first.</summary>
    private readonly int[] cursors;

    public TripSubproblems(GameRules rules, IReadOnlyList<Commodity> views, Func<int, bool> isOpen)
        : base(views[0].View.Network.Sites.Count)
    {
        (this.views, Rules, Network, IsOpen) = (views, rules, views[0].View.Network, isOpen);
        var adversaries = views.Select(one => TripsAdversary.Of(one.View.Agent)).ToArray();
        bool isBackward = adversaries.Sum(TripTree.SavedBackward) > 0;
        var (weights, blocks, closure) =
            (new List<double>(adversaries[0].Trips.Length), new List<TripBlock>(adversaries[0].Trips.Length), 0.0);
        foreach (var ((agentView, weight), adversary) in views.Zip(adversaries))
        {
            var (view, trees) = ((BendersView)agentView, TripTree.Of(adversary, isBackward, Network.NodeCount));
            foreach (var outcome in view.Outcomes)
            {
                foreach (var (index, scenario) in Network.Possible.Index())
                {
                    var block = new TripBlock(view, outcome, index, adversary, weights.Count);
                    double chance = weight * outcome.Probability * scenario.Probability;
                    Groups.AddRange(trees.Select(tree => (block, tree)));
                    for (int trip = 0; trip < adversary.Trips.Length; trip++)
                    {
                        blocks.Add(block);
                        weights.Add(chance * adversary.Trips[trip].Weight);
                        closure = Math.Max(closure, block.GiveUpOf(trip));
                    }
                }
            }
        }

        (Weights, blockOf) = ([.. weights], [.. blocks]);
        orders = new List<int>?[Math.Min(Groups.Count, MostKeptOrders / Network.NodeCount)];
        cursors = new int[Groups.Count];
        Search = new TreeSearch(Network, isBackward, rules.Adversary == AdversaryKind.Evader);
        Costs = new PassageCosts(Network, rules, Links, closure);
        Costs.Enter(Network.Possible[0].Network);
        cuts = new PathCuts(Costs, rules, Links, isOpen);
    }

    public override double[] Weights { get; }

    public override int GroupCount => Groups.Count;

    public GameRules Rules { get; }

    public Network Network { get; }

    public Func<int, bool> IsOpen { get; }

    public List<(TripBlock Block, TripTree Tree)> Groups { get; } = [];

    public TreeSearch Search { get; }

    public PassageCosts Costs { get; }

    public override void Separate(
        int group, double[] amounts, Cut[]? held, double margin, List<Cut> found, int most = int.MaxValue)
    {
        var (block, tree) = Grow(group, amounts, Groups[group].Tree.Leaves);
        ref int next = ref cursors[group];
        for (int left = tree.Trips.Length; left > 0 && found.Count < most; left--,
            next = next + 1 < tree.Trips.Length ? next + 1 : 0)
        {
            var (trip, ends) = tree.Trips[next];
            Work += WorkOfTrip;
            var (commodity, end, giveUp) = (block.First + trip, Search.Nearest(ends), block.GiveUpOf(trip));
            double label = Search.Labels[end];
            if (held is not null && Math.Min(label, giveUp) >= held[commodity].ValueAt(amounts) - margin)
                continue;

            if (label < giveUp)
                Search.Trace(end, path);
            found.Add(label < giveUp ? cuts.Of(commodity, path, giveUp) : PathCuts.StayingHome(commodity, giveUp));
            Work += WorkOfCutArc * (10 + path.Count);
        }
    }

    public override void Evaluate(int group, double[] amounts, double[] values)
    {
        var (block, tree) = Grow(group, amounts, Groups[group].Tree.Leaves);
        foreach (var (trip, ends) in tree.Trips)
            values[block.First + trip] = Math.Min(Search.Labels[Search.Nearest(ends)], block.GiveUpOf(trip));
    }

    public override double[] Ceilings(CancellationToken cancellation)
    {
        // Another list of links keeps this one's short.
        var other = new TripSubproblems(Rules, views, IsOpen);
        return other.Values(other.AllOpen(), cancellation);
    }

    /// <summary>The amounts at which every open site is bought.</summary>
    public double[] AllOpen() =>
        AmountsOf([.. Enumerable.Range(0, Network.Sites.Count).Where(IsOpen).Select(site => new ArcAmount(site, 1))]);

    public override void Reprice(Cut cut)
    {
        var block = blockOf[cut.Commodity];
        Costs.Enter(block.Outcome, block.View.Version);
        double loads = 0;
        foreach (var (link, _) in cut.Terms)
            loads += Costs.Loads[Links.SiteOf(link)];
        cut.Constant = cut.Bare + loads;
    }

    public override ICompactModel AddTo(LinearProgram program, CompactPurchases purchases) =>
        new TripModel(this, program, purchases);

    /// <summary>Searches for a group at some amounts, until it has these leaves, or with none all nodes.</summary>
    public (TripBlock Block, TripTree Tree) Grow(int group, double[] amounts, int[] leaves)
    {
        var (block, tree) = Groups[group];
        Enter(block);
        Costs.Apply(amounts);
        Work += Search.Grow(
            tree.Roots, leaves, Costs.Lengths, Costs.Tolls,
            leaves.Length > 0 && group < orders.Length ? orders[group] ??= [] : null) + (Network.NodeCount / 4);
        return (block, tree);
    }

    public void Enter(TripBlock block)
    {
        Costs.Enter(Network.Possible[block.Scenario].Network);
        Costs.Enter(block.Outcome, block.View.Version);
    }
}
