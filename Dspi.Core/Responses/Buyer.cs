using Dspi.Core.Games;

namespace Dspi.Core.Responses;

/// <summary>One budget and the prices at which it is spent: an agent's, or several agents' together.</summary>
/// <param name="Costs">The cost by arc, infinite where it may not act.</param>
/// <param name="Budget">What it may spend.</param>
internal sealed record Buyer(ImmutableArray<double> Costs, double Budget)
{
    public static Buyer Of(Agent agent) => new(agent.Costs, agent.Budget);

    /// <summary>Whether it can pay for this arc of a discrete game, if it buys nothing else.</summary>
    public bool CanBuy(int arc) => Precision.IsAffordable(Costs[arc], Budget);

    public double CostOf(Move move) => move.Purchases.Sum(bought => bought.Amount * Costs[bought.Arc]);
}
