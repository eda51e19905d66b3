namespace Dspi.Core.Games;

/// <summary>Goods that an adversary must move at the least cost. It has the network to itself.</summary>
/// <param name="Supplies">By the name of a node, the most that may leave there; or if negative, a demand.</param>
/// <param name="Weight">How much its cost counts.</param>
/// <param name="GiveUp">The price of each unit of demand that is left unmet, in place of its agent's.</param>
public sealed record Shipment(IReadOnlyDictionary<string, double> Supplies, double Weight = 1, double? GiveUp = null)
{
    /// <summary>Makes the error for a fault of it, placed where the user wrote it.</summary>
    internal Func<string, InputException>? Refusal { get; init; }
}
