using System.Text.Json.Serialization;

namespace Dspi.Core.Games;

/// <summary>
/// An adversary who takes a shortest path from any of its sources to any of its targets. The agent's value is that
/// length, up to the one at which the adversary gives up.
/// </summary>
/// <param name="Sources">The nodes where it may start.</param>
/// <param name="Targets">The nodes where it may end.</param>
/// <param name="GiveUp">The length at which it stays at home; infinite if there is none.</param>
internal sealed record PathAdversary(
    ImmutableArray<int> Sources, ImmutableArray<int> Targets, double GiveUp = double.PositiveInfinity) : Adversary
{
    /// <summary>Whether it has one source and one target, and never gives up.</summary>
    [JsonIgnore]
    public bool IsPlain => Sources.Length == 1 && Targets.Length == 1 && double.IsInfinity(GiveUp);

    public static PathAdversary Of(Agent agent) => (PathAdversary)agent.Adversary!;

    public override AdversaryKind Kind() => AdversaryKind.ShortestPath;

    public override int Count() => 1;

    public override (ImmutableArray<int> Sources, ImmutableArray<int> Targets) Terminals() => (Sources, Targets);

    public override string? FaultOn(Network network) => Sources.IsDefault || Targets.IsDefault
        ? "it needs a source and a target"
        : TripFaults.First(
            new(AdversaryKind.ShortestPath, [Sources, Targets], [new(0, 1, 1, GiveUp, false)], []), network,
            out _)?.Fault;

    public bool Equals(PathAdversary? other) => other is not null && GiveUp == other.GiveUp
        && Sources.AsSpan().SequenceEqual(other.Sources.AsSpan())
        && Targets.AsSpan().SequenceEqual(other.Targets.AsSpan());

    public override int GetHashCode() => Sources.Concat(Targets).Aggregate(GiveUp.GetHashCode(), HashCode.Combine);
}
