namespace Dspi.Core.Games;

/// <summary>
/// One way that a network's numbers may turn out. Agents buy before it is known, and adversaries move after.
/// </summary>
/// <param name="Name">A name that no other scenario has.</param>
/// <param name="Probability">How likely it is.</param>
/// <param name="Network">The same arcs and sites, with the numbers that they have in it.</param>
public sealed record Scenario(string Name, double Probability, Network Network)
{
    internal static string PlaceOf(string name) => $"scenario \"{name}\"";
}
