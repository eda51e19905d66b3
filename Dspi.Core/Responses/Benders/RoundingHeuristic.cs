using Dspi.Core.Games;

namespace Dspi.Core.Responses.Benders;

/// <summary>Makes purchases of a relaxation's amounts, and offers them to the problem.</summary>
internal sealed class RoundingHeuristic(InterdictionProblem problem, NodeRelaxation relaxation)
{
    /// <summary>Buys in the order of the amounts while the money lasts.</summary>
    public void Round(CancellationToken cancellation)
    {
        var wanted = new List<(double Amount, int Buyer, int Link)>();
        for (int buyer = 0; buyer < problem.Buyers.Count; buyer++)
        {
            double[] amounts = relaxation.AmountsOf(buyer);
            for (int link = 1; link < relaxation.LinkCount; link++)
            {
                if (amounts[link] > NodeRelaxation.Whole)
                    wanted.Add((-amounts[link], buyer, link));
            }
        }

        wanted.Sort();
        var (bought, spent) = (new List<(int Buyer, int Link)>(), new double[problem.Buyers.Count]);
        foreach (var (_, buyer, link) in wanted)
        {
            double total = spent[buyer] + relaxation.CostOf(buyer, link);
            if (!Precision.IsAffordable(total, problem.Buyers[buyer].Budget) || bought.Exists(one => one.Link == link))
                continue;
            spent[buyer] = total;
            bought.Add((buyer, link));
        }

        Offer(bought, insists: false, cancellation);
    }

    /// <summary>Offers purchases if the relaxation finds that they gain.</summary>
    public void Offer(List<(int Buyer, int Link)> bought, bool insists, CancellationToken cancellation)
    {
        double[] amounts = new double[relaxation.LinkCount];
        bought.ForEach(one => amounts[one.Link] = 1);
        if (!relaxation.Gains(amounts, insists, cancellation) && !insists)
            return;
        var sites = bought.ToLookup(one => one.Buyer, one => relaxation.Subproblems.Links.SiteOf(one.Link));
        problem.Offer([.. problem.Buyers.Select((_, buyer) => Move.OfArcs(sites[buyer]))]);
    }
}
