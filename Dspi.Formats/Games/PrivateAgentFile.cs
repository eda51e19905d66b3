using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Json;
using Dspi.Formats.Networks;
using Dspi.Formats.Text;

namespace Dspi.Formats.Games;

/// <summary>
/// The file that gives one silo its organisation's agent. Everything on disk is read when the silo starts, so that
/// joining a client's game later opens no path.
/// </summary>
internal sealed class PrivateAgentFile
{
    public const string Format = "dspi-agent/1";

    public const string NoTypes = "are not offered for a private agent, since the others would have to know them";

    private readonly AgentEntry entry;

    /// <summary>The kind of game that the file is for; null if any will do.</summary>
    private readonly AdversaryKind? adversary;

    /// <summary>The agent on its own copy of the network, if the file names one.</summary>
    private readonly (Network Network, Agent Agent)? local;

    private PrivateAgentFile(JsonInput json)
    {
        var fields = json.Document(Format, [.. AgentEntry.Keys, "network", "sites", "adversary", "types"]);
        fields.Forbid(NoTypes, "types");
        var files = new TripFiles();
        adversary = fields["adversary"]?.OneOf<AdversaryKind>();
        var options = new NetworkOptions
        {
            Sites = fields["sites"]?.OneOf<SiteKind>() ?? default,
            Adversary = adversary.GetValueOrDefault(),
            FindPositions = files.HasPlaces(json),
        };
        var loaded = fields["network"] is { } network ? NetworkJson.Read(network, options) : null;
        entry = AgentEntry.Read(fields, loaded?.Terminals ?? default, files);
        if (Limits.FaultOfAmount("budget", entry.Budget) is { } fault)
            throw fields.Required("budget").Error(fault);
        if (entry.GiveUp?.Fault() is { } wrong)
            throw fields.Required("giveUp").Error(wrong);
        if (loaded is not null)
        {
            var agent = GameReader.Located(json, () => entry.On(loaded));
            (local, entry) = ((loaded.Network, agent), entry.NamedOn(loaded));
        }
        else if (entry.Cost is { Column: not null })
        {
            throw fields.Required("cost")
                .Error("a cost column needs \"network\": this silo's own copy of the network file");
        }
        else if (entry.Cost is not null)
        {
            NetworkJson.Cost(fields.Required("cost"));
        }
    }

    public string Name => entry.Name;

    public static PrivateAgentFile Load(string path, Action<string>? warn = null) => Read(InputFile.Open(path, warn));

    public static PrivateAgentFile Read(InputFile file) => new(JsonInput.Parse(file));

    /// <summary>The agent on a network that a client sent.</summary>
    /// <exception cref="InputException">
    /// It does not fit. The message can name the agent's source and target, so it must stay in the silo.
    /// </exception>
    public Agent Bind(Network network, AdversaryKind kind = AdversaryKind.ShortestPath)
    {
        if (adversary is { } own && own != kind)
        {
            throw new InputException(
                Agent.PlaceOf(Name),
                $"its file has the adversary {Words.Kebab(own)}, but the game has {Words.Kebab(kind)}");
        }

        var costOf = local is var (copy, agent) ? site => agent.Costs[SameSite(copy, network, site)]
            : entry.CostBySite is not null ? entry.MappedCosts(network)
            : _ => entry.Cost?.Number ?? 1;
        return entry.On(
            network, kind, [.. Enumerable.Range(0, network.Sites.Count).Select(costOf)],
            new NodeLookup(network.NodeNames).Resolve);
    }

    private int SameSite(Network copy, Network network, int site)
    {
        var (own, sites) = (copy.Sites, network.Sites);
        if (own.Kind != sites.Kind && (own.Kind, sites.Kind) != (SiteKind.Arcs, SiteKind.Roads))
        {
            throw new InputException(
                Agent.PlaceOf(Name), $"its file must say \"sites\": \"{Words.Kebab(sites.Kind)}\", as the game does");
        }

        return sites.Kind != SiteKind.Junctions ? own.OfArc(SameArc(copy, network, sites.FirstArc(site)))
            : own.Find(sites.Id(site)) ?? throw Differs(sites.PlaceOf(site));
    }

    private InputException Differs(string place) =>
        new(Agent.PlaceOf(Name), $"its own copy of the network differs from the game's at {place}");

    private int SameArc(Network copy, Network network, int arc)
    {
        static (string, string) Ends(Network network, int arc) =>
            (network.NodeNames[network.Tails[arc]], network.NodeNames[network.Heads[arc]]);

        return copy.FindArc(network.ArcId(arc)) is { } same && Ends(copy, same) == Ends(network, arc)
            ? same
            : throw Differs($"arc \"{network.ArcId(arc)}\"");
    }
}
