using Dspi.Core.Numerics;
using Dspi.Core.Numerics.Sparse;

namespace Dspi.Core.Responses.ShortestPath.Interior;

/// <summary>What a buyer pays for a unit on an arc, from its budget and from the objective.</summary>
internal readonly record struct Offer(int Buyer, double Cost, double Toll = 0);

/// <summary>An arc for one adversary, with the unknowns of its potentials at the ends.</summary>
internal readonly record struct Passage(int Trip, int Tail, int Head);

/// <summary>
/// The linear program "maximise the adversaries' shortest paths less the tolls, within the budgets". At its optimum one
/// number of each of these pairs is zero:
/// <list type="bullet">
/// <item>a passage's slack, and the adversary's flow on it;</item>
/// <item>an offer's amount, and its loss: what it costs beyond the flow that it slows;</item>
/// <item>a buyer's unspent money, and its price of money.</item>
/// </list>
/// Lengths and costs are in units of their typical sizes. Its arcs are numbered afresh, and called links.
/// </summary>
internal sealed class PlanProgram
{
    /// <summary>Stands for the potential of a source, which is 0.</summary>
    public const int Source = -1;

    private readonly (int Passage, int Offer)[] starts;

    /// <param name="corridors">The adversaries, with the arcs that they may use.</param>
    /// <param name="budgets">By buyer.</param>
    /// <param name="offersOn">By arc, who may buy it.</param>
    public PlanProgram(Corridors corridors, double[] budgets, Func<int, IEnumerable<Offer>> offersOn)
    {
        var (network, agents) = (corridors.Game.Network, corridors.Game.Agents);
        var (passages, sizes, targets) = ListPassages(corridors);
        var (arcs, offers, bounds) = (new List<int>(), new List<Offer>(), new List<(int, int)>());
        foreach (var (index, (arc, _)) in passages.Index())
        {
            if (arcs.Count > 0 && arcs[^1] == arc)
                continue;
            arcs.Add(arc);
            bounds.Add((index, offers.Count));
            offers.AddRange(offersOn(arc).Where(offer => double.IsFinite(offer.Cost) && budgets[offer.Buyer] > 0));
        }

        (Arcs, starts) = ([.. arcs], [.. bounds, (passages.Length, offers.Count)]);
        LengthUnit = Scale.Typical([.. arcs.Select(arc => network.Lengths[arc])]);
        Lengths = [.. arcs.Select(arc => network.Lengths[arc] / LengthUnit)];
        var costs = offers.ToLookup(offer => offer.Buyer, offer => offer.Cost);
        double[] costUnits = [.. budgets.Select((_, buyer) => Scale.Typical([.. costs[buyer]]))];
        Offers = [.. offers.Select(offer => offer with { Cost = offer.Cost / costUnits[offer.Buyer] })];

        // Money that can buy nothing only has to be positive.
        Budgets = [.. budgets.Select((budget, buyer) => budget > 0 ? budget / costUnits[buyer] / LengthUnit : 1)];
        int[] tails = [.. arcs.Select(arc => network.Tails[arc])], heads = [.. arcs.Select(arc => network.Heads[arc])];
        Factors = new GraphFactors(sizes, tails, heads, budgets.Length);
        Ends = [.. tails.Zip(heads, (tail, head) => (Factors.FirstUnknown(tail), Factors.FirstUnknown(head)))];
        Passages = Array.ConvertAll(passages, one => one.Passage with
        {
            Tail = UnknownOf(network.Tails[one.Arc], one.Passage.Tail),
            Head = UnknownOf(network.Heads[one.Arc], one.Passage.Head),
        });
        Targets = [.. agents.Select((agent, trip) => UnknownOf(agent.Target, targets[trip]))];

        int UnknownOf(int node, int rank) => rank == Source ? Source : Factors.FirstUnknown(node) + rank;
    }

    public double LengthUnit { get; }

    /// <summary>By link.</summary>
    public int[] Arcs { get; }

    /// <summary>By link.</summary>
    public double[] Lengths { get; }

    /// <summary>By link, the first potentials of its ends.</summary>
    public (int Tail, int Head)[] Ends { get; }

    public Passage[] Passages { get; }

    public Offer[] Offers { get; }

    public double[] Budgets { get; }

    /// <summary>By adversary, the potential of its target.</summary>
    public int[] Targets { get; }

    /// <summary>Their unknowns are the potentials, and last the prices of money.</summary>
    public GraphFactors Factors { get; }

    public int FirstPrice => Factors.Size - Budgets.Length;

    /// <summary>The pairs are the passages, then the offers, then the buyers.</summary>
    public int FirstBuyerPair => Passages.Length + Offers.Length;

    public int PairCount => FirstBuyerPair + Budgets.Length;

    public (int First, int End) PassagesOn(int link) => (starts[link].Passage, starts[link + 1].Passage);

    public (int First, int End) OffersOn(int link) => (starts[link].Offer, starts[link + 1].Offer);

    /// <summary>The passages in the order of their arcs. A potential is as yet its rank among its node's.</summary>
    private static ((int Arc, Passage Passage)[] Passages, int[] Sizes, int[] Targets) ListPassages(Corridors corridors)
    {
        var (network, agents) = (corridors.Game.Network, corridors.Game.Agents);
        int[] sizes = new int[network.NodeCount], lastTrip = new int[network.NodeCount];
        var (passages, targets) = (new List<(int Arc, Passage Passage)>(), new int[agents.Length]);
        for (int trip = 0; trip < agents.Length; trip++)
        {
            foreach (int arc in corridors[trip])
                passages.Add((arc, new(trip, RankAt(network.Tails[arc], trip), RankAt(network.Heads[arc], trip))));
            targets[trip] = RankAt(agents[trip].Target, trip);
        }

        return ([.. passages.OrderBy(one => one.Arc)], sizes, targets);

        int RankAt(int node, int trip)
        {
            if (node == agents[trip].Source)
                return Source;
            sizes[node] += lastTrip[node] > trip ? 0 : 1;
            lastTrip[node] = trip + 1;
            return sizes[node] - 1;
        }
    }
}
