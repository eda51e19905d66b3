using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Responses;

namespace Dspi.Core.Planning;

/// <summary>A continuous planner's answer, before it is checked.</summary>
/// <param name="Purchases">One move for each buyer.</param>
/// <param name="Flows">For each agent, weighted paths that bound every plan's welfare.</param>
internal sealed record Draft(IReadOnlyList<Move> Purchases, IReadOnlyList<ImmutableArray<WeightedPath>> Flows)
{
    /// <summary>The positive amounts as a move, scaled down if they pass the buyer's budget.</summary>
    public static Move Affordable(Buyer buyer, IEnumerable<ArcAmount> amounts)
    {
        var move = new Move(amounts.Where(bought => bought.Amount > 0 && double.IsFinite(bought.Amount)));
        double spent = buyer.CostOf(move);
        return spent <= buyer.Budget ? move : Move.Empty.Toward(move, buyer.Budget / spent);
    }
}
