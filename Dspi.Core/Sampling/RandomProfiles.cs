using Dspi.Core.Games;

namespace Dspi.Core.Sampling;

/// <summary>Affordable profiles to start from.</summary>
internal static class RandomProfiles
{
    /// <summary>Keeps a start sparse on a large network.</summary>
    private const int MostArcs = 256;

    /// <summary>
    /// Each agent spends on a random number of random arcs: all of its budget, or in a discrete game what fits.
    /// </summary>
    public static Profile Draw(Game game, SeededRandom random) => new(game.Players.Select(agent =>
    {
        int[] allowed = [.. Enumerable.Range(0, agent.Costs.Length).Where(arc => double.IsFinite(agent.Costs[arc]))];
        if (allowed.Length == 0)
            return Move.Empty;
        int[] arcs = random.Draw<int>(allowed, 1 + random.Next(Math.Min(allowed.Length, MostArcs))).ToArray();
        return game.IsDiscrete ? BuyWhatFits(agent, arcs) : ShareOut(agent, arcs, random);
    }));

    private static Move BuyWhatFits(Agent agent, int[] arcs)
    {
        var bought = new List<int>();
        double spent = 0;
        foreach (int arc in arcs.Where(arc => spent + agent.Costs[arc] <= agent.Budget))
        {
            spent += agent.Costs[arc];
            bought.Add(arc);
        }

        return Move.OfArcs(bought);
    }

    private static Move ShareOut(Agent agent, int[] arcs, SeededRandom random)
    {
        double[] weights = [.. arcs.Select(_ => 1 - random.NextDouble())];
        double perWeight = agent.Budget / weights.Aggregate((sum, weight) => sum + weight);
        return new Move(arcs.Zip(weights, (arc, weight) => new ArcAmount(arc, weight * perWeight / agent.Costs[arc])));
    }
}
