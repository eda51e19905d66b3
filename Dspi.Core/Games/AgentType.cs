namespace Dspi.Core.Games;

/// <summary>One of the things that an agent may be. It knows which, and the others know only the list.</summary>
/// <param name="Name">A name that no other type of the agent has.</param>
/// <param name="Probability">How likely the others take it to be.</param>
/// <param name="Agent">The agent's adversary, budget and costs if it is of this type.</param>
public sealed record AgentType(string Name, double Probability, Agent Agent);
