using Dspi.Core.Games;

namespace Dspi.Core.Responses.ShortestPath.Multicommodity;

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
        toTarget = [.. game.Agents.Select(
            agent => PathSearch.DistancesTo(game.Network, agent.Target, game.Network.Lengths.AsSpan(), agent.Source))];
    }

    public long Work => search.Work;

    public void Search(double[] lengths) => present = lengths;

    public bool Find(int player, double limit, List<int> path) =>
        search.Shortest(
            game.Agents[player].Source, game.Agents[player].Target, present, toTarget[player], path, limit) < limit;
}
