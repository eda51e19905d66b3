using Dspi.Core.Games;
using static Dspi.Formats.Json.JsonOutput;
using static Dspi.Formats.Text.Numbers;

namespace Dspi.Formats.Games;

/// <summary>The agents of a game file, with a line for each type and trip. Their costs are on the sites.</summary>
internal sealed class AgentWriter(Game game)
{
    private const string Indent = "    ";

    private readonly Network network = game.Network;

    public string Members(Agent agent) => $"\"name\": {Quote(agent.Name)}, " + (
        agent.IsPrivate ? "\"private\": true"
        : agent.Types.IsEmpty ? Means(agent, Indent)
        : List("types", agent.Types.Select(type => Type(type, agent)), Indent));

    private static string List(string key, IEnumerable<string> objects, string indent) =>
        $"\"{key}\": [{string.Join(',', objects.Select(members => $"\n{indent}  {{ {members} }}"))}\n{indent}]";

    private static string GiveUpOf(TripEntry trip) => GiveUpOf(trip.GiveUp, trip.IsMultiple);

    private static string GiveUpOf(double amount, bool isMultiple = false) =>
        double.IsInfinity(amount) ? "" : $", \"giveUp\": {(isMultiple ? $"\"{Exact(amount)}x\"" : Exact(amount))}";

    private string Type(AgentType type, Agent agent)
    {
        var costs = type.Agent.Costs;
        var own = costs.Index().Where(cost => double.IsFinite(cost.Item))
            .Select(cost => $"{Quote(network.Sites.Id(cost.Index))}: {Exact(cost.Item)}");
        return $"\"name\": {Quote(type.Name)}, \"probability\": {Exact(type.Probability)}, "
        + $"{Means(type.Agent, $"{Indent}  ")}"
            + (costs.SequenceEqual(agent.Costs) ? "" : $", \"cost\": {{ {string.Join(", ", own)} }}");
    }

    private string Means(Agent agent, string indent)
    {
        string budget = $"\"budget\": {Exact(agent.Budget)}";
        if (agent.Adversary is ShipmentsAdversary { Shipments: var shipments })
        {
            return shipments is [{ Weight: 1 } only]
                ? $"{Supplies(only)}, {budget}"
                : WithTrips(shipments.Select(one => $"{Supplies(one)}, \"weight\": {Exact(one.Weight)}"));
        }

        var adversary = TripsAdversary.Of(agent);
        return agent.HasTrips && (game.Adversary != AdversaryKind.MaxFlow || adversary.Trips is not [{ Weight: 1 }])
            ? WithTrips(
                adversary.Trips.Select(trip => $"{Ends(trip)}, \"weight\": {Exact(trip.Weight)}{GiveUpOf(trip)}"))
            : $"{Ends(adversary.Trips[0])}, {budget}{GiveUpOf(adversary.Trips[0])}";

        string WithTrips(IEnumerable<string> trips) => $"{budget}, {List("trips", trips, indent)}";
        string Ends(TripEntry trip) =>
            $"\"source\": {Nodes(adversary.Ends[trip.From])}, \"target\": {Nodes(adversary.Ends[trip.To])}";
    }

    private string Nodes(ImmutableArray<int> nodes) =>
        nodes is [var only]
            ? Quote(network.NodeNames[only])
            : $"[{string.Join(", ", nodes.Select(node => Nodes([node])))}]";

    private string Supplies(ShipmentEntry shipment)
    {
        var amounts = shipment.Supplies.Select(supply => $"{Nodes([supply.Node])}: {Exact(supply.Amount)}");
        return $"\"supplies\": {{ {string.Join(", ", amounts)} }}{GiveUpOf(shipment.GiveUp)}";
    }
}
