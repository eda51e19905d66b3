using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Core.Studies;
using Dspi.Core.Transfer;
using Dspi.Core.WhatIf;
using Dspi.Formats.Games;
using Dspi.Formats.Json;
using Dspi.Formats.Networks;
using Dspi.Formats.Text;

namespace Dspi.Formats.Studies;

/// <summary>
/// Expands the <c>cells</c> of a study file. Lists multiply, and the last of a generator's keys varies fastest.
/// </summary>
internal sealed class CellReader(StudyRules rules, SiteKind siteKind)
{
    private const double DefaultEpsilon = 2;

    /// <summary>The networks that the cells name, by hash.</summary>
    public Dictionary<string, StudyNetwork> Networks { get; } = [];

    /// <summary>The rules, with the kind of the games that the cells name.</summary>
    public StudyRules Rules => rules;

    public List<Cell> Read(JsonInput json)
    {
        var cells = new List<Cell>();
        foreach (var entry in Alternatives(json))
        {
            foreach (var cell in Expand(entry))
            {
                if (cells.Count == Study.MostCells)
                    throw entry.Error($"the lists expand to more than {Study.MostCells:N0} cells");
                Check(cell, entry);
                cells.Add(cell);
            }
        }

        return cells;
    }

    private static JsonInput[] Alternatives(JsonInput json) =>
        !json.IsList
            ? [json]
            : json.Items().Any() ? [.. json.Items()] : throw json.Error($"the list {json.Label} is empty");

    private static Setting ReadSetting(string key, JsonInput json)
    {
        if (!json.IsObject)
            return new Setting(key, Number(json), Number(json));
        var range = json.Fields("uniform").Required("uniform");
        return range.Items().ToArray() is [var low, var high]
            ? new Setting(key, Number(low with { Key = key }), Number(high with { Key = key }))
            : throw range.Error("\"uniform\" takes a list of two numbers, the low end and the high");

        double Number(JsonInput value) => Setting.IsCount(key) ? value.Integer(0, int.MaxValue) : value.Number();
    }

    private static ImmutableArray<Demand> ReadDemands(InputFile file, LoadedNetwork loaded)
    {
        double flow = 0;
        return [.. TntpTrips.Read(file).Select(trip =>
            new Demand(Node(trip.Origin).Leaving, Node(trip.Destination).Arriving, flow += trip.Flow))];

        (int Leaving, int Arriving) Node(string name) =>
            loaded.Network.FindNode(loaded.NodeNamed(name))
                ?? throw file.Error($"it has trips for {Words.Quote(name)}, which is not a node of the network");
    }

    private static string FileName(JsonInput path) => Path.GetFileName(path.File.Resolve(path.Name()));

    private IEnumerable<Cell> Expand(JsonInput entry)
    {
        string[] numeric = Cell.NumericKeys(rules.Generator);
        var fields = entry.Fields(
            [.. numeric, .. new Cell([]).Labels(rules.Generator).Select(label => label.Key), .. OptionalKeys()]);
        IEnumerable<Cell> cells = [new Cell([])];
        foreach (string key in numeric)
        {
            double? usual = key switch { "epsilon" => DefaultEpsilon, "noise" => 0, _ => null };
            var settings = usual is { } number && fields[key] is null
                ? [new Setting(key, number, number)]
                : Array.ConvertAll(Alternatives(fields.Required(key)), value => ReadSetting(key, value));
            cells = cells.SelectMany(_ => settings, (cell, setting) => new Cell([.. cell.Settings, setting]));
        }

        if (rules.Generator == Generator.Random && fields["costs"] is { } costs)
        {
            bool[] choices = Array.ConvertAll(Alternatives(costs), value => value.OneOf("own", "common") == "common");
            cells = cells.SelectMany(_ => choices, (cell, common) => cell with { CommonCosts = common });
        }

        if (rules.Generator == Generator.Network)
        {
            JsonInput?[] trips = fields["trips"] is { } given ? [.. Alternatives(given)] : [null];
            var networks = Alternatives(fields.Required("network")).SelectMany(_ => trips, ReadNetwork).ToList();
            cells = cells.SelectMany(_ => networks, (cell, network) => cell with { Network = network });
        }

        if (rules.Generator == Generator.Game)
            Vary("game", ReadGame, (cell, game) => cell with { Network = game }, isNeeded: true);
        Vary("tripsPerAgent", value => (int)value.Integer(1, Limits.Trips), (cell, count) =>
            cell with { TripsPerAgent = count });
        Vary("paths", value => value.OneOf<PathDraw>(), (cell, paths) => cell with { Paths = paths });
        Vary("costValues", value => value.OneOf<CostValues>(), (cell, values) => cell with { CostValues = values });
        Vary("scale", value => value.Number(), (cell, scale) => cell with { Scale = scale });
        Vary("method", value => value.OneOf<Method>(), (cell, method) => cell with { Method = method });
        Vary("tau", value => value.Number(), (cell, tau) => cell with { Tau = tau });
        Vary("intervention",
            value => value.OneOf(["none", .. Enum.GetValues<InterventionKind>().Select(kind => Words.Kebab(kind))]),
            (cell, by) => cell with { Intervention = by });
        Vary("share", value => value.Number(), (cell, share) => cell with { Share = share });
        return cells;

        void Vary<T>(string key, Func<JsonInput, T> read, Func<Cell, T, Cell> set, bool isNeeded = false)
        {
            if ((isNeeded ? fields.Required(key) : OptionalKeys().Contains(key) ? fields[key] : null) is { } given
                && Alternatives(given).Select(read).ToList() is var choices)
            {
                cells = cells.SelectMany(_ => choices, set);
            }
        }
    }

    private IEnumerable<string> OptionalKeys() =>
        new Cell([]).Options(rules).Select(option => option.Key).Where(key => key switch
    {
        "tripsPerAgent" => rules.Generator is not (Generator.Ladder or Generator.Game),
        "paths" or "costValues" => rules.Generator == Generator.Random,
        _ => true,
    });

    private NetworkReference ReadGame(JsonInput path)
    {
        var game = GameReader.Read(path.File.OpenBeside(path.Name())).Game;
        if (game.HasPrivateAgents)
            throw path.Error("this game has a private agent, but a study needs every agent's data");
        var own = rules with
        {
            Interdiction = game.Interdiction,
            Adversary = game.Adversary == AdversaryKind.ShortestPath ? null : game.Adversary,
        };
        rules = Networks.Count == 0 || own == rules
            ? own
            : throw path.Error(
                "this game has another interdiction or adversary than the first; give it a study of its own");
        return new NetworkReference(
            Store(game.Network, [], [], [.. game.Agents.Select(StoredAgent.Of)]), FileName(path), null);
    }

    /// <summary>Returns its hash. No row depends on the coordinate system, and stored hashes do not cover it.</summary>
    private string Store(
        Network network, ImmutableArray<double> costs, ImmutableArray<Demand> demands, StoredAgent[]? agents = null)
    {
        var stored = new StudyNetwork(network.WithCrs((CoordinateSystem?)null), costs, demands) { Agents = agents };
        string hash = PlainJson.Hash(stored);
        Networks[hash] = stored;
        return hash;
    }

    private NetworkReference ReadNetwork(JsonInput json, JsonInput? trips)
    {
        var options =
            new NetworkOptions
            {
                Discrete = rules.Interdiction == InterdictionKind.Discrete,
                Sites = siteKind,
                Adversary = rules.Adversary.GetValueOrDefault(),
            };
        var loaded = GameReader.Located(json, () => NetworkJson.Read(json, options));
        if (loaded.Network.Sites.HasClosures && !options.Discrete)
            throw json.Error("a closure is bought whole or not at all, so it needs \"interdiction\": \"discrete\"");

        // The agents are drawn, so an arc cannot give costs to them by name.
        loaded.CheckAgents(new HashSet<string>());
        var demands = trips is { } path ? ReadDemands(path.File.OpenBeside(path.Name()), loaded) : [];

        string hash = Store(loaded.Network, loaded.Costs, demands);
        var file = json.IsText ? json : json.SomeFields("file")["file"];
        return new NetworkReference(
            hash, file is { } named ? FileName(named) : "inline", trips is { } given ? FileName(given) : null);
    }

    private void Check(Cell cell, JsonInput entry)
    {
        try
        {
            Study.CheckCell(rules, cell, cell.Network is null ? null : Networks[cell.Network.Hash]);
        }
        catch (InputException fault)
        {
            throw entry.Locate(fault);
        }
    }
}
