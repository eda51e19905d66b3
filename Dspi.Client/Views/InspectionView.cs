using Dspi.Core.Games;
using Dspi.Formats.Inspection;
using Dspi.Formats.Text;
using static Dspi.Client.Views.Display;

namespace Dspi.Client.Views;

/// <summary>What <c>dspi inspect</c> found, for a person.</summary>
internal static class InspectionView
{
    public static void Show(FileInspection inspection, Terminal terminal)
    {
        string zones = inspection.Zones > 0 ? $", of which {inspection.Zones:N0} are zones that no path may cross" : "";
        var (network, sites) = (inspection.Loaded.Network, inspection.Loaded.Network.Sites);
        string encoding = inspection.File.Binary is null ? $", {inspection.File.EncodingName}" : "";
        string largest = inspection.Parts.Count > 1 ? $", the largest of {inspection.Parts[0].Count:N0} nodes" : "";
        string strong = inspection.Strong > 1 ? $"; {inspection.Strong:N0} nodes can all reach each other" : "";
        (string Label, string? Text)[] facts =
        [
            ("File", $"{inspection.File.Name} ({inspection.Format}{encoding})"),
            ("Layer", inspection.Layer),
            ("Columns", inspection.Columns.Count > 0 ? Words.List(inspection.Columns) : null),
            .. inspection.Used.Select(part => ($"  {part.Role}", $"{part.Source}")),
            ("Source", inspection.Terminals.Source),
            ("Target", inspection.Terminals.Target),
            ("Nodes", $"{inspection.Nodes:N0}{zones}"),
            ("Arcs", inspection.Arcs == inspection.Edges
                ? $"{inspection.Arcs:N0}"
                : $"{inspection.Arcs:N0}, from {Words.Count(inspection.Edges, "edge")}"),
            ("Sites", sites.Kind == SiteKind.Arcs ? null : Words.Count(sites.Count, sites.Noun)),
            ("Parts", $"{inspection.Parts.Count:N0}{largest}{strong}"),
            ("Coordinates", inspection.Placed == 0
                ? "none, so a report lays the network out"
                : $"for {Words.Count(inspection.Placed, "node")}" + (network.Crs is { } crs ? $", in {crs.Name}" : "")),
            ("Lengths", inspection.Loaded.Options.NeedsLengths
                ? $"{Range(inspection.Lengths)} {inspection.Loaded.Unit}".TrimEnd()
                : null),
            ("Costs", Range(inspection.Costs)),
            ("Interdiction", inspection.Game is null ? null : Words.Kebab(inspection.Game.Interdiction)),
            ("Adversary", inspection.Game is null or { Adversary: AdversaryKind.ShortestPath }
                ? null
                : Words.Kebab(inspection.Game.Adversary)),
            ("Scenarios",
                network.Scenarios.IsEmpty ? null : Words.List(network.Scenarios.Select(scenario => scenario.Name))),
        ];
        terminal.Say(facts.Where(fact => fact.Text is not null).Select(fact => $"{fact.Label,-16} {fact.Text}"));
        ShowAgents(inspection, terminal);
        terminal.Say(inspection.Warnings.Count == 0
            ? ["", "Nothing looks wrong."]
            : ["", "Worth a look:", .. inspection.Warnings.Select(warning => $"  - {warning}")]);
    }

    private static string? Range(OrderStatistics? range) => range is null ? null
        : range.Min == range.Max ? $"all {Number(range.Min)}"
        : $"{Number(range.Min)} to {Number(range.Max)}, median {Number(range.Median)}";

    private static void ShowAgents(FileInspection inspection, Terminal terminal)
    {
        if (inspection.Game is not { } game)
            return;
        var wording = new GameWording(game, inspection.Loaded);
        string Ends(IEnumerable<int> nodes) => string.Join(" or ", nodes.Select(wording.Node));

        var table = new TextTable().Words("Agent", "Source", "Target")
            .Figures("Budget", wording.Heading(game.HasLonePaths ? "Shortest path" : "Value"));
        foreach (var (agent, baseline) in game.Agents.Zip(inspection.Baselines))
        {
            table.AddRow(agent.IsPrivate
                ? [agent.Name, "private", "-", "-", "-"]
                : !agent.Types.IsEmpty
                    ? [agent.Name, Words.Count(agent.Types.Length, "type"), "-", "-", Number(baseline)]
                : agent.TripCount > 1
                    ? [agent.Name,
                        $"{Words.Count(agent.TripCount, "trip")} from {Words.Count(agent.Sources.Length, "node")}",
                        Words.Count(agent.Targets.Length, "node"), Number(agent.Budget), Number(baseline)]
                : [agent.Name, Ends(agent.Sources), Ends(agent.Targets), Number(agent.Budget), Number(baseline)]);
        }

        table.Print(terminal);
        terminal.Say(wording.Assumptions());
    }
}
