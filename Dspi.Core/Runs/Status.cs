namespace Dspi.Core.Runs;

/// <summary>How a run ended.</summary>
public enum Status
{
    /// <summary>The independent certificate accepts the profile as an equilibrium.</summary>
    Equilibrium,

    /// <summary>It is proved that the game has no pure equilibrium.</summary>
    NoEquilibrium,

    /// <summary>The rounds came back to an earlier profile. That proves nothing about the game.</summary>
    Cycle,

    /// <summary>A limit ended the run, and the result holds the best that it saw.</summary>
    Limit,

    /// <summary>A solver failed, and the result gives the reason.</summary>
    Failed,

    /// <summary>A planner's profile meets its bound.</summary>
    Optimal,
}
