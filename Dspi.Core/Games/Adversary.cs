using System.Text.Json.Serialization;

namespace Dspi.Core.Games;

/// <summary>Whom an agent works against, as plain data that can be sent to a silo.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(PathAdversary), "shortest-path")]
[JsonDerivedType(typeof(TripsAdversary), "trips")]
[JsonDerivedType(typeof(ShipmentsAdversary), "shipments")]
internal abstract record Adversary
{
    public abstract AdversaryKind Kind();

    /// <summary>The number of its trips.</summary>
    public abstract int Count();

    /// <summary>The nodes where any of them may start, and those where any may end.</summary>
    public abstract (ImmutableArray<int> Sources, ImmutableArray<int> Targets) Terminals();

    /// <summary>Why it cannot act on this network, or null if it can.</summary>
    public abstract string? FaultOn(Network network);
}
