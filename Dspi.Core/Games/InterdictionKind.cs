namespace Dspi.Core.Games;

/// <summary>How a purchase lengthens an arc.</summary>
public enum InterdictionKind
{
    /// <summary>An agent buys any amount, and the arc grows by the sum of all agents' amounts.</summary>
    Continuous,

    /// <summary>An agent buys the arc or not, and the arc grows by its extension if anyone has.</summary>
    Discrete,
}
