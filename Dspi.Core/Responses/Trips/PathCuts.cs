using System.Runtime.InteropServices;
using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.Benders;

namespace Dspi.Core.Responses.Trips;

/// <summary>Makes the cut of a path: the lowest that it gives at the amounts which the costs have.</summary>
/// <param name="costs">The scenario, the others' loads and the amounts.</param>
/// <param name="rules">The kind of game.</param>
/// <param name="links">The links that cuts go by.</param>
/// <param name="isOpen">Whether somebody can buy a site.</param>
internal sealed class PathCuts(PassageCosts costs, GameRules rules, Links links, Func<int, bool> isOpen)
{
    /// <summary>
    /// Beyond this a discrete site is bought by more than one buyer, and further purchases add nothing.
    /// </summary>
    private const double Whole = 1 + 1e-6;

    private static readonly AdversaryReply Home = new([], []);

    private readonly List<Term> terms = [];
    private readonly List<int> marked = [];
    private readonly List<(int Site, double Bare, double Sensed, double Amount)> sensors = [];

    public static Cut StayingHome(int commodity, double giveUp) => new(commodity, giveUp, [], Home) { Bare = giveUp };

    public Cut Of(int commodity, List<int> path, double giveUp)
    {
        terms.Clear();
        marked.Clear();
        var (bare, loads) = rules.Adversary == AdversaryKind.Evader ? (Catch(path), 0) : Length(path, giveUp);
        var reply = new AdversaryReply(
            ImmutableCollectionsMarshal.AsImmutableArray(path.ToArray()), marked.Count == 0 ? [] : [.. marked]);
        return new Cut(commodity, bare + loads, terms.ToArray(), reply) { Bare = bare };
    }

    /// <summary>The constant of the cut on a length, apart from continuous loads; and those.</summary>
    private (double Bare, double Loads) Length(List<int> path, double giveUp)
    {
        var (network, sites) = (costs.Numbers, costs.Numbers.Sites);
        var (bare, loads, isDiscrete) = (0.0, 0.0, rules.IsDiscrete);
        for (int place = 0; place < path.Count; place++)
        {
            int arc = path[place];
            int site = sites.Kind != SiteKind.Junctions ? sites.OfArc(arc)
                : place > 0 ? sites.OfNode(network.Tails[arc]) : -1;
            bare += network.Lengths[arc];
            if (site < 0)
                continue;

            double load = costs.Loads[site];
            if (isDiscrete
                ? load > 0 || costs.AmountAt(site) > Whole
                : !sites.Caps.IsEmpty && load + costs.AmountAt(site) >= sites.Caps[site])
            {
                bare += isDiscrete ? costs.Extension(site) : sites.Caps[site];
                marked.Add(site);
            }
            else if (!isDiscrete || (sites.Extensions[site] > 0 && isOpen(site)))
            {
                loads += load;
                terms.Add(new Term(links.Of(site), isDiscrete ? Math.Min(sites.Extensions[site], giveUp) : 1));
            }
        }

        return (bare, loads);
    }

    /// <summary>
    /// The constant of the cut on a catch, which is submodular in the sensors. From a marked set, a further sensor adds
    /// at most what it adds to that set, and a missing one takes away at least what it adds to all the others. The best
    /// set is sought among those with the largest amounts.
    /// </summary>
    private double Catch(List<int> path)
    {
        var network = costs.Numbers;
        var (caught, unseen) = (0.0, 1.0);
        sensors.Clear();
        foreach (int arc in path)
        {
            var (site, bare, sensed) =
                (network.Sites.OfArc(arc), network.Evasions[arc], network.EvasionsInterdicted[arc]);
            bare = costs.Loads[site] > 0 ? sensed : bare;
            if (sensed < bare && isOpen(site))
                sensors.Add((site, bare, sensed, costs.AmountAt(site)));
            else
                (caught, unseen) = (caught + (unseen * (1 - bare)), unseen * bare);
        }

        sensors.Sort(static (one, other) => (other.Amount, one.Site).CompareTo((one.Amount, other.Site)));
        var (best, lowest) = (0, double.PositiveInfinity);
        for (int count = 0; count <= sensors.Count && (count == 0 || sensors[count - 1].Amount > 0); count++)
        {
            if (Mark(count, caught, unseen, null).Value is var value && value < lowest)
                (best, lowest) = (count, value);
        }

        marked.AddRange(sensors.Take(best).Select(sensor => sensor.Site));
        return Mark(best, caught, unseen, terms).Constant;
    }

    /// <summary>
    /// The cut with the first sensors marked, after the rest of the path; and its value at the amounts.
    /// </summary>
    private (double Constant, double Value) Mark(int count, double caught, double unseenElsewhere, List<Term>? rates)
    {
        double unseen = unseenElsewhere;
        for (int place = 0; place < sensors.Count; place++)
        {
            double chance = place < count ? sensors[place].Sensed : sensors[place].Bare;
            (caught, unseen) = (caught + (unseen * (1 - chance)), unseen * chance);
        }

        double added = 0;
        for (int place = 0; place < sensors.Count; place++)
        {
            var (site, bare, sensed, amount) = sensors[place];
            double rate = place >= count ? unseen * (bare - sensed) / bare
                : amount > Whole ? 0 : unseenElsewhere * (bare - sensed);
            for (int other = 0; place < count && other < sensors.Count; other++)
                rate *= other == place ? 1 : sensors[other].Sensed;

            (caught, added) = (caught - (place < count ? rate : 0), added + (rate * amount));
            if (rate > 0)
                rates?.Add(new Term(links.Of(site), rate));
        }

        return (caught, caught + added);
    }
}
