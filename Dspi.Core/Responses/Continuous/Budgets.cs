using Dspi.Core.Games;

namespace Dspi.Core.Responses.Continuous;

/// <summary>Keeps continuous moves affordable in spite of rounding.</summary>
internal static class Budgets
{
    /// <summary>Scales purchases down, if they cost more than the agent's budget, until they do not.</summary>
    public static void Fit(Span<ArcAmount> purchases, Agent agent)
    {
        double spent = 0;
        foreach (var (arc, amount) in purchases)
            spent += agent.Costs[arc] * amount;
        if (spent <= agent.Budget)
            return;
        foreach (ref var purchase in purchases)
            purchase = purchase with { Amount = purchase.Amount * (agent.Budget / spent) };
    }
}
