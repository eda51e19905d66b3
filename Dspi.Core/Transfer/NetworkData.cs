using System.Text.Json.Serialization;
using Dspi.Core.Games;

namespace Dspi.Core.Transfer;

/// <summary>
/// A network as it is stored and sent. Stored hashes cover this shape, so a new member must be left out when unused.
/// </summary>
internal sealed record NetworkData(
    ImmutableArray<string> Nodes,
    ImmutableArray<int> Tails,
    ImmutableArray<int> Heads,
    ImmutableArray<double> Lengths,
    ImmutableArray<double> Extensions,
    ImmutableArray<string?> Ids,
    ImmutableArray<Position?> Positions)
{
    /// <summary>Null if they are plain arcs.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SiteData? Sites { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CoordinateSystem? Crs { get; init; }

    /// <summary>By arc, the chances of evasion without and with a sensor; null if there are none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public EvasionData? Evasions { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? Capacities { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ScenarioData>? Scenarios { get; init; }

    public static NetworkData Of(Network network)
    {
        var sites = network.Sites;
        var extensions = sites.IsPlain ? network.Extensions : [.. new double[network.ArcCount]];
        return new(
            network.NodeNames, network.Tails, network.Heads, network.Lengths, extensions, network.CustomArcIds,
            network.Positions)
        {
            Sites = sites.IsPlain ? null : new SiteData(sites.Kind, sites.Extensions, sites.Caps),
            Crs = network.Crs,
            Evasions = EvasionData.Of(network),
            Capacities = network.Capacities.IsEmpty ? null : [.. network.Capacities],
            Scenarios = network.Scenarios.IsEmpty ? null : [.. network.Scenarios.Select(ScenarioData.Of)],
        };
    }

    /// <summary>The network, held to the same limits as one that is read from a file.</summary>
    public Network ToNetwork()
    {
        if (Fault() is { } fault)
            throw new InputException("network", fault);
        var network = new Network(Nodes, Tails, Heads, Lengths, Extensions, Ids, Positions).WithCrs(Crs);
        if (Sites is not null)
            network = Sites.ApplyTo(network.WithSites(Sites.Kind));
        network = Evasions?.ApplyTo(network) ?? network;
        network = Capacities is { } capacities ? network.WithCapacities(capacities) : network;
        return Scenarios is null ? network : network.WithScenarios(Scenarios.Select(one => one.ToScenario(network)));
    }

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

/// <summary>Which arcs make a road follows from the network, so only the numbers are kept.</summary>
internal sealed record SiteData(SiteKind Kind, ImmutableArray<double> Extensions, ImmutableArray<double> Caps)
{
    public Network ApplyTo(Network network) => network.WithExtensions(Extensions)
        .WithCaps(Caps.IsDefaultOrEmpty ? Enumerable.Repeat(double.PositiveInfinity, network.Sites.Count) : Caps);
}

internal sealed record EvasionData(ImmutableArray<double> Bare, ImmutableArray<double> Interdicted)
{
    public static EvasionData? Of(Network network) =>
        network.Evasions.IsEmpty ? null : new(network.Evasions, network.EvasionsInterdicted);

    public Network ApplyTo(Network network) => network.WithEvasions(Bare, Interdicted);
}

/// <summary>A scenario's numbers, without the arcs that it shares with its network.</summary>
internal sealed record ScenarioData(
    string Name, double Probability, ImmutableArray<double> Lengths, SiteData Sites, EvasionData? Evasions,
    ImmutableArray<double> Capacities)
{
    public static ScenarioData Of(Scenario scenario)
    {
        var (network, sites) = (scenario.Network, scenario.Network.Sites);
        return new(
            scenario.Name, scenario.Probability, network.Lengths,
            new SiteData(sites.Kind, sites.Extensions, sites.Caps),
            EvasionData.Of(network), network.Capacities);
    }

    public Scenario ToScenario(Network network)
    {
        network = Sites.ApplyTo(network.WithLengths(Lengths));
        network = Capacities.IsDefaultOrEmpty ? network : network.WithCapacities(Capacities);
        return new Scenario(Name, Probability, Evasions?.ApplyTo(network) ?? network);
    }
}
