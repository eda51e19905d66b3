using System.Text.Json;
using Dspi.Core.Games;
using Dspi.Formats.Json;
using Dspi.Formats.Networks.Maps;
using Dspi.Formats.Results;
using Dspi.Formats.Text;

namespace Dspi.Formats.Inspection;

/// <summary>Writes an inspection in the JSON format <c>dspi-inspection/1</c>.</summary>
internal static class InspectionWriter
{
    public static void Write(FileInspection inspection, Stream stream) => JsonOutput.WriteObject(stream, json =>
    {
        json.WriteString("format", "dspi-inspection/1");
        json.WriteString("file", inspection.File.Name);
        json.WriteString("fileFormat", inspection.Format);
        json.WriteString("encoding", inspection.File.EncodingName);
        json.WriteString("layer", inspection.Layer);
        json.WriteString("crs", inspection.Loaded.Network.Crs?.Name);
        json.WriteString("unit", inspection.Loaded.Unit);
        json.WriteTexts("columns", inspection.Columns);
        json.WriteStartObject("used");
        foreach (var (role, source) in inspection.Used)
        {
            if (source.Column is null)
                json.WriteFigure(role, source.Number);
            else
                json.WriteString(role, source.Column);
        }

        json.WriteEndObject();
        if ((inspection.Terminals.Source ?? inspection.Terminals.Target) is not null)
        {
            json.WriteString("source", inspection.Terminals.Source);
            json.WriteString("target", inspection.Terminals.Target);
        }

        json.WriteNumber("nodes", inspection.Nodes);
        json.WriteNumber("zones", inspection.Zones);
        json.WriteNumber("placedNodes", inspection.Placed);
        json.WriteNumber("edges", inspection.Edges);
        json.WriteNumber("arcs", inspection.Arcs);
        json.WriteNumber("sites", inspection.Loaded.Network.Sites.Count);
        json.WriteNumber("parts", inspection.Parts.Count);
        json.WriteNumber("nodesInLargestPart", inspection.Parts[0].Count);
        json.WriteNumber("stronglyConnectedNodes", inspection.Strong);
        json.WriteObjects("nearMisses", inspection.NearMisses?.Found ?? [], miss =>
        {
            json.WriteString("node", JoinedLines.NameOf(miss.Node));
            json.WriteFigure("distance", miss.Distance);
        });
        Write(json, "lengths", inspection.Lengths);
        Write(json, "costs", inspection.Costs);
        json.WriteString("interdiction", inspection.Game is null ? null : Words.Kebab(inspection.Game.Interdiction));
        json.WriteString("adversary", inspection.Game is null ? null : Words.Kebab(inspection.Game.Adversary));
        json.WriteTexts("scenarios", inspection.Loaded.Network.Scenarios.Select(scenario => scenario.Name));
        json.WriteObjects(
            "agents", inspection.Game?.Agents.Zip(inspection.Baselines) ?? [],
            pair => Write(json, inspection.Game!.Network, pair.First, pair.Second));
        json.WriteTexts("warnings", inspection.Warnings);
    });

    private static void Write(Utf8JsonWriter json, string key, OrderStatistics? range)
    {
        json.WriteStartObject(key);
        json.WriteFigure("least", range?.Min);
        json.WriteFigure("median", range?.Median);
        json.WriteFigure("most", range?.Max);
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, Network network, Agent agent, double? baseline)
    {
        json.WriteString("name", agent.Name);
        json.WriteString("source", agent.IsPrivate ? null : network.NodeNames[agent.Source]);
        json.WriteString("target", agent.IsPrivate ? null : network.NodeNames[agent.Target]);
        json.WriteTexts("sources", agent.IsPrivate ? null : agent.Sources.Select(node => network.NodeNames[node]));
        json.WriteTexts("targets", agent.IsPrivate ? null : agent.Targets.Select(node => network.NodeNames[node]));
        json.WriteFigure("trips", agent.IsPrivate ? null : agent.TripCount);
        json.WriteTexts("types", agent.Types.Select(type => type.Name));
        json.WriteGiveUpAndPlaces(agent);
        json.WriteFigure("budget", agent.IsPrivate ? null : agent.Budget);
        json.WriteFigure("baseline", baseline);
    }
}
