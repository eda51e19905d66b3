using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Tests.Uncertainty;

namespace Dspi.Tests.Flows;

/// <summary>Values a shipment by a general solver: the flow's own program, or its dual where amounts vary.</summary>
internal sealed class BruteMinCostFlow(Game game, List<Shipment[]> shipments) : BruteGame(game)
{
    private readonly Dictionary<(int, string), double> known = [];

    private Network Network => Game.Network;

    public override double Value(int player, double[] load)
    {
        var key = (player, string.Join(' ', load.Select(amount => Game.IsDiscrete ? Math.Sign(amount) : amount)));
        return known.TryGetValue(key, out double value) ? value : known[key] = Scenarios.Sum(scenario =>
            scenario.Probability
                * shipments[player].Sum(shipment => shipment.Weight * LeastCost(shipment, scenario.Network, load)));
    }

    protected override void AddValue(LinearProgram program, int player, Network scenario, double weight, int[] added)
    {
        foreach (var shipment in shipments[player])
        {
            double scale = weight * shipment.Weight;
            int[] prices = [.. Network.NodeNames.Select(_ => program.AddVariable(0, double.PositiveInfinity))];
            foreach (var (node, price) in prices.Index())
            {
                double supply = SupplyAt(shipment, node),
                most = supply < 0 ? shipment.GiveUp ?? double.PositiveInfinity : double.PositiveInfinity;
                int paid = program.AddVariable(0, most, -scale * supply);
                program.AtMost(0, [(paid, -Math.Sign(supply)), (price, Math.Sign(supply))]);
            }

            for (int arc = 0; arc < Network.ArcCount; arc++)
            {
                if (Network.Heads[arc] == Network.Tails[arc])
                    continue;
                List<(int, double)> terms = [(prices[Network.Heads[arc]], 1), (prices[Network.Tails[arc]], -1)];
                if (double.IsFinite(scenario.Capacities[arc]))
                    terms.Add((program.AddVariable(0, double.PositiveInfinity, -scale * scenario.Capacities[arc]), -1));
                program.AtMost(scenario.Lengths[arc], [.. terms, (added[Sites.OfArc(arc)], -1)]);
            }
        }
    }

    private double SupplyAt(Shipment shipment, int node) =>
        shipment.Supplies.GetValueOrDefault(Network.NodeNames[node]) is var amount
        && Network.FindNode(Network.NodeNames[node]) is var (leaving, arriving) && node == (amount > 0
            ? leaving
            : arriving) ? amount : 0;

    private double LeastCost(Shipment shipment, Network scenario, double[] load)
    {
        using var program = new LinearProgram(LinearProgram.Glop);
        var (arcs,
            hasJunctions) = (Enumerable.Range(0, Network.ArcCount)
                .Where(arc => Network.Heads[arc] != Network.Tails[arc]).ToList(), Sites.Kind == SiteKind.Junctions);
        var flows = arcs.ToDictionary(
            arc => arc,
            arc => Priced(
                scenario.Capacities[arc],
                scenario.Lengths[arc] + (hasJunctions ? 0 : Added(scenario, Sites.OfArc(arc), load))));
        for (int node = 0; node < Network.NodeCount; node++)
        {
            // What passes a junction is what arrives there and does not stay.
            double supply = SupplyAt(shipment, node);
            int through = Priced(
                double.PositiveInfinity,
                hasJunctions && Sites.OfNode(node) is >= 0 and var site ? Added(scenario, site, load) : 0);
            int stays = Priced(Math.Max(0, -supply), 0);
            program.AtMost(
                0, [(through, 1), (stays, 1),
                    .. arcs.Where(arc => Network.Heads[arc] == node).Select(arc => (flows[arc], -1.0))]);
            program.AtMost(
                Math.Max(0, supply),
                [(through, -1), .. arcs.Where(arc => Network.Tails[arc] == node).Select(arc => (flows[arc], 1.0))]);
            program.AtMost(
                Math.Min(0, supply),
                [(stays, -1), (Priced(double.PositiveInfinity, shipment.GiveUp ?? double.PositiveInfinity), -1)]);
        }

        Assert.Equal(LpStatus.Optimal, program.Solve(CancellationToken.None));
        return -program.Bound;

        int Priced(double most, double price) =>
            double.IsFinite(price) ? program.AddVariable(0, most, -price) : program.AddVariable(0, 0);
    }
}
