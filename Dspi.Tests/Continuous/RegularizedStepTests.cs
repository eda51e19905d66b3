using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;
using Dspi.Core.Responses.ShortestPath;
using Dspi.Core.Responses.ShortestPath.Regularized;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Tests.Support;

namespace Dspi.Tests.Continuous;

/// <summary>
/// Each step against its optimality conditions, with the flow on each arc rebuilt from the multipliers.
/// </summary>
public class RegularizedStepTests
{
    private const double Accuracy = 1e-8;

    [Theory]
    [InlineData(Penalty.Full, 0.01)]
    [InlineData(Penalty.Full, 2)]
    [InlineData(Penalty.Move, 0.01)]
    [InlineData(Penalty.Move, 2)]
    public void EveryStepIsOptimal(Penalty penalty, double tau)
    {
        TinyGames.ForAll(500, new TiedRecipe(8, 20, 3).Generate, (game, seed) => CheckSteps(game, seed, penalty, tau));
        TinyGames.ForAll(
            30, new RandomRecipe(12, 2, 0.5).Generate, (game, seed) => CheckSteps(game, seed, penalty, tau));
    }

    private static void CheckSteps(Game game, long seed, Penalty penalty, double tau)
    {
        var (network, agent, random) = (game.Network, game.Agents[0], new SeededRandom(seed));
        var view = new PathView(network, game.Interdiction, agent);
        var move = RandomProfiles.Draw(game, random).Moves[0];
        var responder = new RegularizedResponder(view, tau, penalty, move);
        double[] lastPotentials =
            PathSearch.DistancesFrom(network, agent.Source, Afterwards(view, Conditions.Dense(move, network)));
        for (int call = 0; call < 5; call++)
        {
            double[] before = Conditions.Dense(move, network);
            move = responder.Respond(move, 10, CancellationToken.None);
            double[] x = Conditions.Dense(move, network), rest = responder.Step.Values[network.ArcCount..];

            // The solver's objective is the paper's over 2 tau.
            double[] flow = new double[network.ArcCount];
            double beta = 2 * tau * responder.Step.Rows.Where(row => row.Arcs.Length == 0)
                .Sum(row => row.Multiplier) / responder.CostUnit;
            foreach (var row in responder.Step.Rows)
                Array.ForEach(row.Arcs, arc => flow[arc] += 2 * tau * row.Multiplier);

            Complementary(beta, agent.Budget - move.CostAt(agent.Costs));
            for (int arc = 0; arc < network.ArcCount; arc++)
            {
                if (double.IsFinite(agent.Costs[arc]) && agent.Budget > 0)
                    Complementary(x[arc], (2 * tau * (x[arc] - before[arc])) + (beta * agent.Costs[arc]) - flow[arc]);
            }

            if (penalty == Penalty.Full)
                CheckPotentials(view, Afterwards(view, x), flow, rest, lastPotentials, tau);
            else
                CheckPaths(view, Afterwards(view, x), flow, rest[0]);
            lastPotentials = rest;
            view.Apply([.. Enumerable.Range(0, network.ArcCount).Where(_ => random.Next(3) == 0)
                .Select(arc => new ArcAmount(arc, random.Next(3)))]);
        }
    }

    private static void CheckPotentials(
        PathView view, double[] lengths, double[] flow, double[] y, double[] before, double tau)
    {
        var network = view.Network;
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            if (Reached(view, network.Tails[arc]))
                Complementary(flow[arc], lengths[arc] + y[network.Tails[arc]] - y[network.Heads[arc]]);
        }

        foreach (int node in Enumerable.Range(0, network.NodeCount).Where(node => Reached(view, node)))
        {
            Complementary(y[node],
                (2 * tau * (y[node] - before[node])) + Conditions.Imbalance(view.Network, view.Agent, flow, node));
        }
    }

    /// <summary>
    /// The flow is one unit from source to target, on shortest paths alone, whose length is the value.
    /// </summary>
    private static void CheckPaths(PathView view, double[] lengths, double[] flow, double value)
    {
        Assert.All(flow, amount => Assert.True(amount >= -Accuracy));
        Assert.All(Enumerable.Range(0, view.Network.NodeCount),
            node => Assert.Equal(0, Conditions.Imbalance(view.Network, view.Agent, flow, node), Accuracy));
        Assert.Equal(value, new PlainDijkstra(view.Network).Distance(view.Agent, lengths), Accuracy);
        Assert.Equal(value, flow.Zip(lengths, (amount, length) => amount * length).Sum(), Accuracy);
    }

    private static bool Reached(PathView view, int node) =>
        double.IsFinite(PathSearch.DistancesFrom(view.Network, view.Agent.Source, view.Lengths)[node]);

    private static void Complementary(double variable, double slack) =>
        Conditions.Complementary(variable, slack, Accuracy);

    private static double[] Afterwards(PathView view, double[] x) =>
        [.. view.Lengths.Zip(x, (length, amount) => length + amount)];
}
