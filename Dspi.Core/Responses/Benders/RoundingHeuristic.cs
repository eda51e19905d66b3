using Dspi.Core.Games;

namespace Dspi.Core.Responses.Benders;

/// <summary>Makes purchases of a relaxation's amounts, and offers them to the problem.</summary>
internal sealed class RoundingHeuristic(InterdictionProblem problem, Subproblems subproblems, NodeRelaxation relaxation)
{
    /// <summary>
    /// Buys in the order of the amounts while the money lasts. The adversaries are asked only if the pool sees a gain.
    /// </summary>
    public void Round(CancellationToken cancellation)
    {
        var basis = relaxation.Basis;
        var wanted = new List<(double Amount, int Buyer, int Link)>();
        foreach (var (buyer, own) in basis.Buyers.Index())
        {
            for (int link = 1; link < basis.LinkCount; link++)
            {
                if (own.Amounts[link] > NodeRelaxation.Whole)
                    wanted.Add((-own.Amounts[link], buyer, link));
            }
        }

        wanted.Sort();
        var (amounts, spent) = (new double[basis.LinkCount], new double[basis.Buyers.Length]);
        var bought = new List<(int Buyer, int Link)>();
        foreach (var (_, buyer, link) in wanted)
        {
            if (amounts[link] > 0
                || !Precision.IsAffordable(spent[buyer] + relaxation.CostOf(buyer, link), problem.Buyers[buyer].Budget))
            {
                continue;
            }

            (amounts[link], spent[buyer]) = (1, spent[buyer] + relaxation.CostOf(buyer, link));
            bought.Add((buyer, link));
        }

        if (!Gains(commodity => relaxation.Pool.Estimate(commodity, amounts)))
            return;

        var replies = subproblems.Replies(amounts, cancellation);
        Array.ForEach(replies, relaxation.Pool.Remember);
        if (Gains(commodity => replies[commodity].ValueAt(amounts)))
        {
            problem.Offer([.. problem.Buyers.Select((_, buyer) =>
                Move.OfArcs(bought.Where(one => one.Buyer == buyer)
                    .Select(one => subproblems.Links.SiteOf(one.Link))))]);
        }
    }

    private bool Gains(Func<int, double> valueOf)
    {
        double sum = 0;
        for (int commodity = 0; commodity < subproblems.Weights.Length; commodity++)
            sum += subproblems.Weights[commodity] * valueOf(commodity);
        return sum > problem.Value * (1 + Commodity.Rounding);
    }
}
