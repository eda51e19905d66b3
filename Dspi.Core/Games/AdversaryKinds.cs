namespace Dspi.Core.Games;

/// <summary>What each kind of adversary needs of a network.</summary>
internal static class AdversaryKinds
{
    /// <summary>Whether it goes by length, so that a purchase lengthens, and it can give up.</summary>
    public static bool GoesByLength(this AdversaryKind kind) =>
        kind is AdversaryKind.ShortestPath or AdversaryKind.MinCostFlow;

    /// <summary>Whether it moves goods, so that capacities bind it.</summary>
    public static bool IsFlow(this AdversaryKind kind) => kind is AdversaryKind.MaxFlow or AdversaryKind.MinCostFlow;

    /// <summary>What a message calls one that does not go by length.</summary>
    public static string Noun(this AdversaryKind kind) => kind == AdversaryKind.Evader ? "an evader" : "a maximum flow";

    /// <summary>Why it cannot act on this network, or null if it can.</summary>
    public static string? FaultOn(this AdversaryKind kind, Network network)
    {
        var scenarios = network.Possible.Select(scenario => scenario.Network);
        return kind.GoesByLength() ? null
            : kind == AdversaryKind.Evader && scenarios.Any(one => one.Evasions.IsEmpty)
                ? "an evader needs the chances of evasion on each arc"
            : kind == AdversaryKind.MaxFlow && scenarios.Any(one => one.Capacities.IsEmpty)
                ? "a maximum flow needs the capacity of each arc"
            : kind.FaultOfSites(network.Sites.Kind, scenarios.Any(one => !one.Sites.Caps.IsEmpty));
    }

    public static string? FaultOfSites(this AdversaryKind kind, SiteKind sites, bool hasCaps) =>
        kind == AdversaryKind.Evader && sites == SiteKind.Junctions
            ? "an evader is not offered on junctions; use arcs or roads as the sites"
        : hasCaps && !kind.GoesByLength()
            ? $"a cap limits added length, which means nothing to {kind.Noun()}; leave the cap out"
        : null;
}
