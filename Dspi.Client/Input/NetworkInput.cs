using System.CommandLine;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Games;
using Dspi.Formats.Networks;
using Dspi.Formats.Networks.Directions;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Client.Input;

/// <summary>The options that make a game of a network file.</summary>
internal sealed class NetworkInput
{
    private const string ColumnOrNumberHelp = "COLUMN|NUMBER";

    private readonly Option<string[]> agent = new("--agent")
    {
        Description = "With a network file: an agent; repeat it for each. Empty ends are a DIMACS file's own",
        HelpName = "NAME,SOURCE,TARGET,BUDGET",
    };

    private readonly Option<string> agents = Text("--agents", "FILE.csv", "With a network file: a table of agents");
    private readonly Option<string> trips = Text(
        "--trips", "FILE", "A table of trips or a TNTP demand file, for the agents that have no source");

    private readonly Option<string> supplies = Text(
        "--supplies", "FILE", "For min-cost-flow: a table of nodes with their supplies and demands");

    private readonly Option<string> types =
        Text("--types", "COLUMN", "The column of --agents that names each row's type");
    private readonly Option<string[]> scenario = new("--scenario")
    {
        Description = "A way that the arcs' numbers may turn out; repeat it for each",
        HelpName = "NAME,PROBABILITY,KEY=COLUMN,...",
    };

    private readonly Choice<AdversaryKind> adversary = CommonOptions.Adversary();
    private readonly Option<string> capacity = Text("--capacity", ColumnOrNumberHelp, "The most flow on each arc");
    private readonly Option<string> evasion =
        Text("--evasion", ColumnOrNumberHelp, "An evader's chance to pass each arc unseen");
    private readonly Option<string> evasionInterdicted =
        Text("--evasion-interdicted", ColumnOrNumberHelp, "That chance where there is a sensor");
    private readonly Option<string> length = Text("--length", ColumnOrNumberHelp, "Each arc's length");
    private readonly Option<string> cost = Text(
        "--cost", ColumnOrNumberHelp, "What interdicting each site costs (default 1)");
    private readonly Option<string> extension = Text(
        "--extension", $"{ColumnOrNumberHelp}|closed", "What discrete interdiction adds to each site");
    private readonly Option<string> cap = Text(
        "--cap", ColumnOrNumberHelp, "The most that continuous interdiction adds to each site");
    private readonly Choice<SiteKind> sites = new(
        "--sites", "What one purchase acts on (default arcs)", ("arcs", SiteKind.Arcs), ("roads", SiteKind.Roads),
        ("junctions", SiteKind.Junctions));
    private readonly Option<string> giveUp = Text(
        "--give-up", "LENGTH|Nx|COLUMN", "The length at which an adversary stays at home, such as 5000 or 3x");
    private readonly Option<string> nameColumn = Text("--name-column", "COLUMN", "The streets' names (default: name)");
    private readonly Option<string> unit = Text("--unit", "WORD", "What lengths are counted in, such as km");
    private readonly Option<string> crs = Text("--crs", "EPSG:CODE", "The coordinates' system, or planar");
    private readonly Option<string> layer = Text("--layer", "NAME", "The layer, sheet or zipped file to read");
    private readonly Option<string> snap = Text(
        "--snap", "METRES", "Join the end of a line to another line that is at most this far off");
    private readonly Option<bool> discrete = new("--discrete") { Description = "Make a game of 0/1 interdiction" };
    private readonly Option<string> coordinates = new("--coordinates", "--nodes")
    {
        Description = "A table of nodes, with x and y or the numbers of junctions",
        HelpName = "FILE",
    };

    private readonly Option<bool> directed = new("--directed") { Description = "Read every edge as one-way" };
    private readonly Option<bool> undirected = new("--undirected") { Description = "Read every edge as two-way" };
    private readonly Option<string> directionColumn = Text(
        "--direction-column", "COLUMN", "The column that tells each edge's direction");
    private readonly Option<string> directionCodes = Text(
        "--direction-codes", "CODE=WAY,...", "What its codes mean: forward, backward, both or none");
    private readonly Option<string> reverseLength = Text(
        "--reverse-length", "COLUMN", "The length of the way back; negative or empty where there is none");
    private readonly Option<string[]> keep = Filter("--keep", "Keep only the rows with one of these values");
    private readonly Option<string[]> drop = Filter("--drop", "Leave out the rows with one of these values");
    private readonly Choice<ListRule> lists = new(
        "--lists", "The number to take from a cell that lists several", ("min", ListRule.Min), ("max", ListRule.Max),
        ("mean", ListRule.Mean), ("sum", ListRule.Sum));
    private readonly Option<string> fromColumn = Text("--from-column", "COLUMN", "The nodes that edges leave");
    private readonly Option<string> toColumn = Text("--to-column", "COLUMN", "The nodes that edges enter");
    private readonly Option<string> idColumn = Text(
        "--id-column", "COLUMN", "The arcs' ids (default: their positions)");
    private readonly Choice<char> decimalMark = new(
        "--decimal", "The decimal mark in tables", ("point", '.'), ("comma", ','));
    private readonly Option<string> encoding = Text(
        "--encoding", "NAME", "The code page of files that are not Unicode");

    public NetworkInput(Command command) => command.AddOptions([.. NetworkOnly, encoding]);

    private Option[] NetworkOnly =>
    [
        agent, agents, trips, supplies, types, giveUp, adversary, sites, length, cost, extension, cap, capacity,
        evasion, evasionInterdicted, scenario, discrete, coordinates, crs, nameColumn, unit,
        layer, snap, directed, undirected, directionColumn, directionCodes, reverseLength, keep, drop, lists,
        fromColumn, toColumn, idColumn, decimalMark,
    ];

    public string? Encoding(ParseResult parsed) => parsed.GetValue(encoding);

    /// <summary>A game file says all of this itself, and an option that changed nothing would mislead.</summary>
    public void RefuseWithGameFile(ParseResult parsed, InputFile file)
    {
        if (NetworkOnly.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } given)
            throw file.Error($"{given.Name} goes with a network file, but this is a game file; set it in the file");
    }

    /// <summary>The network, and its game if any agent is given.</summary>
    public (Game? Game, LoadedNetwork Network) Read(
        ParseResult parsed, InputFile file, bool findPositions, Action<string> warn)
    {
        InputFile Open(string path) => InputFile.Open(path, warn, Encoding(parsed));

        string? givingUp = parsed.GetValue(giveUp);
        var options = ReadOptions(parsed);
        if (parsed.GetValue(trips) is not null && parsed.GetValue(supplies) is not null)
            throw new InputException(supplies.Name, $"it cannot be combined with {trips.Name}");
        var demandOption = parsed.GetValue(supplies) is null ? trips : supplies;
        var demand = parsed.GetValue(demandOption) is { } tripPath
            ? new TripTable(Open(tripPath), options.DecimalMark)
            : null;
        var entries = Array.ConvertAll(
            parsed.GetValue(agent) ?? [],
            text => AgentTable.Parse(text, demand) with { GiveUp = CommonGiveUp(givingUp) });
        var scenarios = Array.ConvertAll(parsed.GetValue(scenario) ?? [], ScenarioEntry.Parse);
        var table = parsed.GetValue(agents) is { } path
            ? new AgentTable(Open(path), options.DecimalMark, demand)
            : null;
        if (demand is not null && entries.All(entry => entry.Trips is null) && table?.Trips.Contains(demand) != true)
        {
            throw new InputException(
                demandOption.Name, $"no agent takes them; give one with no source, as in {agent.Name} NAME,BUDGET");
        }

        if (table is null && parsed.GetValue(types) is not null)
            throw new InputException(types.Name, $"it names a column of {agents.Name}");

        var loaded = NetworkFile.Read(file, options with
        {
            FindPositions = findPositions || table?.HasPlaces == true || demand?.HasPlaces == true,
            Nodes = parsed.GetValue(coordinates) is { } nodePath
                ? NodeFile.Read(Open(nodePath), options.DecimalMark, options.HasJunctions)
                : null,
        });
        try
        {
            if (scenarios.Length > 0)
                loaded.TakeScenarios([.. scenarios.Select(entry => entry.On(loaded))]);
            List<Agent> all = [.. table?.On(loaded, givingUp, parsed.GetValue(types)) ?? [],
                .. entries.Select(entry => entry.On(loaded))];
            foreach (var taken in (table?.Trips ?? []).Union(demand is null ? [] : [demand]))
                taken.WarnOfUnused();

            var kind = options.Discrete ? InterdictionKind.Discrete : InterdictionKind.Continuous;
            return (all.Count == 0 ? null : new Game(loaded.Network, all, kind), loaded);
        }
        catch (InputException fault)
        {
            throw fault.InFile(file.Name!);
        }
    }

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static Option<string[]> Filter(string name, string description) =>
        new(name) { HelpName = "COLUMN=VALUE,...", Description = description };

    private GiveUp? CommonGiveUp(string? text) => text is null ? null : AgentEntry.ParseGiveUp(text)
        ?? throw new InputException(
            giveUp.Name, $"beside {agent.Name} it must be a length or a multiple such as 3x, not {Words.Quote(text)}");

    private (string Code, Direction Meaning) ReadCode(string text)
    {
        int split = text.LastIndexOf('=');
        foreach (var direction in split < 0 ? [] : Enum.GetValues<Direction>())
        {
            if (Words.Fold(text[split..]) == Words.Kebab(direction))
                return (text[..split].Trim(), direction);
        }

        throw new InputException(
            directionCodes.Name, $"{Words.Quote(text)} must be a code, \"=\", and forward, backward, both or none");
    }

    private NetworkOptions ReadOptions(ParseResult parsed)
    {
        ColumnOrNumber? Source(Option<string> option) =>
            parsed.GetValue(option) is { } text ? ColumnOrNumber.Parse(text) : null;

        if (parsed.GetValue(directed) && parsed.GetValue(undirected))
            throw new InputException(directed.Name, $"it cannot be combined with {undirected.Name}");
        if (parsed.GetValue(extension) is not null && !parsed.GetValue(discrete))
            throw new InputException(extension.Name, $"only a discrete game has extensions; add {discrete.Name}");
        if (parsed.GetValue(cap) is not null && parsed.GetValue(discrete))
            throw new InputException(cap.Name, $"only a continuous game has caps; leave out {discrete.Name}");
        return new NetworkOptions
        {
            Length = Source(length),
            Cost = Source(cost),
            Extension = Source(extension),
            Cap = Source(cap),
            Adversary = adversary.Read(parsed) ?? default,
            Capacity = Source(capacity),
            Evasion = Source(evasion),
            EvasionInterdicted = Source(evasionInterdicted),
            Sites = sites.Read(parsed) ?? default,
            NameColumn = parsed.GetValue(nameColumn),
            Unit = parsed.GetValue(unit),
            Crs = parsed.GetValue(crs) is { } code ? CoordinateSystem.Parse(code) : null,
            Layer = parsed.GetValue(layer),
            Snap = parsed.GetValue(snap) is not { } gap ? null : Numbers.Parse(gap)
                ?? throw new InputException(snap.Name, $"it must be a distance such as 0.5, not {Words.Quote(gap)}"),
            From = parsed.GetValue(fromColumn),
            To = parsed.GetValue(toColumn),
            Id = parsed.GetValue(idColumn),
            Directed = parsed.GetValue(directed) ? true : parsed.GetValue(undirected) ? false : null,
            DirectionColumn = parsed.GetValue(directionColumn),
            DirectionCodes = DirectionCodes.Meanings(
                parsed.GetValue(directionCodes) is { } codes ? CsvRecords.Split(codes).Select(ReadCode) : []),
            ReverseLength = parsed.GetValue(reverseLength),
            Filters =
            [
                .. (parsed.GetValue(keep) ?? []).Select(text => RowFilter.Parse(text, keeps: true)),
                .. (parsed.GetValue(drop) ?? []).Select(text => RowFilter.Parse(text, keeps: false)),
            ],
            Lists = lists.Read(parsed),
            DecimalMark = decimalMark.Read(parsed),
            Discrete = parsed.GetValue(discrete) || adversary.Read(parsed) == AdversaryKind.Evader,
        };
    }
}
