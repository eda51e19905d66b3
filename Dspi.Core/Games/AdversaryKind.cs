namespace Dspi.Core.Games;

/// <summary>What the adversaries of a game do. One kind holds for all of them.</summary>
public enum AdversaryKind
{
    /// <summary>Each travels by a shortest path. An agent's value is the length.</summary>
    ShortestPath,

    /// <summary>
    /// Each takes the path on which it is least likely to be seen. The value is the chance of a catch.
    /// </summary>
    Evader,

    /// <summary>Each sends as much as the capacities allow. The value is the flow that is stopped.</summary>
    MaxFlow,

    /// <summary>Each meets some demands at the least cost, which is the value.</summary>
    MinCostFlow,
}
