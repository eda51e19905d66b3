using System.Text.Json;
using Dspi.Core.Games;
using Dspi.Formats.Json;
using Dspi.Formats.Networks;
using Dspi.Formats.Results;

namespace Dspi.Formats.Reports;

/// <summary>Writes what every page with a map needs: the network, its streets, and where the adversaries go.</summary>
/// <param name="loaded">The network.</param>
/// <param name="arcs">Arcs that must be shown.</param>
/// <param name="nodes">Nodes that must be shown.</param>
internal sealed class MapData(LoadedNetwork loaded, IEnumerable<int> arcs, IEnumerable<int> nodes)
{
    public static readonly string[] Scripts = ["map-pen.js", "map-labels.js", "map-layers.js", "map.js"];

    /// <summary>The ends of more trips than this would hide the map.</summary>
    private const int MostEnds = 12;

    private readonly Network network = loaded.Network;

    public MapGeometry Map { get; } = new(
        loaded.Network, arcs.Concat(nodes.Select(node => ArcAt(loaded.Network, node))).ToHashSet(), loaded.GeometryOf);

    private SiteNames Names { get; } = new(loaded);

    /// <summary>The ends of an agent's adversaries that a map marks.</summary>
    public static IEnumerable<int> EndsOf(Agent agent) =>
        Marked(agent, one => one.Sources).Concat(Marked(agent, one => one.Targets));

    private static int[] Marked(Agent agent, Func<Agent, IEnumerable<int>> ends) =>
        agent.Players.SelectMany(ends).Distinct().ToArray() is var all
            && (all.Length <= MostEnds || agent.TripCount == 1) ? all : [];

    /// <summary>An arc at a node, by which the node is sure to be shown.</summary>
    private static int ArcAt(Network network, int node) =>
        network.Outgoing[node] is [var leaving, ..] ? leaving
        : network.Incoming[node] is [var entering, ..] ? entering
        : 0;

    public void WriteNetwork(Utf8JsonWriter json)
    {
        json.WriteBoolean("onCoordinates", Map.OnCoordinates);
        json.WriteFigure("scale", Map.Scale);
        json.WriteString("scaleUnit", network.Crs?.DistanceUnit);
        json.WriteString("unit", loaded.Unit);
        json.WriteBoolean("hasLengths", loaded.Options.NeedsLengths);
        json.WriteString("credit", (loaded as FileNetwork)?.Edges.Credit);
        json.WriteNumber("nodeCount", network.NodeNames.Distinct().Count());
        json.WriteNumber("arcCount", network.ArcCount);
        json.WriteStartObject("nodes");
        json.WriteTexts("name", Map.Nodes.Select(node => network.NodeNames[node]));
        json.WriteNumbers("x", Map.Points.Select(point => point.X));
        json.WriteNumbers("y", Map.Points.Select(point => point.Y));
        json.WriteEndObject();
        string?[] streetOf = Array.ConvertAll(Map.Arcs, loaded.StreetOf);
        var streets = streetOf.OfType<string>().Distinct().Index().ToDictionary(one => one.Item, one => one.Index);
        json.WriteTexts("streets", streets.Keys);
        json.WriteStartObject("arcs");
        json.WriteTexts("id", Map.Arcs.Select(network.ArcId));
        json.WriteNumbers("from", Map.Arcs.Select(arc => (double)Map.TailOf(arc)));
        json.WriteNumbers("to", Map.Arcs.Select(arc => (double)Map.HeadOf(arc)));
        json.WriteNumbers("length", Map.Arcs.Select(arc => network.Lengths[arc]));
        json.WriteNumbers(
            "street", streets.Count == 0 ? [] : streetOf.Select(street => street is null ? -1.0 : streets[street]));
        json.WriteStartObject("bends");
        foreach (var (index, bends) in Map.Bends.Index().Where(arc => arc.Item.Length > 0))
            json.WriteNumbers($"{index}", bends.SelectMany(at => (double[])[at.X, at.Y]));
        json.WriteEndObject();
        json.WriteEndObject();
    }

    public void WriteAgent(Utf8JsonWriter json, Agent agent, List<int> routeBefore)
    {
        json.WriteString("name", agent.Name);
        json.WriteFigure(
            "budget",
            agent.IsPrivate ? null
            : agent.Types.IsEmpty ? agent.Budget : agent.Types.Sum(type => type.Probability * type.Agent.Budget));
        json.WriteNumber("tripCount", agent.TripCount);
        json.WriteNumber("typeCount", agent.Types.Length);
        json.WriteFigure("giveUp", agent.GiveUpLength);
        json.WriteBoolean("givesUpByDefault", agent.GivesUpByDefault);
        json.WriteObjects("sources", Marked(agent, one => one.Sources), WriteEnd);
        json.WriteObjects("targets", Marked(agent, one => one.Targets), WriteEnd);
        WriteArcs(json, "route", routeBefore);

        void WriteEnd(int node)
        {
            var place = agent.Places.FirstOrDefault(place => place.Node.Name == network.NodeNames[node]);
            json.WriteNumber("node", Map.IndexOfNode(node));
            json.WriteString("name", Names.OfNode(node));
            json.WriteFigure("off", place?.Node.Distance);
            json.WriteString("offUnit", place?.Node.Unit);
        }
    }

    public void WriteSite(Utf8JsonWriter json, int site)
    {
        json.WriteString("name", Names.Of(site));
        json.WriteFigure("node", network.Sites.Node(site) is { } node ? Map.IndexOfNode(node) : null);
        WriteArcs(json, "arcs", network.Sites.Arcs(site));
    }

    public void WriteArcs(Utf8JsonWriter json, string key, IEnumerable<int> arcs) =>
        json.WriteNumbers(key, arcs.Select(arc => (double)Map.IndexOfArc(arc)));
}
