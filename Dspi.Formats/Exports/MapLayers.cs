using Dspi.Core.Games;
using Dspi.Formats.Networks;
using Dspi.Formats.Results;

namespace Dspi.Formats.Exports;

/// <summary>A game and its profiles as layers of a map, with the geometry that the network's file gave.</summary>
internal sealed class MapLayers(Game game, LoadedNetwork loaded, IReadOnlyList<ExportedProfile> profiles)
{
    private readonly Network network = game.Network;
    private readonly Sites sites = game.Network.Sites;
    private readonly SiteNames names = new(loaded);

    private bool HasJunctions => sites.Kind == SiteKind.Junctions;

    /// <summary>Every arc, and every junction if those are the sites. They hold all figures.</summary>
    public IReadOnlyList<Layer> Whole() => HasJunctions ? [Arcs(), Junctions()] : [Arcs()];

    /// <summary>The few features that answer the question, ready to be drawn without a filter.</summary>
    public IReadOnlyList<Layer> Answers() =>
        profiles.Count == 0 ? [Ends()] : game.HasLonePaths ? [Ends(), Routes(), Purchases()] : [Ends(), Purchases()];

    /// <summary>GIS formats tell names apart without letter case, and keep a few for themselves.</summary>
    private static List<Field> WithDistinctNames(IEnumerable<Field> fields)
    {
        var taken = new HashSet<string>(["fid", "geom"], StringComparer.OrdinalIgnoreCase);
        return [.. fields.Select(field => field with { Name = Distinct(field.Name) })];

        string Distinct(string name) =>
            Enumerable.Range(2, int.MaxValue - 2).Select(number => $"{name}_{number}").Prepend(name).First(taken.Add);
    }

    private Layer Arcs()
    {
        List<Field> fields =
        [
            Field.Text("id", network.ArcId), Field.Text("from", arc => network.NodeNames[network.Tails[arc]]),
            Field.Text("to", arc => network.NodeNames[network.Heads[arc]]),
        ];
        if (sites.Kind == SiteKind.Roads)
            fields.Add(Field.Text("site", arc => sites.Id(sites.OfArc(arc))));
        if (names.HasStreets)
        {
            fields.Add(Field.Text("name", loaded.StreetOf));
            if (!HasJunctions)
                fields.Add(Field.Text("description", arc => names.Of(sites.OfArc(arc))));
        }

        fields.AddRange(Figures.OfArcs(game, profiles).Select(Field.From));
        return new Layer(
            "arcs", false, network.ArcCount, loaded.ShapeOfArc,
            WithDistinctNames(loaded is FileNetwork file ? FileFields.After(fields, file) : fields));
    }

    private Layer Junctions() => new(
        "junctions", true, sites.Count, loaded.ShapeOfSite,
        WithDistinctNames(
        [
            Field.Text("site", sites.Id), Field.Text("description", names.Of),
            .. Figures.OfJunctions(game, profiles).Select(Field.From),
        ]));

    private Layer Ends()
    {
        List<(string Name, string Role, int Node)> ends = [];
        foreach (var agent in game.Agents)
        {
            ends.AddRange(agent.Sources.Select(node => (agent.Name, "source", node)));
            ends.AddRange(agent.Targets.Select(node => (agent.Name, "target", node)));
        }

        return new Layer(
            "ends", true, ends.Count, end => loaded.ShapeOfNode(ends[end].Node),
            [
                Field.Text("agent", end => ends[end].Name), Field.Text("role", end => ends[end].Role),
                Field.Text("node", end => network.NodeNames[ends[end].Node]),
            ]);
    }

    private Layer Routes()
    {
        var routes = game.Agents
            .Select(agent => (agent.Name, When: "before", Arcs: profiles[0].Effect.RouteBefore(agent)))
            .Concat(profiles.SelectMany(_ => game.Agents, (profile, agent) =>
                (agent.Name, When: profile.Name ?? "after", Arcs: profile.Effect.RouteAfter(agent))))
            .Where(route => route.Arcs.Count > 0).ToList();
        return new Layer(
            "routes", false, routes.Count, route => ShapeOfPath(routes[route].Arcs),
            [Field.Text("agent", route => routes[route].Name), Field.Text("outcome", route => routes[route].When)]);
    }

    private Layer Purchases()
    {
        var bought = (
            from profile in profiles
            from pair in game.Agents.Zip(profile.Effect.Amounts)
            from amount in pair.Second
            select (Outcome: profile.Name ?? "after", Agent: pair.First.Name, Site: amount.Key, amount.Value)).ToList();
        return new Layer(
            "purchases", HasJunctions, bought.Count, one => loaded.ShapeOfSite(bought[one].Site),
            [
                Field.Text("agent", one => bought[one].Agent), Field.Text("outcome", one => bought[one].Outcome),
                Field.Text("site", one => sites.Id(bought[one].Site)),
                Field.Text("description", one => names.Of(bought[one].Site)),
                Field.Real("amount", one => bought[one].Value),
            ]);
    }

    private Position[] ShapeOfPath(List<int> arcs)
    {
        var pieces = arcs.ConvertAll(loaded.ShapeOfArc);
        return pieces.Exists(piece => piece.Length == 0)
            ? []
            : [.. pieces.SelectMany(
                (piece, index) => piece.Skip(index > 0 && piece[0] == pieces[index - 1][^1] ? 1 : 0))];
    }
}
