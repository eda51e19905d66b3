using Dspi.Core.Games;
using Dspi.Formats.Networks;
using Dspi.Formats.Text;
using static Dspi.Formats.Json.JsonOutput;
using static Dspi.Formats.Text.Numbers;

namespace Dspi.Formats.Games;

/// <summary>Writes a game with one node, arc or agent to a line, which a JSON writer's indenting cannot do.</summary>
internal sealed class GameWriter(Game game, TextWriter text)
{
    private readonly Network network = game.Network;
    private readonly Sites sites = game.Network.Sites;
    private readonly (string Key, Func<int, double> Of)[] arcNumbers =
        AdversaryNumbers.On(game.Network, game.Adversary);
    private readonly Agent[] openAgents = [.. game.Agents.Where(agent => !agent.IsPrivate)];

    public void Write()
    {
        text.Write($"{{\n  \"format\": \"{GameFile.Format}\",\n");
        if (game.Name is not null)
            text.Write($"  \"name\": {Quote(game.Name)},\n");
        if (game.Adversary != AdversaryKind.ShortestPath)
            text.Write($"  \"adversary\": \"{Words.Kebab(game.Adversary)}\",\n");
        text.Write($"  \"interdiction\": \"{(game.IsDiscrete ? "discrete" : "continuous")}\",\n");
        if (sites.Kind != SiteKind.Arcs)
            text.Write($"  \"sites\": \"{Words.Kebab(sites.Kind)}\",\n");
        text.Write("  \"network\": {\n");
        if (network.Crs is { } crs)
            text.Write($"    \"crs\": \"{crs.Code}\",\n");
        if (sites.Kind == SiteKind.Junctions || !ArcsImplyNodes())
            WriteList("    ", "nodes", Enumerable.Range(0, network.NodeCount).Where(IsListed).Select(Node), ",");
        WriteList("    ", "arcs", Enumerable.Range(0, network.ArcCount).Select(Arc), "");
        text.Write("  },\n");
        if (!network.Scenarios.IsEmpty)
            WriteList("  ", "scenarios", network.Scenarios.Select(Scenario), ",");
        WriteList("  ", "agents", game.Agents.Select(new AgentWriter(game).Members), "");
        text.Write("}\n");
    }

    private static string Written(string key, double number) =>
        double.IsFinite(number) ? Exact(number) : Quote(key == "extension" ? ColumnOrNumber.Closed : Exact(number));

    private void WriteList(string indent, string key, IEnumerable<string> objects, string end)
    {
        text.Write($"{indent}\"{key}\": [");
        string separator = "";
        foreach (string members in objects)
        {
            text.Write($"{separator}\n{indent}  {{ {members} }}");
            separator = ",";
        }

        text.Write($"\n{indent}]{end}\n");
    }

    /// <summary>
    /// Whether the arcs alone give the same nodes in the same order, which decides how solvers break ties.
    /// </summary>
    private bool ArcsImplyNodes()
    {
        int mentioned = 0;
        bool InOrder(int node) => node < mentioned || (node == mentioned++ && !network.IsZone(node));

        return network.Positions.IsEmpty
            && Enumerable.Range(0, network.ArcCount)
                .All(arc => InOrder(network.Tails[arc]) && InOrder(network.Heads[arc]))
            && mentioned == network.NodeCount;
    }

    private bool IsListed(int node) => network.FindNode(network.NodeNames[node])?.Leaving == node;

    private string Name(int node) => Quote(network.NodeNames[node]);

    private string Node(int node) => $"\"id\": {Name(node)}"
        + (!network.Positions.IsEmpty && network.Positions[node] is var (x, y)
            ? $", \"x\": {Exact(x)}, \"y\": {Exact(y)}"
            : "")
        + (network.IsZone(node) ? ", \"zone\": true" : "")
        + Site(sites.OfNode(node));

    private string Arc(int arc) =>
        (network.ArcId(arc) == $"{arc + 1}" ? "" : $"\"id\": {Quote(network.ArcId(arc))}, ")
        + $"\"from\": {Name(network.Tails[arc])}, \"to\": {Name(network.Heads[arc])}"
        + (game.Adversary.GoesByLength() || network.Lengths[arc] == 1
            ? ""
            : $", \"length\": {Exact(network.Lengths[arc])}")
        + string.Concat(arcNumbers.Select(number => $", \"{number.Key}\": {Written(number.Key, number.Of(arc))}"))
        + Site(sites.OfArc(arc));

    private string Scenario(Scenario scenario)
    {
        var own = scenario.Network.Sites;
        return $"\"name\": {Quote(scenario.Name)}, \"probability\": {Exact(scenario.Probability)}"
            + string.Concat(arcNumbers.Zip(AdversaryNumbers.On(scenario.Network, game.Adversary), (usual, its) =>
                Differences(its.Key, network.ArcCount, network.ArcId, usual.Of, its.Of)))
            + Differences(
                "extension", game.Adversary.GoesByLength() ? sites.Count : 0, sites.Id, site => sites.Extensions[site],
                site => own.Extensions[site])
            + Differences("cap", sites.Count, sites.Id, sites.Cap, own.Cap);

        static string Differences(
            string key, int count, Func<int, string> idOf, Func<int, double> usual, Func<int, double> its)
        {
            var members = Enumerable.Range(0, count).Where(one => its(one) != usual(one))
                .Select(one => $"{Quote(idOf(one))}: {Written(key, its(one))}").ToList();
            return members.Count == 0 ? "" : $", \"{key}\": {{ {string.Join(", ", members)} }}";
        }
    }

    /// <summary>The keys of a site, for each of its arcs or for its node.</summary>
    private string Site(int site)
    {
        if (site < 0)
            return "";
        double extension = sites.Extensions[site], cap = sites.Cap(site);
        string extended = Written("extension", extension);
        return (game.Adversary.GoesByLength() && (game.IsDiscrete || extension != 0)
            ? $", \"extension\": {extended}"
            : "")
            + (double.IsFinite(cap) ? $", \"cap\": {Exact(cap)}" : "") + Cost(site);
    }

    private string Cost(int site)
    {
        double first = openAgents.Length == 0 ? 1 : openAgents[0].Costs[site];
        if (Array.TrueForAll(openAgents, agent => agent.Costs[site] == first))
        {
            return double.IsFinite(first) ? $", \"cost\": {Exact(first)}"
                : game.Players.Any(type => !type.IsPrivate && double.IsFinite(type.Costs[site])) ? ", \"cost\": {}"
                : ", \"interdictable\": false";
        }

        var costs = openAgents.Where(agent => double.IsFinite(agent.Costs[site]))
            .Select(agent => $"{Quote(agent.Name)}: {Exact(agent.Costs[site])}");
        return $", \"cost\": {{ {string.Join(", ", costs)} }}";
    }
}
