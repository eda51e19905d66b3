using Dspi.Core.Games;
using Dspi.Core.Responses;

namespace Dspi.Core.Planning;

/// <summary>
/// One A* search for each agent, which looks only at the part of a large network that is near its path.
/// </summary>
internal sealed class GuidedPricing : IPricing
{
    private readonly Game game;
    private readonly PathSearch search;
    private readonly double[][] toTarget;
    private double[] present = [];

    public GuidedPricing(Game game)
    {
        (this.game, search) = (game, new PathSearch(game.Network));
        toTarget = [.. game.Agents.Select(agent => search.DistancesTo(agent.Target, game.Network.Lengths.AsSpan()))];
    }

    public void Search(double[] lengths) => present = lengths;

    public bool Find(int seat, double limit, List<int> path) =>
        search.Shortest(game.Agents[seat].Source, game.Agents[seat].Target, present, toTarget[seat], path) < limit;
}
