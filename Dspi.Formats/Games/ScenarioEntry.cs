using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Json;
using Dspi.Formats.Networks;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Games;

/// <summary>A scenario as a file or an option describes it: the numbers that differ from the network's.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Probability">How likely it is.</param>
/// <param name="Sources">By key, a column or one number for all.</param>
/// <param name="Maps">By key, an object of numbers by id.</param>
internal sealed record ScenarioEntry(
    string Name, double Probability, Dictionary<string, ColumnOrNumber> Sources, Dictionary<string, JsonInput> Maps)
{
    private static readonly string[] Keys = ["length", "extension", "cap", "capacity", "evasion", "evasionInterdicted"];

    /// <summary>Reads the list of a game file, and gives it to the network.</summary>
    public static void ReadInto(LoadedNetwork loaded, JsonInput list) => GameReader.Located(list, () =>
    {
        Limits.CheckScenarios(list.Items().Count(), loaded.Network.ArcCount);
        loaded.TakeScenarios([.. list.Items().Select(item => GameReader.Located(item, () => Read(item).On(loaded)))]);
        return loaded;
    });

    /// <summary>Reads <c>NAME,PROBABILITY,KEY=COLUMN,…</c>.</summary>
    public static ScenarioEntry Parse(string text)
    {
        string place = $"--scenario {Words.Quote(text)}";
        if (CsvRecords.Split(text).ToArray() is not [not "" and var name, var chance, .. var rest]
            || Numbers.Parse(chance) is not { } probability)
        {
            throw new InputException(
                place, "it must be NAME,PROBABILITY and then what differs, as in wet,0.3,length=wet_time");
        }

        var entry = new ScenarioEntry(name, probability, [], []);
        foreach (string part in rest)
        {
            if (part.Split('=', 2) is not [var typed, not "" and var source]
                || Array.Find(Keys, known => Words.Fold(known) == Words.Fold(typed)) is not { } key
                || !entry.Sources.TryAdd(key, ColumnOrNumber.Parse(source)))
            {
                throw new InputException(
                    place, $"{Words.Quote(part)} must be KEY=COLUMN or KEY=NUMBER, once for any of {Words.List(Keys)}");
            }
        }

        return entry;
    }

    public Scenario On(LoadedNetwork loaded)
    {
        var network = loaded.Network;
        foreach (string idle in Sources.Keys.Concat(Maps.Keys).Where(key => !IsUsed(key, loaded.Options)))
        {
            if (idle == "cap" && !loaded.Options.NeedsLengths)
                throw new InputException(Scenario.PlaceOf(Name), "this adversary has no caps; leave the cap out");
            loaded.File.Warn($"{Scenario.PlaceOf(Name)}: its {idle} changes nothing in this kind of game");
        }

        if (Has("length", loaded))
            network = network.WithLengths(LengthsOf(loaded));
        if (Has("extension", loaded))
            network = network.WithExtensions(OfSites(loaded, "extension", site => network.Sites.Extensions[site]));
        if (Has("cap", loaded))
            network = network.WithCaps(OfSites(loaded, "cap", network.Sites.Cap));
        if (Has("capacity", loaded))
        {
            network =
                network.WithCapacities(OfArcs(loaded, "capacity").Capacities(network.ArcCount, network.CapacityOf));
        }

        if (Has("evasion", loaded) || Has("evasionInterdicted", loaded))
        {
            network = EvasionColumns.Apply(
                network, OfArcs(loaded, "evasion"), OfArcs(loaded, "evasionInterdicted"),
                arc => loaded.IsInterdictable(network.Sites.OfArc(arc)));
        }

        return new Scenario(Name, Probability, network);
    }

    private static ScenarioEntry Read(JsonInput json)
    {
        var fields = json.Fields(["name", "probability", "cost", "budget", .. Keys]);
        fields.Forbid(
            "cannot vary by scenario, since agents buy before it is known; use an agent's \"types\"", "cost", "budget");
        var entry = new ScenarioEntry(fields.Required("name").Name(), fields.Required("probability").Number(), [], []);
        foreach (string key in Keys)
        {
            if (fields[key] is { IsObject: true } map)
                entry.Maps[key] = map;
            else if (ColumnOrNumber.From(fields[key]) is { } source)
                entry.Sources[key] = source;
        }

        return entry;
    }

    private static bool IsUsed(string key, NetworkOptions options) => key switch
    {
        "length" => options.NeedsLengths,
        "extension" => options.NeedsExtensions,
        "capacity" => options.HasFlows,
        "cap" => options.NeedsLengths && !options.Discrete,
        _ => options.Adversary == AdversaryKind.Evader,
    };

    private bool Has(string key, LoadedNetwork loaded) =>
        (Sources.ContainsKey(key) || Maps.ContainsKey(key)) && IsUsed(key, loaded.Options);

    private IEnumerable<double> LengthsOf(LoadedNetwork loaded)
    {
        var column = OfArcs(loaded, "length");
        return loaded.Network.Lengths.Select((usual, arc) => column.Of(arc) is not { } length ? usual
            : Limits.FaultOfAmount("length", length) is { } fault ? throw column.Error(arc, fault)
            : length * column.ShareOf(arc));
    }

    private ArcColumn OfArcs(LoadedNetwork loaded, string key)
    {
        if (Sources.TryGetValue(key, out var source))
        {
            return source.Column is null
                ? ArcColumn.Everywhere(source.Number)
                : loaded.ColumnOfArcs(source.Column, key);
        }

        var network = loaded.Network;
        var given = (Maps.TryGetValue(key, out var map) ? map.Members() : []).ToDictionary(
            member => network.FindArc(member.Key) ?? throw member.Value.Error(
                $"the network has no arc {Words.Quote(member.Key)}"
                + Spelling.DidYouMean(member.Key, Enumerable.Range(0, network.ArcCount).Select(network.ArcId))),
            member => member.Value);
        var oneWay = given.Keys.Select(network.ArcId)
            .Where(id => network.FindArc($"{id}r") is { } back && !given.ContainsKey(back)).ToList();
        if (oneWay.Count > 0)
        {
            map.File.Warn(
                $"{Scenario.PlaceOf(Name)}: the {key} of {Words.List(oneWay, 3)} changes in one direction only; the "
                + $"way back has the id {Words.Quote($"{oneWay[0]}r")}");
        }

        return new ArcColumn(
            arc => given.TryGetValue(arc, out var number) ? number.Number() : null,
            (arc, fault) => given.TryGetValue(arc, out var number)
                ? number.Error(fault)
                : new InputException($"arc {Words.Quote(network.ArcId(arc))}", fault));
    }

    private double[] OfSites(LoadedNetwork loaded, string key, Func<int, double> usual)
    {
        Func<int, double?> own;
        if (Maps.TryGetValue(key, out var map))
        {
            var given = new Dictionary<int, double>();
            foreach (var (id, number) in map.Members())
            {
                int site =
                    GameReader.Located(number, () => AgentEntry.SiteNamed(loaded.Network, id, Scenario.PlaceOf(Name)));
                if (!given.TryAdd(site, key == "cap" ? NetworkJson.Cap(number) : NetworkJson.Extension(number)))
                    throw number.Error($"{Scenario.PlaceOf(Name)} has two numbers for {Words.Quote(id)}; keep one");
            }

            own = site => given.TryGetValue(site, out double number) ? number : null;
        }
        else
        {
            var source = key == "cap" ? Sources[key] : Sources[key].AsExtensionIn((loaded as FileNetwork)?.Edges.Rows);
            own = source.Column is null ? _ => source.Number : loaded.ColumnOfSites(source.Column, key);
        }

        return [.. Enumerable.Range(0, loaded.Network.Sites.Count).Select(site => own(site) ?? usual(site))];
    }
}
