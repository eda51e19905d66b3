using Dspi.Core.Games;

namespace Dspi.Core.Runs;

/// <summary>One agent's part of a result. For a private agent the numbers and the path are null.</summary>
public sealed record AgentResult
{
    /// <summary>The agent's name, or the type's.</summary>
    public required string Name { get; init; }

    /// <summary>What it buys; empty when it plays a <see cref="Mix"/>, or has <see cref="Types"/>.</summary>
    public required Move Move { get; init; }

    /// <summary>Its mixed strategy, in a mixed profile.</summary>
    public IReadOnlyList<MixEntry>? Mix { get; init; }

    /// <summary>Its value when nobody acts.</summary>
    public double? Baseline { get; init; }

    /// <summary>
    /// Its value under the profile, such as its adversary's shortest path; the expected one under uncertainty.
    /// </summary>
    public double? Value { get; init; }

    /// <summary>A checked upper bound on the value that it could reach alone; null in a plan.</summary>
    public double? BestResponse { get; init; }

    /// <summary>What its move costs it.</summary>
    public double? Spent { get; init; }

    /// <summary>
    /// The arcs of its adversary's shortest path under the profile; none if it gives up, and null if it has several.
    /// </summary>
    public IReadOnlyList<int>? Path { get; init; }

    /// <summary>
    /// With trips, scenarios or types, in place of a path: the expected weight of the trips that cross each arc, or the
    /// flow there.
    /// </summary>
    public IReadOnlyList<ArcAmount>? Use { get; init; }

    /// <summary>Beside <see cref="Use"/>, the expected weight of the trips that stay at home.</summary>
    public double? GivenUp { get; init; }

    /// <summary>Against a maximum flow, that flow when nobody acts, weighted and expected as the value is.</summary>
    public double? FlowBefore { get; init; }

    /// <summary>The same under the profile.</summary>
    public double? FlowAfter { get; init; }

    /// <summary>
    /// Against a maximum flow, the arcs of a minimum cut under the profile; with several flows, of any.
    /// </summary>
    public IReadOnlyList<int>? Cut { get; init; }

    /// <summary>
    /// Against a minimum-cost flow, the demand that is left unmet, weighted and expected as the value is.
    /// </summary>
    public double? Unmet { get; init; }

    /// <summary>A result for each of its types, if it has any. Its own numbers are then their means.</summary>
    public IReadOnlyList<AgentResult>? Types { get; init; }

    /// <summary>In the result of a type, how likely that is.</summary>
    public double? Probability { get; init; }

    /// <summary>The results of those who move: its types, or else itself.</summary>
    internal IReadOnlyList<AgentResult> Players() => Types ?? [this];

    /// <summary>Whether its adversary stays at home, so that the value is <see cref="Agent.GiveUpLength"/>.</summary>
    public bool GivesUp { get; init; }

    /// <summary>Whether it does so because no path is left at all.</summary>
    public bool IsCutOff { get; init; }

    /// <summary>
    /// Whether the certificate shows its move to be affordable and good enough; null in a plan, and where a limit left
    /// that open.
    /// </summary>
    public bool? Content { get; init; }
}
