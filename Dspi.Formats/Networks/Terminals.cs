namespace Dspi.Formats.Networks;

/// <summary>The source and the target, or the supplies, that a network file names, for agents that give none.</summary>
internal readonly record struct Terminals(
    string? Source, string? Target, IReadOnlyList<(string Node, double Amount)>? Supplies = null);
