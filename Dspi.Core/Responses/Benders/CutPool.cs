using System.Runtime.InteropServices;
using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Benders;

/// <summary>
/// The cuts of a discrete search, and the replies that they are made from.
/// <para>
/// One reply's cut is weak where a purchase only sends the adversary on a slightly worse path. So a cut is a chain of
/// replies with rising constants, in which each one's rates count only up to the step to the next, and the last one's
/// up to the ceiling. These are the step inequalities of Pan and Morton, for any rates. The chain that is lowest at
/// some amounts is a shortest path through the known replies.
/// </para>
/// </summary>
internal sealed class CutPool(double[] ceilings)
{
    /// <summary>The replies that are kept for one commodity. The time for a chain grows with their square.</summary>
    private const int MostReplies = 24;

    /// <summary>The nodes for which a cut stays without having any weight.</summary>
    private const int Lifetime = 30;

    /// <summary>By commodity, in the order of their constants.</summary>
    private readonly List<Cut>[] replies = [.. ceilings.Select(_ => new List<Cut>())];
    private readonly List<Cut>[] cuts = [.. ceilings.Select(_ => new List<Cut>())];
    private readonly List<Term> terms = [];
    private readonly List<(double Rate, double Amount)> bought = [];
    private readonly (double Cost, int Next)[] tails = new (double, int)[MostReplies + 1];

    /// <summary>The count of nodes, by which cuts age.</summary>
    public long Now { get; set; }

    public long Work { get; private set; }

    /// <summary>Keeps a reply, in the place of the one that has been of no use for longest.</summary>
    public void Remember(Cut reply)
    {
        var known = replies[reply.Commodity];
        Work += 50;
        if (reply.Constant >= ceilings[reply.Commodity])
            return;

        int place = 0;
        for (; place < known.Count && known[place].Constant <= reply.Constant; place++)
        {
            if (known[place].Constant == reply.Constant && known[place].Terms.AsSpan().SequenceEqual(reply.Terms))
            {
                known[place].LastUsed = Now;
                return;
            }
        }

        reply.LastUsed = Now;
        known.Insert(place, reply);
        if (known.Count > MostReplies)
            known.Remove(known.Skip(1).Where(other => other != reply).MinBy(other => other.LastUsed)!);
    }

    /// <summary>Lists for each commodity its lowest cut, if that is below its key by a margin.</summary>
    public void FindViolated(Cut[] keys, double[] amounts, double margin, List<Cut> found)
    {
        found.Clear();
        for (int commodity = 0; commodity < keys.Length; commodity++)
        {
            var (lowest, limit) = ((Cut?)null, keys[commodity].ValueAt(amounts) - margin);
            foreach (var cut in CollectionsMarshal.AsSpan(cuts[commodity]))
            {
                if (cut.Constant < limit && cut.ValueAt(amounts) is var value && value < limit)
                    (lowest, limit) = (cut, value);
                Work += 4 + cut.Terms.Length;
            }

            if (lowest is not null)
                found.Add(lowest);
        }
    }

    /// <summary>
    /// Lists for each commodity its lowest chain, if that is below its key by a margin, and keeps those.
    /// </summary>
    public void Separate(Cut[] keys, double[] amounts, double margin, List<Cut> found)
    {
        found.Clear();
        for (int commodity = 0; commodity < keys.Length; commodity++)
        {
            if (LowestChain(commodity, amounts, keys[commodity].ValueAt(amounts) - margin) is { } cut)
                found.Add(cut);
        }
    }

    /// <summary>The lowest chain at some amounts, which joins the pool; null unless it is below a limit.</summary>
    public Cut? LowestChain(int commodity, double[] amounts, double limit)
    {
        var known = CollectionsMarshal.AsSpan(replies[commodity]);
        double ceiling = ceilings[commodity];
        if (known.Length > 0 && known[0].Constant >= limit)
            return null;

        var (first, lowest) = (known.Length, ceiling);
        tails[known.Length] = (0, known.Length);
        for (int place = known.Length - 1; place >= 0; place--)
        {
            tails[place] = BestStep(known, place, ceiling, amounts);
            if (known[place].Constant + tails[place].Cost <= lowest)
                (first, lowest) = (place, known[place].Constant + tails[place].Cost);
        }

        return lowest < limit ? Keep(commodity, first) : null;
    }

    /// <summary>An upper bound on a commodity's value at whole amounts, which is exact if its reply is known.</summary>
    public double Estimate(int commodity, double[] amounts)
    {
        double lowest = ceilings[commodity];
        foreach (var reply in CollectionsMarshal.AsSpan(replies[commodity]))
        {
            if (reply.Constant >= lowest)
                break;
            lowest = Math.Min(lowest, reply.ValueAt(amounts));
            Work += 4 + reply.Terms.Length;
        }

        return lowest;
    }

    public void DropUnused() => Array.ForEach(cuts, own => own.RemoveAll(cut => cut.LastUsed < Now - Lifetime));

    /// <summary>
    /// The least that a chain from one reply on adds at the amounts, and the reply that follows it there.
    /// </summary>
    private (double Cost, int Next) BestStep(Span<Cut> known, int place, double ceiling, double[] amounts)
    {
        bought.Clear();
        foreach (var (link, rate) in known[place].Terms)
        {
            if (link < amounts.Length && amounts[link] > 0)
                bought.Add((rate, amounts[link]));
        }

        var best = (Cost: CostOfStep(ceiling - known[place].Constant), Next: known.Length);
        for (int next = place + 1; next < known.Length; next++)
        {
            // Longer steps cost no less.
            double cost = CostOfStep(known[next].Constant - known[place].Constant);
            if (cost >= best.Cost)
                break;
            best = cost + tails[next].Cost < best.Cost ? (cost + tails[next].Cost, next) : best;
        }

        Work += 10 + known[place].Terms.Length;
        return best;
    }

    private double CostOfStep(double step)
    {
        double cost = 0;
        foreach (var (rate, amount) in CollectionsMarshal.AsSpan(bought))
            cost += Math.Min(rate, step) * amount;
        Work += 3 + (2 * bought.Count);
        return cost;
    }

    private Cut Keep(int commodity, int first)
    {
        var (known, ceiling, chain) = (replies[commodity], ceilings[commodity], new List<AdversaryReply>());
        terms.Clear();
        for (int place = first; place < known.Count; place = tails[place].Next)
        {
            double step = (tails[place].Next < known.Count
                ? known[tails[place].Next].Constant
                : ceiling) - known[place].Constant;
            known[place].LastUsed = Now;
            chain.Add(known[place].Reply);
            foreach (var (link, rate) in step > 0 ? known[place].Terms : [])
                terms.Add(new Term(link, Math.Min(rate, step)));
        }

        double constant = first < known.Count ? known[first].Constant : ceiling;
        Term[] rates = chain.Count > 1 ? Merged(ceiling - constant) : [.. terms];
        var cut = new Cut(commodity, constant, rates, default) { Chain = [.. chain], LastUsed = Now };
        cuts[commodity].Add(cut);
        Work += 200 + (20 * terms.Count);
        return cut;
    }

    /// <summary>The terms with one for each link, none above a limit.</summary>
    private Term[] Merged(double most)
    {
        var all = CollectionsMarshal.AsSpan(terms);
        all.Sort(static (one, other) => (one.Index, one.Coefficient).CompareTo((other.Index, other.Coefficient)));
        int count = 0;
        foreach (var (link, rate) in all)
        {
            bool repeats = count > 0 && all[count - 1].Index == link;
            double sum = repeats ? all[--count].Coefficient + rate : rate;
            all[count++] = new Term(link, Math.Min(sum, most));
        }

        return [.. all[..count]];
    }
}
