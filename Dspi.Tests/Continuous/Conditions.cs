using Dspi.Core.Games;

namespace Dspi.Tests.Continuous;

/// <summary>The pieces that optimality conditions are written in.</summary>
internal static class Conditions
{
    /// <summary>Asserts 0 ≤ variable ⟂ slack ≥ 0.</summary>
    public static void Complementary(double variable, double slack, double accuracy) =>
        Assert.True(Math.Abs(Math.Min(variable, slack)) <= accuracy, $"{variable} and {slack} are not complementary");

    /// <summary>inflow − outflow + [v = s] − [v = t].</summary>
    public static double Imbalance(Network network, Agent agent, double[] flow, int node) =>
        network.Incoming[node].ToArray().Sum(arc => flow[arc]) - network.Outgoing[node].ToArray().Sum(arc => flow[arc])
        + (node == agent.Source ? 1 : 0) - (node == agent.Target ? 1 : 0);

    public static double[] Dense(Move move, Network network)
    {
        double[] amounts = new double[network.ArcCount];
        foreach (var (arc, amount) in move.Purchases)
            amounts[arc] = amount;
        return amounts;
    }
}
