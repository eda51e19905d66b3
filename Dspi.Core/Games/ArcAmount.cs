namespace Dspi.Core.Games;

/// <summary>An amount on one arc.</summary>
/// <param name="Arc">The arc's number in its network.</param>
/// <param name="Amount">In a move, the length added; 1 in a discrete game.</param>
public readonly record struct ArcAmount(int Arc, double Amount);
