using System.Globalization;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Formats.Networks;
using Dspi.Formats.Results;
using Dspi.Formats.Text;
using static Dspi.Client.Views.Display;

namespace Dspi.Client.Views;

/// <summary>A game's sites, nodes and lengths as a person reads them: by name, with ids and units.</summary>
internal sealed class GameWording(Game game, LoadedNetwork loaded)
{
    private const int MostPlaces = 20;

    private readonly Sites sites = game.Network.Sites;
    private readonly SiteNames names = new(loaded);

    public Game Game => game;

    /// <summary>Whether sites have names, and so need a line each.</summary>
    public bool HasStreets => names.HasStreets;

    /// <summary>The title of a column of lengths.</summary>
    public string Heading(string title) => loaded.Unit is { } unit ? $"{title}, {unit}" : title;

    public string Length(double? length) =>
        length is not null && loaded.Unit is { } unit ? $"{Number(length)} {unit}" : Number(length);

    /// <summary>An agent's value, or what became of an adversary that stays at home.</summary>
    public static string Value(AgentResult agent) =>
        agent.IsCutOff ? "cut off" : agent.GivesUp ? "gives up" : Number(agent.Value);

    /// <summary>
    /// Each agent with its result, and under one with types each of those, with what a table calls it.
    /// </summary>
    public IEnumerable<(string Name, Agent Agent, AgentResult Result)> Rows(IEnumerable<AgentResult> results) =>
        game.Agents.Zip(results).SelectMany(pair => (pair.Second.Types ?? []).Zip(pair.First.Types)
            .Select(type =>
                ($"  if {type.Second.Name} ({type.Second.Probability * 100:g3}%)", type.Second.Agent, type.First))
            .Prepend((pair.First.Name, pair.First, pair.Second)));

    /// <summary>An agent, or one of its types.</summary>
    public string Who(int agent, int? type) =>
        game.Agents[agent].Name + (type is { } own ? $", if {game.Agents[agent].Types[own].Name}," : "");

    public string Node(int node) =>
        names.OfNode(node) is { } name ? $"{name} ({game.Network.NodeNames[node]})" : game.Network.NodeNames[node];

    public string Site(int site) => names.Of(site) is { } name ? $"{name} ({sites.Id(site)})" : sites.Id(site);

    /// <summary>The largest purchases of a move, and how many more there are.</summary>
    public string Purchases(Move move, int most) =>
        string.Join(HasStreets ? "; " : ", ", Largest(move, most)) + (More(move, most) is { } more ? $" {more}" : "");

    /// <summary>The same, with a line for each.</summary>
    public IEnumerable<string> PurchaseLines(Move move, int most) =>
        More(move, most) is { } more ? Largest(move, most).Append(more) : Largest(move, most);

    /// <summary>What was made of the user's coordinates, and of a length to give up at that nobody gave.</summary>
    public IEnumerable<string> Assumptions()
    {
        var places = game.Agents.SelectMany(agent => agent.Places, (agent, place) => (agent.Name, place)).ToList();
        foreach (var (agent, (role, _, _, nearest)) in places.Take(MostPlaces))
        {
            string far = nearest.Unit is { } unit
                ? $"{Number(Round(Math.Round(nearest.Distance, 1)))} {unit}"
                : $"{Number(Round(nearest.Distance))} units";
            string node = Node(game.Network.FindNode(nearest.Name).GetValueOrDefault().Leaving);
            yield return $"The {role} for {agent} is {node}, {far} from the place given.";
        }

        if (places.Count > MostPlaces)
            yield return $"--json lists {Words.Count(places.Count - MostPlaces, "more place")}.";
        if (Meaning() is { } meaning)
            yield return meaning;
        if (game.Agents.Any(agent => agent.GivesUpByDefault))
        {
            yield return "An adversary gives up at 10x its usual length, and counts as that long when it is cut off; "
                + "--give-up, or \"giveUp\", sets this.";
        }
    }

    /// <summary>What is left of each flow, or of each demand.</summary>
    public static IEnumerable<string> Flows(IEnumerable<AgentResult> results) => results.Take(MostPlaces)
        .Where(agent => agent.FlowAfter is not null || agent.Unmet > 0)
        .Select(agent => agent.Unmet is { } unmet
            ? $"Against {agent.Name}, a demand of {Number(unmet)} is left unmet."
            : $"Against {agent.Name}, a flow of {Number(agent.FlowAfter)} is left of {Number(agent.FlowBefore)}.");

    /// <summary>What a value is, unless that is plainly one length.</summary>
    private string? Meaning()
    {
        bool sums = game.Players.Any(player => player.TripCount > 1
            || player.Adversary is TripsAdversary { Trips: [{ Weight: not 1 }] }
                or ShipmentsAdversary { Shipments: [{ Weight: not 1 }] });
        string? over = (game.Network.Possible.Length > 1, game.HasTypes) switch
        {
            (true, true) => "the scenarios and the others' types",
            (true, false) => "the scenarios",
            (false, true) => "the others' types",
            _ => null,
        };
        var (measure, link) = game.Adversary switch
        {
            AdversaryKind.Evader => ("the chance of a catch", "on"),
            AdversaryKind.MaxFlow => ("the flow that is stopped", "on"),
            AdversaryKind.MinCostFlow => ("the least cost of meeting the demand", "of"),
            _ => ("the length", "of"),
        };
        string summed = sums ? $" {link} each trip times its weight, summed" : "";
        return sums || over is not null || game.Adversary != AdversaryKind.ShortestPath
            ? $"A value is {measure}{summed}{(over is null ? "" : $", on average over {over}")}."
            : null;
    }

    private static string? More(Move move, int most) =>
        move.Purchases.Length > most ? $"and {move.Purchases.Length - most} more" : null;

    public static double Round(double amount) =>
        double.Parse(amount.ToString("g3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private IEnumerable<string> Largest(Move move, int most) =>
        move.Purchases.OrderByDescending(bought => bought.Amount).Take(most).Select(bought =>
        {
            string site = Site(bought.Arc);
            bool removes = game.Adversary == AdversaryKind.MaxFlow;
            return !game.IsDiscrete ? $"{site} {(removes ? '-' : '+')}{Length(Round(bought.Amount))}"
                : removes || (game.Adversary.GoesByLength() && sites.Extensions[bought.Arc] == Sites.Closed)
                    ? $"close {site}"
                : site;
        }).DefaultIfEmpty("nothing");
}
