using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;

namespace Dspi.Core.Certificates.Trips;

/// <summary>One agent's trips, in each scenario and against each outcome of the others' moves.</summary>
internal sealed class TripCommodities : CommodityCheck
{
    /// <summary>Relative, for each term: more than a subtraction can lose.</summary>
    private const double Rounding = 1e-15;

    private static readonly AdversaryReply StayingHome = new([], []);

    private readonly TripSearch search;
    private readonly Agent agent;
    private readonly TripsAdversary adversary;

    /// <param name="search">The search to use.</param>
    /// <param name="agent">The agent.</param>
    /// <param name="others">What the others do.</param>
    /// <param name="only">A scenario that is taken as certain; null for all.</param>
    public TripCommodities(TripSearch search, Agent agent, IReadOnlyList<Outcome> others, int? only = null)
        : base(search.Network, [.. TripsAdversary.Of(agent).Trips.Select(trip => trip.Weight)], others, only) =>
        (this.search, this.agent, adversary) = (search, agent, TripsAdversary.Of(agent));

    private Network Network => search.Network;

    public override double[] Values(Move own, AdversaryReply[]? replies = null)
    {
        var (trips, ends) = (adversary.Trips, adversary.Ends);
        bool isBackward = trips.DistinctBy(trip => trip.To).Count() < trips.DistinctBy(trip => trip.From).Count();
        var trees = Enumerable.Range(0, trips.Length).ToLookup(trip => isBackward ? trips[trip].To : trips[trip].From);
        double[] values = new double[Weights.Length];
        for (int world = 0; world < Loads.Length * Scenarios.Length; world++)
        {
            var (scenario, amounts) =
                (Scenarios[world % Scenarios.Length], Sum(new(Loads[world / Scenarios.Length]), [own]));
            var numbers = Network.Possible[scenario].Network;
            search.Load(numbers, amounts);
            foreach (var tree in trees)
            {
                search.Grow(ends[tree.Key], isBackward, [.. tree.SelectMany(trip => FarEnds(trip))]);
                foreach (int trip in tree)
                {
                    int end = FarEnds(trip).MinBy(search.LabelOf), commodity = (world * trips.Length) + trip;
                    double giveUp = adversary.GiveUpOf(scenario, trip);
                    values[commodity] = Math.Min(search.LabelOf(end), giveUp);
                    replies?[commodity] = values[commodity] < giveUp
                        ? ReplyOn(search.PathOf(end), numbers, amounts)
                        : StayingHome;
                }
            }
        }

        return values;

        ImmutableArray<int> FarEnds(int trip) => ends[isBackward ? trips[trip].From : trips[trip].To];
    }

    public override AffineBound? BoundBy(int commodity, AdversaryReply reply)
    {
        var (world, trip) = Math.DivRem(commodity, adversary.Trips.Length);
        var (scenario, load) = (Scenarios[world % Scenarios.Length], Loads[world / Scenarios.Length]);
        double giveUp = adversary.GiveUpOf(scenario, trip);
        if (reply.Arcs.IsEmpty)
            return double.IsFinite(giveUp) ? new AffineBound(giveUp, []) : null;
        if (!Leads(reply.Arcs, adversary.Trips[trip]))
            return null;

        var numbers = Network.Possible[scenario].Network;
        return adversary.Way == AdversaryKind.Evader
            ? BoundOnCatch(reply, numbers, load)
            : BoundOnLength(reply, numbers, load, giveUp);
    }

    private AdversaryReply ReplyOn(ImmutableArray<int> arcs, Network numbers, Dictionary<int, double> amounts) => new(
        arcs,
        [.. SitesOn(arcs).Where(site =>
            amounts.TryGetValue(site, out double amount)
                && (search.Rules.IsDiscrete || amount >= numbers.Sites.Cap(site)))]);

    /// <summary>The site of each arc, or of each node but the first and the last.</summary>
    private IEnumerable<int> SitesOn(ImmutableArray<int> arcs) => Network.Sites.Kind == SiteKind.Junctions
        ? arcs.Skip(1).Select(arc => Network.Sites.OfNode(Network.Tails[arc])).Where(site => site >= 0)
        : arcs.Select(Network.Sites.OfArc);

    private bool Leads(ImmutableArray<int> arcs, TripEntry trip) =>
        arcs.All(arc => (uint)arc < Network.ArcCount)
        && arcs.Zip(arcs.Skip(1)).All(pair => Network.Heads[pair.First] == Network.Tails[pair.Second])
        && adversary.Ends[trip.From].Contains(Network.Tails[arcs[0]])
        && adversary.Ends[trip.To].Contains(Network.Heads[arcs[^1]]);

    /// <summary>A continuous amount counts in full unless its site is charged the whole cap.</summary>
    private AffineBound BoundOnLength(
        AdversaryReply reply, Network numbers, Dictionary<int, double> load, double giveUp)
    {
        var (length, terms) = (reply.Arcs.Sum(arc => numbers.Lengths[arc]), new List<(int, double)>());
        foreach (int site in SitesOn(reply.Arcs))
        {
            double others = load.GetValueOrDefault(site);
            var (added, rate) = search.Rules.IsDiscrete
                ? others > 0
                    ? (numbers.Sites.Extensions[site], 0)
                    : (0.0, Math.Min(numbers.Sites.Extensions[site], giveUp))
                : double.IsFinite(numbers.Sites.Cap(site)) && reply.Marked.Contains(site) ? (numbers.Sites.Cap(site), 0)
                : (others, 1.0);
            length += added;
            if (rate > 0)
                terms.Add((site, rate));
        }

        return new AffineBound(length, [.. terms]);
    }

    /// <summary>
    /// The chance of a catch on one path is submodular in the sensors. So from the marked ones, a further sensor adds
    /// at most what it adds to those alone, and a missing one takes away at least what it adds to all the others.
    /// </summary>
    private AffineBound BoundOnCatch(AdversaryReply reply, Network numbers, Dictionary<int, double> load)
    {
        var passages = reply.Arcs.Select(arc =>
        {
            int site = Network.Sites.OfArc(arc);
            double bare = load.ContainsKey(site) ? numbers.EvasionsInterdicted[arc] : numbers.Evasions[arc];
            bool isOpen = Precision.IsAffordable(agent.Costs[site], agent.Budget);
            return (Site: site, Bare: bare, Sensed: isOpen ? numbers.EvasionsInterdicted[arc] : bare,
                IsMarked: reply.Marked.Contains(site));
        }).ToArray();

        var (caught, unseen) = (0.0, 1.0);
        foreach (double chance in passages.Select(passage => passage.IsMarked ? passage.Sensed : passage.Bare))
            (caught, unseen) = (caught + (unseen * (1 - chance)), unseen * chance);

        var (constant, terms) = (caught, new List<(int, double)>());
        foreach (var (place, (site, bare, sensed, isMarked)) in passages.Index()
            .Where(entry => entry.Item.Sensed < entry.Item.Bare))
        {
            double rate = isMarked
                ? passages.Where((_, other) => other != place)
                    .Aggregate(bare - sensed, (product, passage) => product * passage.Sensed)
                : RoundUp.Product(unseen, (bare - sensed) / bare);
            constant -= isMarked ? rate - (Rounding * passages.Length * caught) : 0;
            terms.Add((site, rate));
        }

        return new AffineBound(constant, [.. terms]);
    }
}
