using System.Text.Json.Serialization;
using Dspi.Core.Games;

namespace Dspi.Core.Studies;

/// <summary>
/// What the <c>network</c> generator places agents on, or the game of <c>game</c>. Stored hashes cover this shape.
/// </summary>
/// <param name="Network">The arcs.</param>
/// <param name="Costs">Every agent's cost by site.</param>
/// <param name="Demands">The pairs to draw from; empty if any two nodes will do.</param>
internal sealed record StudyNetwork(Network Network, ImmutableArray<double> Costs, ImmutableArray<Demand> Demands)
{
    /// <summary>The agents of a game; null for a bare network.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<StoredAgent>? Agents { get; init; }
}

/// <summary>An agent or one of its types, as a study stores it.</summary>
internal sealed record StoredAgent(
    string Name, double Probability, Adversary Adversary, bool HasTrips, double Budget, ImmutableArray<double> Costs,
    IReadOnlyList<StoredAgent> Types)
{
    public static StoredAgent Of(Agent agent) => new(
        agent.Name, 1, agent.Adversary!, agent.HasTrips, agent.Budget, agent.Costs,
        [.. agent.Types.Select(type => Of(type.Agent) with { Name = type.Name, Probability = type.Probability })]);

    public Agent ToAgent() => Types.Count == 0
        ? new(Name, Adversary, Budget, Costs) { HasTrips = HasTrips }
        : Agent.WithTypes(
            Name,
            Types.Select(type => new AgentType(type.Name, type.Probability, (type with { Name = Name }).ToAgent())));
}

/// <summary>A source and a target, with the total flow of this pair and all before it.</summary>
internal readonly record struct Demand(int Source, int Target, double FlowSoFar);
