using Dspi.Core.Complementarity.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Responses.ShortestPath.Interior;

namespace Dspi.Core.Complementarity;

/// <summary>
/// Lowers the sum of what all agents could gain in a concave game, which is zero just at an equilibrium.
/// <para>
/// The flow that proves an agent's best response bounds it under any moves of the others, by a linear function of their
/// amounts. With those flows held, the sum of the bounds less the values is a planner's program, in which a buyer pays
/// a toll at each site: the others' flow there. A step takes new flows and solves that program, so the sum never rises.
/// It may rest above zero. Unlike rounds, it is not driven away by an equilibrium that is unstable.
/// </para>
/// </summary>
internal abstract class GapDescent
{
    private const double NearlyFull = 0.9;

    public static bool Covers(Game game) => game.HasLonePaths ? InteriorPlanner.Suits(game) : CutDescent.Suits(game);

    /// <param name="game">A game that it covers, and that is plain if it has lone paths.</param>
    public static GapDescent For(Game game) => game.HasLonePaths ? new PathDescent(game) : new CutDescent(game);

    /// <summary>The next profile, to within a share of the welfare; or null if the program is too large.</summary>
    public abstract Profile? Step(Profile profile, double gap, CancellationToken cancellation);

    /// <summary>The sites that an agent holds, and those where its flow, by site, nearly pays the price.</summary>
    protected static IEnumerable<int> WorthOffering(Agent agent, Move held, Dictionary<int, double> flow)
    {
        double price = flow.Select(on => on.Value / agent.Costs[on.Key]).DefaultIfEmpty().Max();
        return flow.Where(on => on.Value >= NearlyFull * price * agent.Costs[on.Key]).Select(on => on.Key)
            .Union(held.Purchases.Select(bought => bought.Arc));
    }
}
