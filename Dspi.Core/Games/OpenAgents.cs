namespace Dspi.Core.Games;

/// <summary>The guard of every computation that cannot run decentralized.</summary>
internal static class OpenAgents
{
    /// <summary>Refuses a game with a private agent, on behalf of something such as "a planner".</summary>
    public static void RequireOpenAgents(this Game game, string who)
    {
        if (game.Agents.FirstOrDefault(agent => agent.IsPrivate) is { } hidden)
            throw new InputException(Agent.PlaceOf(hidden.Name), $"it is private, but {who} needs every agent's data");
    }
}
