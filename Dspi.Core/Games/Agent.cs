using System.Runtime.InteropServices;

namespace Dspi.Core.Games;

/// <summary>An interdictor: it spends a budget to obstruct its adversary.</summary>
public sealed class Agent
{
    /// <summary>Describes an agent on a network.</summary>
    /// <param name="network">The network of the game that the agent will join.</param>
    /// <param name="name">A name that no other agent of the game has.</param>
    /// <param name="source">The name of the node where its adversary starts.</param>
    /// <param name="target">The name of the node where its adversary ends.</param>
    /// <param name="budget">What it may spend.</param>
    /// <param name="costs">Its cost by site, infinite where it may not act; by default 1 everywhere.</param>
    /// <exception cref="InputException">A node is unknown or out of reach, or a number is out of range.</exception>
    public Agent(
        Network network, string name, string source, string target, double budget,
        ImmutableArray<double>? costs = null)
        : this(network, name, [source], [target], budget, costs, null)
    {
    }

    /// <inheritdoc cref="Between"/>
    internal Agent(
        Network network, string name, IEnumerable<string> sources, IEnumerable<string> targets, double budget,
        ImmutableArray<double>? costs, GiveUp? giveUp)
        : this(network, name, budget, costs, AdversaryBetween(network, name, [.. sources], [.. targets], giveUp))
    {
    }

    /// <summary>Takes an adversary that is known to fit the network.</summary>
    internal Agent(
        Network network, string name, double budget, ImmutableArray<double>? costs,
        (Adversary Adversary, bool GivesUpByDefault) checkedAdversary)
        : this(
            name, checkedAdversary.Adversary, Math.Abs(budget),
            costs ?? [.. Enumerable.Repeat(1.0, network.Sites.Count)])
    {
        if ((Limits.FaultOfAmount("budget", budget) ?? FaultOfCosts(network.Sites)) is { } fault)
            throw new InputException(PlaceOf(name), fault);

        (ValidatedOn, GivesUpByDefault) = (network, checkedAdversary.GivesUpByDefault);
    }

    /// <summary>Takes unchecked data, which the <see cref="Game"/> that it joins validates.</summary>
    internal Agent(string name, Adversary? adversary, double budget, ImmutableArray<double> costs)
    {
        Name = name;
        Adversary = adversary;
        (Sources, Targets) = adversary?.Terminals() ?? ([], []);
        (Source, Target) = (Sources is [var source, ..] ? source : -1, Targets is [var target, ..] ? target : -1);
        Budget = budget;
        Costs = costs;
    }

    /// <summary>The agent's name, unique in its game.</summary>
    public string Name { get; }

    /// <summary>The node where its adversary starts, or the first of them; -1 if the agent is private.</summary>
    public int Source { get; }

    /// <summary>The node where its adversary ends, or the first of them; -1 if the agent is private.</summary>
    public int Target { get; }

    /// <summary>The nodes where its adversary may start, on any of its trips; empty if the agent is private.</summary>
    public ImmutableArray<int> Sources { get; }

    /// <summary>The nodes where its adversary may end, on any of its trips; empty if the agent is private.</summary>
    public ImmutableArray<int> Targets { get; }

    /// <summary>The number of its trips; 0 if the agent is private.</summary>
    public int TripCount => Adversary?.Count() ?? 0;

    /// <summary>
    /// What it may be, as far as the others know; empty if they know it. With types, its other members are those of
    /// the first.
    /// </summary>
    public ImmutableArray<AgentType> Types { get; internal init; } = [];

    /// <summary>
    /// The length at which its adversary stays at home; null if there is none, or it depends on the trip or the
    /// scenario.
    /// </summary>
    public double? GiveUpLength =>
        Adversary is PathAdversary { GiveUp: < double.PositiveInfinity } path ? path.GiveUp : null;

    /// <summary>What it may spend; 0 if the agent is private.</summary>
    public double Budget { get; }

    /// <summary>Its cost by site, infinite where it may not act; empty if the agent is private.</summary>
    public ImmutableArray<double> Costs { get; }

    /// <summary>Whether only the name is known here, and the rest stays in the agent's own silo.</summary>
    public bool IsPrivate => Adversary is null;

    /// <summary>Whom it works against; null if the agent is private.</summary>
    internal Adversary? Adversary { get; }

    /// <summary>The network that the agent is known to fit, which saves a game a second check.</summary>
    internal Network? ValidatedOn { get; private init; }

    /// <summary>Whether its length for giving up is the usual one for closures, which the output must say.</summary>
    internal bool GivesUpByDefault { get; private init; }

    /// <summary>Whether it was given a list of trips, so that a result has their use of the arcs.</summary>
    internal bool HasTrips { get; init; }

    /// <summary>The players that it stands for: one for each type, or else itself.</summary>
    internal IEnumerable<Agent> Players => Types.IsEmpty ? [this] : Types.Select(type => type.Agent);

    /// <summary>Its ends that were given by coordinates, for the output to name.</summary>
    internal ImmutableArray<PlacedEnd> Places { get; private set; } = [];

    /// <summary>Describes an agent whose adversary has a choice of ends, or may give up.</summary>
    /// <param name="network">The network of the game that the agent will join.</param>
    /// <param name="name">A name that no other agent of the game has.</param>
    /// <param name="sources">The names of the nodes where its adversary may start.</param>
    /// <param name="targets">The names of those where it may end. None may be a source.</param>
    /// <param name="budget">What it may spend.</param>
    /// <param name="costs">Its cost by site, infinite where it may not act; by default 1 everywhere.</param>
    /// <param name="giveUp">
    /// When its adversary stays at home. By default never, or with closures at ten times its untouched path.
    /// </param>
    /// <exception cref="InputException">A node is unknown or out of reach, or a number is out of range.</exception>
    public static Agent Between(
        Network network, string name, IEnumerable<string> sources, IEnumerable<string> targets, double budget,
        ImmutableArray<double>? costs = null, GiveUp? giveUp = null) =>
        new(network, name, sources, targets, budget, costs, giveUp);

    /// <summary>Describes an agent whose value is a weighted sum of the lengths of trips.</summary>
    /// <param name="network">The network of the game that the agent will join.</param>
    /// <param name="name">A name that no other agent of the game has.</param>
    /// <param name="trips">The trips. Those of weight 0, and those from a node to itself, are dropped.</param>
    /// <param name="budget">What it may spend.</param>
    /// <param name="costs">Its cost by site, infinite where it may not act; by default 1 everywhere.</param>
    /// <param name="giveUp">When a trip with no rule of its own stays at home, as in <see cref="Between"/>.</param>
    /// <exception cref="InputException">A node is unknown or out of reach, or a number is out of range.</exception>
    public static Agent WithTrips(
        Network network, string name, IEnumerable<Trip> trips, double budget, ImmutableArray<double>? costs = null,
        GiveUp? giveUp = null) =>
        Listed(
            network, name, budget, costs,
            TripList.Read(network, name, trips, AdversaryKind.ShortestPath, giveUp, out bool usual), usual);

    /// <summary>
    /// Describes an agent who places sensors. Its value is the weighted sum of its chances of a catch.
    /// </summary>
    /// <param name="network">The network of the game that the agent will join, with its chances of evasion.</param>
    /// <param name="name">A name that no other agent of the game has.</param>
    /// <param name="trips">The evaders' trips.</param>
    /// <param name="budget">What it may spend.</param>
    /// <param name="costs">
    /// Its cost of a sensor by site, infinite where it may not act; by default 1 everywhere.
    /// </param>
    /// <exception cref="InputException">A node is unknown or out of reach, or a number is out of range.</exception>
    public static Agent AgainstEvaders(
        Network network, string name, IEnumerable<Trip> trips, double budget, ImmutableArray<double>? costs = null) =>
        Listed(network, name, budget, costs, TripList.Read(network, name, trips, AdversaryKind.Evader, null, out _));

    /// <summary>
    /// Describes an agent who removes capacity. Its value is the weighted sum of the flows that are stopped.
    /// </summary>
    /// <param name="network">The network of the game that the agent will join, with its capacities.</param>
    /// <param name="name">A name that no other agent of the game has.</param>
    /// <param name="trips">Where each flow starts and ends. Each has the network to itself.</param>
    /// <param name="budget">What it may spend.</param>
    /// <param name="costs">Its cost by site, of a removal or of a unit of capacity; by default 1 everywhere.</param>
    /// <exception cref="InputException">A node is unknown or out of reach, or a flow is infinite.</exception>
    public static Agent AgainstMaxFlow(
        Network network, string name, IEnumerable<Trip> trips, double budget, ImmutableArray<double>? costs = null) =>
        Listed(network, name, budget, costs, TripList.Read(network, name, trips, AdversaryKind.MaxFlow, null, out _));

    /// <summary>Describes an agent whose value is the weighted sum of the least costs of some shipments.</summary>
    /// <param name="network">
    /// The network of the game that the agent will join. A length is the cost of one unit.
    /// </param>
    /// <param name="name">A name that no other agent of the game has.</param>
    /// <param name="shipments">The shipments.</param>
    /// <param name="budget">What it may spend.</param>
    /// <param name="costs">Its cost by site, infinite where it may not act; by default 1 everywhere.</param>
    /// <param name="giveUp">The price of each unit of demand left unmet. Without one, all must be met.</param>
    /// <exception cref="InputException">A node is unknown, or a demand cannot be met.</exception>
    public static Agent AgainstMinCostFlow(
        Network network, string name, IEnumerable<Shipment> shipments, double budget,
        ImmutableArray<double>? costs = null,
        double? giveUp = null) =>
        Listed(network, name, budget, costs, ShipmentsAdversary.Read(network, name, shipments, giveUp));

    /// <summary>Describes an agent of whom the others know only what it may be.</summary>
    /// <param name="name">A name that no other agent of the game has.</param>
    /// <param name="types">Its types, whose probabilities add up to 1.</param>
    /// <exception cref="InputException">The probabilities do not add up, or a name repeats.</exception>
    public static Agent WithTypes(string name, IEnumerable<AgentType> types)
    {
        ImmutableArray<AgentType> all = [.. types];
        string place = $"{PlaceOf(name)}, types";
        Lottery.Check(place, "type", [.. all.Select(type => (type.Name, type.Probability))], Limits.TypeCombinations);
        if (all.FirstOrDefault(type => type.Agent.IsPrivate || !type.Agent.Types.IsEmpty) is { } nested)
            throw new InputException(place, $"\"{nested.Name}\" can neither be private nor have types of its own");

        var first = all[0].Agent;
        return new Agent(name, first.Adversary, first.Budget, first.Costs)
        {
            Types = all,
            GivesUpByDefault = all.Any(type => type.Agent.GivesUpByDefault),
            Places = [.. all.SelectMany(type => type.Agent.Places).Distinct()],
        };
    }

    internal static Agent Private(string name) => new(name, null, 0, []);

    /// <summary>The same agent with other means, unchecked.</summary>
    internal Agent With(double budget, ImmutableArray<double> costs) =>
        new(Name, Adversary, budget, costs) { HasTrips = HasTrips };

    /// <summary>The same agent after a change to it, or to each of its types.</summary>
    internal Agent Changed(Func<Agent, Agent> change) =>
        Types.IsEmpty ? change(this) : WithTypes(Name, Types.Select(type => type with { Agent = change(type.Agent) }));

    /// <summary>The same agent, with the ends that were given by coordinates.</summary>
    internal Agent PlacedAt(IEnumerable<PlacedEnd> places)
    {
        var copy = (Agent)MemberwiseClone();
        copy.Places = [.. places.Distinct()];
        return copy;
    }

    internal static string PlaceOf(string name) => $"agent \"{name}\"";

    /// <summary>Why the agent cannot play on this network, or null if it can.</summary>
    internal string? FaultOn(Network network) =>
        FaultOfCosts(network.Sites) ?? Adversary?.FaultOn(network) ?? Limits.FaultOfAmount("budget", Budget);

    private static Agent Listed(
        Network network, string name, double budget, ImmutableArray<double>? costs, Adversary adversary,
        bool givesUpByDefault = false) =>
        new(network, name, budget, costs, (adversary, givesUpByDefault)) { HasTrips = true };

    private string? FaultOfCosts(Sites sites)
    {
        if (Costs.Length != sites.Count)
            return $"it has {Costs.Length} costs for {sites.Count} {sites.Noun}s";

        // Costs are mostly alike, and one look does for a run of them.
        var bits = MemoryMarshal.Cast<double, long>(Costs.AsSpan());
        for (int site = 0, run = 0; run >= 0 && site < bits.Length; site += run)
        {
            run = bits[site..].IndexOfAnyExcept(bits[site]);
            if (Limits.FaultOfCost(Costs[site]) is { } fault)
                return $"on {sites.PlaceOf(site)} {fault}";
        }

        return null;
    }

    private static (Adversary, bool) AdversaryBetween(
        Network network, string name, string[] sources, string[] targets, GiveUp? giveUp)
    {
        // In a list such a trip is dropped. Alone it is a mistake.
        if (sources is [var only] && targets.SequenceEqual(sources) && network.FindNode(only) is not null)
            throw new InputException(PlaceOf(name), $"its source and its target are both \"{only}\"");

        var trip = new Trip(sources, targets) { Refusal = cause => new(PlaceOf(name), cause) };
        return (TripList.Read(network, name, [trip], AdversaryKind.ShortestPath, giveUp, out bool usual), usual);
    }
}
