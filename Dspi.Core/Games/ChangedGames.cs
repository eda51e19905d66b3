using System.Runtime.InteropServices;

namespace Dspi.Core.Games;

/// <summary>Games that differ from another in who has the money, and what for.</summary>
internal static class ChangedGames
{
    /// <summary>Multiplies every budget, or that of the agent at one position.</summary>
    public static Game Scaled(this Game game, double scale, int? only = null) => game.With(game.Agents.Select(
        (agent, position) => position != (only ?? position)
            ? agent
            : agent.Changed(one => one.With(one.Budget * scale, one.Costs))));

    public static Game WithBudgets(this Game game, IEnumerable<double> budgets) =>
        game.With(game.Agents.Zip(budgets, (agent, budget) => agent.With(budget, agent.Costs)));

    /// <summary>Each agent gives a share of its budget to a new last one, who values welfare.</summary>
    public static Game WithFund(this Game game, double share) =>
        share == 0 ? game : game.With([.. game.Scaled(1 - share).Agents, Joint(game, "fund", game.Agents, share)]);

    /// <summary>Two agents become one, in the place of the first.</summary>
    public static Game Merged(this Game game, int first, int second)
    {
        var (one, other) = (game.Agents[first], game.Agents[second]);
        return game.With(game.Agents.SetItem(first, Joint(game, $"{one.Name} + {other.Name}", [one, other], 1))
            .RemoveAt(second));
    }

    /// <summary>The moves of a merged game that do the same as a profile.</summary>
    public static Profile MergedMoves(this Game game, Profile profile, int first, int second) =>
        new(profile.Moves.SetItem(first, game.Union([profile.Moves[first], profile.Moves[second]])).RemoveAt(second));

    /// <summary>One move that does the same as several.</summary>
    public static Move Union(this Game game, IEnumerable<Move> moves) => new(moves.SelectMany(move => move.Purchases)
        .AggregateBy(bought => bought.Arc, 0.0, (sum, bought) => game.IsDiscrete ? 1 : sum + bought.Amount)
        .Select(total => new ArcAmount(total.Key, total.Value)));

    public static ImmutableArray<double> CheapestCosts(IReadOnlyList<Agent> agents)
    {
        double[] costs = [.. agents[0].Costs];
        foreach (var agent in agents)
        {
            for (int site = 0; site < costs.Length; site++)
                costs[site] = Math.Min(costs[site], agent.Costs[site]);
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(costs);
    }

    private static Game With(this Game game, IEnumerable<Agent> agents) =>
        new(game.Network, agents, game.Interdiction, game.Name);

    /// <summary>
    /// An agent with the sum of some agents' values, their lowest prices, and a share of their money.
    /// </summary>
    private static Agent Joint(Game game, string name, IReadOnlyList<Agent> members, double share)
    {
        var free = Enumerable.Range(1, game.Agents.Length + 1).Select(copy => copy == 1 ? name : $"{name} {copy}");
        Adversary all = game.Adversary == AdversaryKind.MinCostFlow
            ? new ShipmentsAdversary([.. members.SelectMany(member => FlowTrips.Of(member))])
            : TripsAdversary.Sum([.. members.Select(TripsAdversary.Of)], game.Network.Possible.Length);
        return new Agent(
            free.Except(game.Agents.Select(agent => agent.Name)).First(), all,
            share * members.Sum(member => member.Budget), CheapestCosts(members))
        {
            HasTrips = true,
        };
    }
}
