using Dspi.Core.Games;

namespace Dspi.Core.Transfer;

/// <summary>A network as it is stored and sent. Stored hashes cover this shape, so it must never change.</summary>
internal sealed record NetworkData(
    ImmutableArray<string> Nodes,
    ImmutableArray<int> Tails,
    ImmutableArray<int> Heads,
    ImmutableArray<double> Lengths,
    ImmutableArray<double> Extensions,
    ImmutableArray<string?> Ids,
    ImmutableArray<Position?> Positions)
{
    public static NetworkData Of(Network network) => new(
        network.NodeNames, network.Tails, network.Heads, network.Lengths, network.Extensions, network.CustomArcIds,
        network.Positions);

    /// <summary>The network, held to the same limits as one that is read from a file.</summary>
    public Network ToNetwork() => Fault() is { } fault
        ? throw new InputException("network", fault)
        : new Network(Nodes, Tails, Heads, Lengths, Extensions, Ids, Positions);

    private string? Fault()
    {
        if (Nodes.IsDefaultOrEmpty || Tails.IsDefaultOrEmpty)
            return "it has no arc";
        int arcs = Tails.Length;
        Limits.CheckSize(Nodes.Length, arcs, 0);
        bool fits = Has(Heads, arcs) && Has(Lengths, arcs) && Has(Extensions, arcs)
            && (Has(Ids, 0) || Has(Ids, arcs)) && (Has(Positions, 0) || Has(Positions, Nodes.Length));
        if (!fits || Tails.Concat(Heads).Any(node => (uint)node >= Nodes.Length))
            return "its lists of nodes and arcs do not fit each other";
        return Lengths.Select(length => Limits.FaultOfAmount("length", length))
            .Concat(Extensions.Select(extension => Limits.FaultOfAmount("extension", extension)))
            .FirstOrDefault(fault => fault is not null);
    }

    private static bool Has<T>(ImmutableArray<T> items, int count) => !items.IsDefault && items.Length == count;
}
