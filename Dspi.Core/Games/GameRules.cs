namespace Dspi.Core.Games;

/// <summary>What holds for all agents of a game, as plain data that can be sent to a silo.</summary>
/// <param name="Interdiction">What a purchase does.</param>
/// <param name="Adversary">What the adversaries do.</param>
internal sealed record GameRules(InterdictionKind Interdiction, AdversaryKind Adversary = AdversaryKind.ShortestPath)
{
    /// <summary>Null unless some agent has several types.</summary>
    public TypeDraws? Types { get; init; }

    /// <summary>Whether an agent faces one path at known lengths, which has solvers and a check of its own.</summary>
    public bool FacesOnePath(Network network, Agent agent) =>
        agent.Adversary is PathAdversary && Types is null && network.Possible.Length == 1;

    public bool IsOfFlows => Adversary.IsFlow();

    public bool IsDiscrete => Interdiction == InterdictionKind.Discrete;

    /// <summary>
    /// Whether each value is concave in the amounts. Then an equilibrium exists, and part of the way to a best response
    /// is a gain too.
    /// </summary>
    public bool IsConcave => !IsDiscrete && Adversary is AdversaryKind.ShortestPath or AdversaryKind.MinCostFlow;
}
