namespace Dspi.Core.Games;

/// <summary>One of the journeys that an agent works against. Its value counts with a weight.</summary>
/// <param name="Sources">The names of the nodes where it may start.</param>
/// <param name="Targets">The names of those where it may end.</param>
/// <param name="Weight">How much it counts, such as its demand or its probability.</param>
/// <param name="GiveUp">When it stays at home, in place of its agent's rule.</param>
public sealed record Trip(
    IReadOnlyList<string> Sources, IReadOnlyList<string> Targets, double Weight = 1, GiveUp? GiveUp = null)
{
    /// <summary>A trip from one node to another.</summary>
    public Trip(string source, string target)
        : this(source, target, 1)
    {
    }

    /// <summary>A trip from one node to another, with a weight.</summary>
    public Trip(string source, string target, double weight)
        : this([source], [target], weight)
    {
    }

    /// <summary>Makes the error for a fault of it, placed where the user wrote it.</summary>
    internal Func<string, InputException>? Refusal { get; init; }
}
