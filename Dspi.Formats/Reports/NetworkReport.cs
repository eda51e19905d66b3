using System.Text.Json;
using Dspi.Core.Games;
using Dspi.Formats.Inspection;
using Dspi.Formats.Json;
using Dspi.Formats.Networks.Maps;
using Dspi.Formats.Results;

namespace Dspi.Formats.Reports;

/// <summary>The page for an inspection: the network as it was read, for finding nodes and gaps.</summary>
internal static class NetworkReport
{
    /// <summary>About a centimetre.</summary>
    private const int DegreeDecimals = 7;

    public static void Write(FileInspection inspection, string title, Stream stream)
    {
        var network = inspection.Loaded.Network;
        var agents = inspection.Game?.Agents ?? [];
        var untouched = inspection.Game is { } game ? ProfileEffect.OfNothing(game) : null;
        var routes = agents.Select(agent => untouched!.RouteBefore(agent)).ToList();
        var ends = agents.SelectMany(MapData.EndsOf);
        var data = new MapData(inspection.Loaded, routes.SelectMany(route => route), ends);
        ReportPage.Write(stream, title, [.. MapData.Scripts, "network.js"], json =>
        {
            data.WriteNetwork(json);
            json.WriteString("format", inspection.Format);
            json.WriteString("crs", network.Crs?.Name);
            json.WriteNumber("partCount", inspection.Parts.Count);
            json.WriteTexts("warnings", inspection.Warnings);
            json.WriteObjects("agents", agents.Zip(routes), pair => data.WriteAgent(json, pair.First, pair.Second));
            var (largest, shown) = (inspection.Parts[0].ToHashSet(), data.Map.Nodes);
            var loose = inspection.NearMisses?.Found.Select(miss => JoinedLines.NameOf(miss.Node)).ToHashSet() ?? [];
            json.WriteNumbers("apart", Those(node => !largest.Contains(node)));
            json.WriteNumbers("nearMisses", Those(node => loose.Contains(network.NodeNames[node])));
            WriteCoordinates(json, network, shown);

            IEnumerable<double> Those(Func<int, bool> holds) =>
                shown.Index().Where(node => holds(node.Item)).Select(node => (double)node.Index);
        });
    }

    /// <summary>Each pair that a place can be given by. A node without coordinates has nulls.</summary>
    private static void WriteCoordinates(Utf8JsonWriter json, Network network, int[] nodes)
    {
        json.WriteStartObject("coordinates");
        if (!network.Positions.IsEmpty && network.Crs is { CanConvert: true } crs)
        {
            Write("lon", at => Math.Round(crs.ToLonLat(at).X, DegreeDecimals));
            Write("lat", at => Math.Round(crs.ToLonLat(at).Y, DegreeDecimals));
        }

        if (!network.Positions.IsEmpty && network.Crs?.Kind != CoordinateKind.LonLat)
        {
            Write("x", at => at.X);
            Write("y", at => at.Y);
        }

        json.WriteEndObject();

        void Write(string key, Func<Position, double> of)
        {
            json.WriteStartArray(key);
            foreach (int node in nodes)
            {
                if (network.Positions[node] is { } at && of(at) is var value && double.IsFinite(value))
                    json.WriteNumberValue(value);
                else
                    json.WriteNullValue();
            }

            json.WriteEndArray();
        }
    }
}
