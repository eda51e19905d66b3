using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Json;
using Dspi.Formats.Networks;
using Dspi.Formats.Text;

namespace Dspi.Formats.Games;

internal static class GameReader
{
    /// <summary>The game in a game file, and how its network was read.</summary>
    public static (Game Game, LoadedNetwork Network) Read(InputFile file, bool findPositions = false)
    {
        var fields = JsonInput.Parse(file)
            .Document(
                GameFile.Format, "name", "adversary", "interdiction", "sites", "network", "nodes", "scenarios",
                "agents");
        var (adversary, kind) = ReadKinds(fields);
        var files = new TripFiles();
        var list = fields.Required("agents");
        var described = fields.Required("network");
        var options = new NetworkOptions
        {
            Adversary = adversary,
            Discrete = kind == InterdictionKind.Discrete,
            Sites = fields["sites"]?.OneOf<SiteKind>() ?? default,
            FindPositions =
                findPositions || (list.IsList && list.Items().Any(agent => files.HasPlaces(agent) || IsPrivate(agent))),
        };
        var loaded = Located(described, () => NetworkJson.Read(described, options, fields["nodes"]));
        if (fields["scenarios"] is { } scenarios)
            ScenarioEntry.ReadInto(loaded, scenarios);
        var network = loaded.Network;
        var agents = Located(list, () =>
        {
            var items = list.Items().ToList();
            Limits.CheckSize(network.NodeCount, network.ArcCount, items.Count);
            return items.ConvertAll(item => Located(item, () => ReadAgent(item, loaded, files)));
        });

        files.WarnOfUnused();
        loaded.CheckAgents(agents.Select(agent => agent.Name).ToHashSet());
        var sites = Enumerable.Range(0, network.Sites.Count);
        if (agents.Exists(agent => agent.IsPrivate) && !sites.All(loaded.IsInterdictable))
            file.Warn("\"interdictable\" does not bind a private agent, whose own file says where it may act");
        string? name = fields["name"]?.Text() is { Length: > 0 } given ? given : null;
        return (Located(list, () => new Game(network, agents, new GameRules(kind, adversary), name)), loaded);
    }

    /// <summary>
    /// Builds part of the model, and places any fault that the model finds on the line of its description.
    /// </summary>
    public static T Located<T>(JsonInput description, Func<T> build)
    {
        try
        {
            return build();
        }
        catch (InputException fault)
        {
            throw description.Locate(fault);
        }
    }

    /// <summary>
    /// The keys <c>adversary</c> and <c>interdiction</c>. A sensor is placed whole, so an evader's game is discrete.
    /// </summary>
    public static (AdversaryKind Adversary, InterdictionKind Interdiction) ReadKinds(JsonFields fields)
    {
        var adversary = fields["adversary"]?.OneOf<AdversaryKind>() ?? default;
        var kind = fields["interdiction"]?.OneOf<InterdictionKind>();
        return adversary != AdversaryKind.Evader ? (adversary, kind.GetValueOrDefault())
            : kind != InterdictionKind.Continuous ? (adversary, InterdictionKind.Discrete)
            : throw fields.Required("interdiction")
                .Error("a sensor is placed whole or not at all, so an evader needs \"interdiction\": \"discrete\"");
    }

    /// <summary>Nobody knows here how a private agent gives its ends, so it may need coordinates.</summary>
    private static bool IsPrivate(JsonInput agent) =>
        agent.IsObject && agent.SomeFields("private")["private"]?.Boolean() == true;

    private static Agent ReadAgent(JsonInput json, LoadedNetwork loaded, TripFiles files)
    {
        var fields = json.Fields([.. AgentEntry.Keys, "types", "private"]);
        if (IsPrivate(json))
        {
            fields.Forbid(PrivateAgentFile.NoTypes, "types");
            fields.Forbid("of a private agent belongs in the file that its own silo reads", AgentEntry.Keys[1..]);
            return Agent.Private(fields.Required("name").Name());
        }

        if (fields["types"] is not { } types)
            return AgentEntry.Read(fields, loaded.Terminals, files).On(loaded);

        Limits.CheckSize(0, loaded.Network.ArcCount, types.Items().Count());
        return Located(
            types,
            () => Agent.WithTypes(fields.Required("name").Name(), types.Items().Select(item => Located(item, () =>
        {
            var type = item.Fields([.. AgentEntry.Keys, "probability"]);
            return new AgentType(
                type.Required("name").Name(), type.Required("probability").Number(),
                AgentEntry.Read(fields, loaded.Terminals, files, type).On(loaded));
        }))));
    }
}
