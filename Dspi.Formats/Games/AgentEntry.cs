using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Json;
using Dspi.Formats.Networks;
using Dspi.Formats.Text;

namespace Dspi.Formats.Games;

/// <summary>
/// An agent as a file or an option describes it, before it meets a network. No source or target stands for the network
/// file's.
/// </summary>
internal sealed record AgentEntry(
    string Name, IReadOnlyList<EndEntry> Sources, IReadOnlyList<EndEntry> Targets, double Budget)
{
    public static readonly string[] Keys =
        ["name", "source", "target", "budget", "cost", "giveUp", "trips", "supplies"];

    /// <summary>A place that is this many metres from its node may be mistyped, or off the map.</summary>
    private const double FarOff = 1_000;

    private const int MostWarnings = 10;

    /// <summary>Its own cost, in place of the network's.</summary>
    public ColumnOrNumber? Cost { get; init; }

    /// <summary>Its own cost by site id. It may not act on other sites.</summary>
    public IReadOnlyList<(string Site, double Cost)>? CostBySite { get; init; }

    public GiveUp? GiveUp { get; init; }

    /// <summary>Its trips, in place of a source and a target.</summary>
    public IReadOnlyList<TripLine>? Trips { get; init; }

    /// <param name="fields">The agent's keys.</param>
    /// <param name="terminals">The network file's source and target, which the agent may then leave out.</param>
    /// <param name="files">Reads its trips.</param>
    /// <param name="type">The keys of one of its types, which override its own.</param>
    public static AgentEntry Read(JsonFields fields, Terminals terminals, TripFiles files, JsonFields? type = null)
    {
        foreach (var keys in new[] { fields, type }.OfType<JsonFields>())
        {
            if (keys["trips"] is not null)
                keys.Forbid("cannot stand beside \"trips\"; give one or the other", "source", "target", "supplies");
            if (keys["supplies"] is not null)
                keys.Forbid("cannot stand beside \"supplies\"; give one or the other", "source", "target");
        }

        string name = fields.Required("name").Name();
        var aims = (type?["source"] ?? type?["target"] ?? type?["trips"] ?? type?["supplies"]) is null ? fields : type!;
        var trips = aims["trips"] is { } listed ? files.Read(listed, name)
            : aims["supplies"] is { } supplies ? files.ReadSupplies(supplies, name)
            : null;
        var entry = new AgentEntry(
            name, Ends("source", terminals.Source), Ends("target", terminals.Target),
            From("budget").Required("budget").Number())
        {
            GiveUp = GiveUpIn(From("giveUp")),
            Trips = trips,
        };
        return From("cost")["cost"] is { IsObject: true } map
            ? entry with { CostBySite = [.. map.Members().Select(cost => (cost.Key, NetworkJson.Cost(cost.Value)))] }
            : entry with { Cost = ColumnOrNumber.From(From("cost")["cost"]) };

        JsonFields From(string key) =>
            type is not null && (type[key] is not null || fields[key] is null) ? type : fields;

        List<EndEntry> Ends(string key, string? fallback) =>
            trips is null && (fallback is null && terminals.Supplies is null
                ? From(key).Required(key)
                : From(key)[key]) is { } given ? EndEntry.ListFrom(given) : [];
    }

    public static GiveUp? GiveUpIn(JsonFields fields) => fields["giveUp"] is not { } giveUp
        ? null
        : ParseGiveUp(giveUp.Text()) ?? throw giveUp.Expected("a length, or a multiple such as \"3x\"");

    /// <summary>Reads a length, or a multiple such as <c>3x</c>; null for anything else.</summary>
    public static GiveUp? ParseGiveUp(string text) => text.Trim() is [.. var factor, 'x' or 'X' or '×']
        ? Numbers.Parse(factor) is { } multiple ? GiveUp.Times(multiple) : null
        : Numbers.Parse(text) is { } length ? GiveUp.At(length) : null;

    /// <summary>The site that an agent or a scenario names by id.</summary>
    public static int SiteNamed(Network network, string id, string place)
    {
        var sites = network.Sites;
        if ((sites.Find(id) ?? FindJunction()) is { } site)
            return site;
        string hint = sites.Kind == SiteKind.Roads && network.FindArc(id) is { } arc
            ? $"; that arc is part of the {sites.PlaceOf(sites.OfArc(arc))}"
            : Spelling.DidYouMean(id, Enumerable.Range(0, sites.Count).Select(sites.Id));
        throw new InputException(place, $"the network has no {sites.Noun} {Words.Quote(id)}{hint}");

        int? FindJunction() =>
            sites.Kind == SiteKind.Junctions ? sites.Find(new NodeLookup(network.NodeNames).Resolve(id)) : null;
    }

    public Agent On(LoadedNetwork loaded)
    {
        var costs = Cost is { } own ? loaded.CostsFrom(own)
            : CostBySite is null ? loaded.CostsOf(Name)
            : loaded.CostsBy(MappedCosts(loaded.Network));
        var agent = WithTerminals(loaded.Terminals)
            .On(loaded.Network, loaded.Options.Adversary, costs, loaded.NodeNamed);
        var doubtful = agent.Places.Where(place => place.Node is { Unit: "m", Distance: > FarOff }).Take(MostWarnings);
        foreach (var (role, at, _, node) in doubtful)
        {
            loaded.File.Warn(
                $"{Agent.PlaceOf(Name)}: its {role} at {at.X}, {at.Y} is {node.Distance / 1000:N1} km from the nearest "
                + $"node, {Words.Quote(node.Name)}; is it off the map, or are its coordinates swapped?");
        }

        return agent;
    }

    /// <param name="network">The game's network.</param>
    /// <param name="kind">The game's kind of adversary.</param>
    /// <param name="costs">The agent's costs there.</param>
    /// <param name="nodeNamed">The network's name for a node that the user may know by another.</param>
    public Agent On(Network network, AdversaryKind kind, ImmutableArray<double> costs, Func<string, string> nodeNamed)
    {
        if (kind == AdversaryKind.MinCostFlow)
        {
            return Agent.AgainstMinCostFlow(
                network, Name, Lines().Select(line => line.AsShipment(nodeNamed)), Budget, costs,
                TripLine.PriceOf(GiveUp, Refuse));
        }

        var places = new List<PlacedEnd>();
        var trips = TripsOn(network, nodeNamed, places);
        if (!kind.GoesByLength() && GiveUp is not null)
            throw Refuse($"{kind.Noun()} does not give up; leave the giveUp out");
        if (Trips is null && trips[0] is { Sources: [var source], Targets: [var target] } && source == target
            && network.FindNode(source) is not null)
        {
            throw new InputException(Agent.PlaceOf(Name), $"its source and its target are both \"{source}\"");
        }

        var agent = kind == AdversaryKind.Evader ? Agent.AgainstEvaders(network, Name, trips, Budget, costs)
            : kind == AdversaryKind.MaxFlow ? Agent.AgainstMaxFlow(network, Name, trips, Budget, costs)
            : Trips is null ? Agent.Between(network, Name, trips[0].Sources, trips[0].Targets, Budget, costs, GiveUp)
            : Agent.WithTrips(network, Name, trips, Budget, costs, GiveUp);
        return places.Count > 0 ? agent.PlacedAt(places) : agent;
    }

    /// <summary>The same agent with every end by the name of its node, so that it needs no coordinates.</summary>
    public AgentEntry NamedOn(LoadedNetwork loaded)
    {
        if (loaded.Options.Adversary == AdversaryKind.MinCostFlow)
        {
            return this with
            {
                Trips = [.. WithTerminals(loaded.Terminals).Lines().Select(line =>
                    line with { Supplies =
                        [.. line.AsShipment(loaded.NodeNamed).Supplies.Select(at => (at.Key, at.Value))] })],
            };
        }

        var trips = WithTerminals(loaded.Terminals).TripsOn(loaded.Network, loaded.NodeNamed, []);
        return Trips is null
            ? this with { Sources = Named(trips[0].Sources), Targets = Named(trips[0].Targets) }
            : this with
            {
                Trips = [.. Trips.Zip(
                    trips, (line, trip) => line with { Sources = Named(trip.Sources), Targets = Named(trip.Targets) })],
            };

        static EndEntry[] Named(IEnumerable<string> nodes) => [.. nodes.Select(node => new EndEntry(node))];
    }

    public Func<int, double> MappedCosts(Network network)
    {
        var costs = new Dictionary<int, double>();
        foreach (var (id, cost) in CostBySite!)
        {
            if (!costs.TryAdd(SiteNamed(network, id, Agent.PlaceOf(Name)), cost))
                throw new InputException(Agent.PlaceOf(Name), $"it has two costs for {Words.Quote(id)}; keep one");
        }

        return site => costs.GetValueOrDefault(site, double.PositiveInfinity);
    }

    private InputException Refuse(string cause) => new(Agent.PlaceOf(Name), cause);

    private IReadOnlyList<TripLine> Lines() => Trips is not null && Targets.Count > 0
        ? throw Refuse("it has a target beside its trips; give it a source too, or neither")
        : Trips ?? [new TripLine(Sources, Targets, 1, null, Refuse)];

    private List<Trip> TripsOn(Network network, Func<string, string> nodeNamed, List<PlacedEnd> places)
    {
        if (Lines().FirstOrDefault(line => line.Supplies is not null) is { } shipment)
        {
            throw shipment.Refusal(
                "only the adversary min-cost-flow has supplies; choose it, or give a source and a target");
        }

        return [.. Lines().Select(line =>
            new Trip(
                Nodes(line, "source", line.Sources), Nodes(line, "target", line.Targets), line.Weight,
                line.GiveUp) { Refusal = line.Refusal })];

        List<string> Nodes(TripLine line, string role, IReadOnlyList<EndEntry> ends) => ends.Count > 0
            ? [.. ends.SelectMany(end => end.Node is { } name ? Named(name) : [Placed(line, role, end)])]
            : throw line.Refusal($"it needs a {role}, since the network file names none");

        // A name with a separator in it is a list only if no node has it whole.
        IEnumerable<string> Named(string text) => network.FindNode(nodeNamed(text)) is null
            ? text.Split(EndEntry.Separators, StringSplitOptions.TrimEntries).Select(nodeNamed)
            : [nodeNamed(text)];

        string Placed(TripLine line, string role, EndEntry end)
        {
            try
            {
                places.Add(end.PlaceOn(network, role));
                return places[^1].Node.Name;
            }
            catch (InputException fault)
            {
                throw line.Refusal($"its {role}: {fault.Cause}");
            }
        }
    }

    private AgentEntry WithTerminals(Terminals terminals) => Trips is not null ? this : this with
    {
        Trips = Sources.Count == 0 && terminals.Supplies is { } supplies ? [TripLine.Shipping(supplies, Refuse)] : null,
        Sources = Sources.Count == 0 && terminals.Source is { } source ? [new(source)] : Sources,
        Targets = Targets.Count == 0 && terminals.Target is { } target ? [new(target)] : Targets,
    };
}
