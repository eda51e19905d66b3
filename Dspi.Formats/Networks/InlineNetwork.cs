using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Json;
using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

/// <summary>A network whose arcs are written out in a game file.</summary>
internal sealed class InlineNetwork : LoadedNetwork
{
    private static readonly string[] SiteKeys = ["extension", "cost", "cap", "interdictable"];

    /// <summary>The numbers that only other adversaries need.</summary>
    private static readonly string[] OtherKeys = ["capacity", "evasion", "evasionInterdicted"];
    private static readonly string[] ArcKeys = ["id", "name", "from", "to", "length", .. OtherKeys, .. SiteKeys];

    /// <summary>The keys of each arc, kept only where the adversary needs other numbers than lengths.</summary>
    private readonly List<JsonFields> arcFields = [];

    private readonly List<double> commonCosts = [];
    private readonly HashSet<int> untouchable = [];
    private readonly HashSet<int> closures = [];
    private readonly Dictionary<int, double> caps = [];
    private readonly Dictionary<int, string> streets = [];
    private readonly Dictionary<string, (JsonInput FirstMention, Dictionary<int, double> Costs)> costsByAgent = [];
    private bool hasIdleKeys;

    /// <param name="arcs">The list of arcs.</param>
    /// <param name="nodes">The list of nodes, which fixes their order.</param>
    /// <param name="defaults">The numbers for sites that give none.</param>
    public InlineNetwork(JsonInput arcs, IEnumerable<ListedNode> nodes, NetworkOptions defaults)
        : base(arcs.File, defaults)
    {
        var builder = new NetworkBuilder();
        foreach (var node in nodes)
            builder.AddNode(node.Name, node.IsZone);
        foreach (var (name, x, y) in defaults.Positions)
            builder.Place(name, x, y);

        var current = arcs;
        try
        {
            foreach (var arc in arcs.Items())
                AddArc(builder, (current = arc).Fields(ArcKeys));
            current = arcs;
            PlaceSites(
                builder.Build().WithCrs(defaults.Crs), closures.Count > 0 ? closures.Contains : null,
                caps.Count > 0 ? arc => caps.GetValueOrDefault(arc, double.PositiveInfinity) : null, defaults.Nodes);
        }
        catch (InputException fault)
        {
            throw current.Locate(fault);
        }

        SuspectNames.CheckNumbers(arcs.File, Network.NodeNames);
        if (hasIdleKeys)
            arcs.File.Warn($"the sites are junctions, so {Words.List(SiteKeys)} are read from nodes, not from arcs");
    }

    public override string? StreetOf(int arc) => streets.GetValueOrDefault(arc);

    public override void CheckAgents(IReadOnlySet<string> names)
    {
        base.CheckAgents(names);
        foreach (var (name, (mention, _)) in costsByAgent.Where(entry => !names.Contains(entry.Key)))
        {
            throw mention.Error(
                $"a cost names {Words.Quote(name)}, which is no agent{Spelling.DidYouMean(name, names)}");
        }
    }

    public override ArcColumn ColumnOfArcs(string name, string key) => throw NoColumn(key, name);

    protected override Func<int, double> CostColumn(string name) => throw NoColumn("cost", name);

    protected override ArcColumn OwnColumn(string key) =>
        new(arc => arcFields[arc][key]?.Number(), (arc, fault) =>
            (arcFields[arc][key] ?? arcFields[arc].Owner).Error(fault));

    /// <summary>The network's number is only for the arcs that give none.</summary>
    protected override ArcColumn Chosen(string key, ColumnOrNumber? given)
    {
        var (own, common) = (OwnColumn(key), base.Chosen(key, given));
        return own with { Of = arc => own.Of(arc) ?? common.Of(arc) };
    }

    protected override bool HasOwnCapacities() => arcFields.Exists(fields => fields["capacity"] is not null);

    protected override bool IsArcInterdictable(int arc) => !untouchable.Contains(arc);

    protected override ImmutableArray<double> CommonCosts() => CostsByArc(arc => commonCosts[arc]);

    protected override Func<int, double>? OwnArcCosts(string agent) => costsByAgent.TryGetValue(agent, out var own)
        ? arc => own.Costs.GetValueOrDefault(arc, commonCosts[arc])
        : null;

    private static InputException NoColumn(string key, string name) => new(
        null, $"the {key} {Words.Quote(name)} is a column's name, but the network comes from no file; give a number");

    private void AddArc(NetworkBuilder builder, JsonFields fields)
    {
        bool interdictable = fields["interdictable"]?.Boolean() ?? true;
        double length = fields["length"]?.Number() ?? Options.Length?.Number
            ?? (Options.NeedsLengths ? fields.Required("length").Number() : 1);
        if (Options.Adversary != AdversaryKind.ShortestPath)
            arcFields.Add(fields);
        double extension = Options.HasJunctions ? 0 : ExtensionOf(fields, interdictable);
        int arc = builder.AddArc(
            fields.Required("from").Name(), fields.Required("to").Name(), length,
            extension == Sites.Closed ? 0 : extension, fields["id"]?.Name());
        if (fields["name"]?.Text() is { Length: > 0 } street)
            streets[arc] = street;
        if (Options.HasJunctions)
        {
            hasIdleKeys |= SiteKeys.Any(key => fields[key] is not null);
            return;
        }

        if (!interdictable)
            untouchable.Add(arc);
        if (extension == Sites.Closed)
            closures.Add(arc);
        if ((fields["cap"] is { } own ? NetworkJson.Cap(own) : Options.Cap?.Number) is { } cap)
            caps[arc] = cap;
        AddCosts(arc, fields["cost"]);
    }

    private double ExtensionOf(JsonFields fields, bool interdictable) =>
        (fields["extension"] is { } own ? NetworkJson.Extension(own) : Options.Extension?.AsExtensionIn(null).Number)
        ?? (!Options.NeedsExtensions || !interdictable ? 0 : throw fields.Owner.Error(
            "\"extension\" is missing, and a discrete game needs one for each arc that may be interdicted"));

    private void AddCosts(int arc, JsonInput? json)
    {
        if (json is not { IsObject: true } byAgent)
        {
            commonCosts.Add(json is { } cost ? NetworkJson.Cost(cost) : Options.Cost?.Number ?? 1);
            return;
        }

        commonCosts.Add(double.PositiveInfinity);
        foreach (var (agent, cost) in byAgent.Members())
        {
            if (!costsByAgent.TryGetValue(agent, out var own))
                costsByAgent[agent] = own = (cost, []);
            own.Costs[arc] = NetworkJson.Cost(cost);
        }
    }
}
