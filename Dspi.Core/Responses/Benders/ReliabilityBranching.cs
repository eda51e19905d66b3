namespace Dspi.Core.Responses.Benders;

/// <summary>
/// Chooses the amount to branch on, by the product of what either way has lowered the bound before. An amount without
/// enough of a record is probed, as in the reliability branching of Achterberg, Koch and Martin.
/// </summary>
internal sealed class ReliabilityBranching(NodeRelaxation relaxation)
{
    /// <summary>The observations of one way that make a record.</summary>
    private const int Reliable = 2;

    /// <summary>Probing stops after this many amounts that do not beat the best.</summary>
    private const int Lookahead = 6;

    private readonly Dictionary<(int Buyer, int Link, bool Buys), (double Sum, int Count)> falls = [];
    private (double Sum, int Count) all;

    /// <summary>Notes by how much the bound fell when an amount was moved by a distance to 1 or to 0.</summary>
    public void Observe(int buyer, int link, bool buys, double distance, double fall)
    {
        if (!(distance > NodeRelaxation.Whole && double.IsFinite(fall)))
            return;

        var (sum, count) = falls.GetValueOrDefault((buyer, link, buys));
        double rate = Math.Max(0, fall) / distance;
        (falls[(buyer, link, buys)], all) = ((sum + rate, count + 1), (all.Sum + rate, all.Count + 1));
    }

    /// <summary>The fractional amounts at the node.</summary>
    public List<(int Buyer, int Link, double Amount)> Fractions()
    {
        var fractions = new List<(int, int, double)>();
        for (int buyer = 0; buyer < relaxation.Buyers.Length; buyer++)
        {
            double[] amounts = relaxation.AmountsOf(buyer);
            for (int link = 1; link < relaxation.LinkCount; link++)
            {
                if (Math.Abs(amounts[link] - 0.5) < 0.5 - NodeRelaxation.Whole && relaxation.IsFree(buyer, link))
                    fractions.Add((buyer, link, amounts[link]));
            }
        }

        return fractions;
    }

    /// <summary>The amount to branch on; null if the node has decided every one.</summary>
    public (int Buyer, int Link, double Amount)? Choose(double cutoff, CancellationToken cancellation)
    {
        var fractions = Fractions();
        if (fractions.Count == 0)
            return AnyFree();

        double bound = relaxation.Objective, least = 1e-6 * (bound - cutoff);
        var (best, highest, fruitless) = (fractions[0], -1.0, 0);
        foreach (var candidate in fractions.OrderByDescending(one => Score(Expected(one, false), Expected(one, true)))
            .ToList())
        {
            var (down, up) = (FallOf(candidate, false), FallOf(candidate, true));
            (best, highest, fruitless) = Score(down, up) > highest
                ? (candidate, Score(down, up), 0)
                : (best, highest, fruitless + 1);
            if (fruitless == Lookahead)
                break;
        }

        return best;

        double Score(double down, double up) => Math.Max(least, down) / least * Math.Max(least, up);

        double FallOf((int Buyer, int Link, double Amount) one, bool buys)
        {
            if (fractions.Count == 1 || falls.GetValueOrDefault((one.Buyer, one.Link, buys)).Count >= Reliable)
                return Expected(one, buys);

            double fall = bound - relaxation.Probe(one.Buyer, one.Link, buys, cutoff, cancellation);
            Observe(one.Buyer, one.Link, buys, buys ? 1 - one.Amount : one.Amount, fall);
            return fall;
        }
    }

    private double Expected((int Buyer, int Link, double Amount) one, bool buys)
    {
        var (sum, count) = falls.GetValueOrDefault((one.Buyer, one.Link, buys), all);
        return (count > 0 ? sum / count : 1) * (buys ? 1 - one.Amount : one.Amount);
    }

    /// <summary>Whole amounts leave a node open only if two buyers share a site, or by rounding.</summary>
    private (int Buyer, int Link, double Amount)? AnyFree()
    {
        var buyers = Enumerable.Range(0, relaxation.Buyers.Length);
        return (from buyer in buyers
                from link in Enumerable.Range(1, relaxation.LinkCount - 1)
                where relaxation.IsFree(buyer, link)
                let amount = relaxation.AmountsOf(buyer)[link]
                orderby amount * buyers.Sum(any => relaxation.AmountsOf(any)[link]) descending,
                    relaxation.SurplusOf(buyer, link) descending
                select ((int, int, double)?)(buyer, link, amount)).FirstOrDefault();
    }
}
