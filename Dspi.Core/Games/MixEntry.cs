namespace Dspi.Core.Games;

/// <summary>One move of a mixed strategy.</summary>
/// <param name="Probability">How likely the agent is to play it.</param>
/// <param name="Move">The move.</param>
public sealed record MixEntry(double Probability, Move Move);
