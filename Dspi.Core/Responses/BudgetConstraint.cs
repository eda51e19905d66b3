using Dspi.Core.Games;

namespace Dspi.Core.Responses;

/// <summary>One budget and the prices at which it is spent: an agent's, or several agents' together.</summary>
/// <param name="Costs">The cost by arc, infinite where it may not act.</param>
/// <param name="Budget">What it may spend.</param>
internal sealed record BudgetConstraint(ImmutableArray<double> Costs, double Budget)
{
    public static BudgetConstraint Of(Agent agent) => new(agent.Costs, agent.Budget);

    /// <summary>Whether it can pay for this arc of a discrete game, if it buys nothing else.</summary>
    public bool CanBuy(int arc) => Precision.IsAffordable(Costs[arc], Budget);

    /// <summary>
    /// The most that whole purchases may cost. With one price for all, money short of another is of no use.
    /// </summary>
    public BudgetConstraint Usable()
    {
        const double RoundingOfSums = 1e-13;
        double most = Budget * (1 + Precision.Overspend);
        return this with
        {
            Budget = Costs.Where(cost => cost <= most).Distinct().Take(2).ToList() is [var price]
                ? price * Math.Floor(most / price) * (1 + RoundingOfSums)
                : most,
        };
    }

    public bool CanAfford(Move move) => Precision.IsAffordable(move.CostAt(Costs), Budget);

    /// <summary>Scales continuous purchases down if rounding has made them cost more than the budget.</summary>
    public void Fit(Span<ArcAmount> purchases)
    {
        double spent = Move.CostOf(purchases, Costs);
        if (spent <= Budget)
            return;
        foreach (ref var purchase in purchases)
            purchase = purchase with { Amount = purchase.Amount * (Budget / spent) };
    }

    /// <summary>The positive ones of a solver's amounts as a move, scaled down likewise.</summary>
    public Move Affordable(IEnumerable<ArcAmount> amounts)
    {
        ArcAmount[] purchases = [.. amounts.Where(bought => bought.Amount > 0 && double.IsFinite(bought.Amount))];
        Fit(purchases);
        return new Move(purchases.AsEnumerable());
    }
}
