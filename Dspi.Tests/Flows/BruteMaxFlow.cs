using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Tests.Uncertainty;

namespace Dspi.Tests.Flows;

/// <summary>Values a maximum flow by listing every cut.</summary>
internal sealed class BruteMaxFlow(Game game, List<Trip[]> trips) : BruteGame(game)
{
    private readonly Dictionary<Trip, List<(int Arc, int Site)[]>> cuts = trips.SelectMany(own => own)
        .ToDictionary(trip => trip, trip => CutsOf(game.Network, trip));

    public override double Value(int player, double[] load) =>
        Scenarios.Sum(scenario => scenario.Probability * trips[player].Sum(trip =>
        trip.Weight * (Flow(trip, scenario.Network, new double[load.Length]) - Flow(trip, scenario.Network, load))));

    /// <summary>The best of a program for every choice of one cut for each flow.</summary>
    protected override double Maximum(
        List<(int Player, double Weight, double[] Load)> values,
        List<(IReadOnlyList<double> Costs, double Budget)> buyers)
    {
        var flows = (from value in values
                     from scenario in Scenarios
                     from trip in trips[value.Player]
                     select (Trip: trip, scenario.Network, value.Load,
                         Weight: value.Weight * scenario.Probability * trip.Weight)).ToList();
        var choices = flows.Aggregate(
            (IEnumerable<(int Arc, int Site)[][]>)[[]],
            (partial, flow) =>
                partial.SelectMany(_ => cuts[flow.Trip], (chosen, cut) => ((int, int)[][])[.. chosen, cut]));
        return choices.Max(chosen =>
        {
            using var program = new LinearProgram(LinearProgram.Glop);
            var (amounts, stopped) = (AddBuyers(program, buyers), 0.0);
            foreach (var (flow, cut) in flows.Zip(chosen))
            {
                if (cut.Any(edge => double.IsInfinity(flow.Network.Capacities[edge.Arc])))
                    return 0;
                stopped += flow.Weight
                    * (Flow(flow.Trip, flow.Network, new double[Sites.Count])
                        - cut.Sum(edge => flow.Network.Capacities[edge.Arc]));
                foreach (var (arc, site) in cut)
                {
                    program.AtMost(
                        flow.Load[site],
                        [(program.AddVariable(0, flow.Network.Capacities[arc], flow.Weight), 1),
                            .. amounts.Select(own => (own[site], -1.0))]);
                }
            }

            Assert.Equal(LpStatus.Optimal, program.Solve(CancellationToken.None));
            return stopped + program.Bound;
        });
    }

    protected override void AddValue(LinearProgram program, int player, Network scenario, double weight, int[] added) =>
        throw new InvalidOperationException("a maximum flow is not concave");

    /// <summary>The cuts that hold no smaller one.</summary>
    private static List<(int Arc, int Site)[]> CutsOf(Network network, Trip trip)
    {
        var all = Enumerable.Range(0, 1 << network.NodeCount).Select(side =>
        {
            bool IsNear(int node) => trip.Sources.Contains(network.NodeNames[node])
                || (!trip.Targets.Contains(network.NodeNames[node]) && (side >> node & 1) == 1);
            return Enumerable.Range(0, network.ArcCount)
                .Where(arc => IsNear(network.Tails[arc]) && !IsNear(network.Heads[arc])).ToHashSet();
        }).DistinctBy(cut => string.Join(' ', cut)).ToList();
        return [.. all.Where(cut => !all.Any(cut.IsProperSupersetOf))
            .Select(cut => cut.Select(arc => (arc, BruteFlows.SiteOn(network, arc, [.. trip.Sources, .. trip.Targets])))
                .ToArray())];
    }

    private double Flow(Trip trip, Network scenario, double[] load) => cuts[trip].Min(cut => cut.Sum(edge =>
        edge.Site < 0 || load[edge.Site] == 0 ? scenario.Capacities[edge.Arc]
        : Game.IsDiscrete ? 0
        : Math.Max(0, scenario.Capacities[edge.Arc] - load[edge.Site])));
}
