namespace Dspi.Core.Games;

/// <summary>An agent with several types: the player that is its first type, and the probability of each.</summary>
internal sealed record TypeDraw(int FirstPlayer, ImmutableArray<double> Probabilities)
{
    public bool Has(int player) => (uint)(player - FirstPlayer) < Probabilities.Length;
}

/// <summary>
/// What everybody knows of the types. Each type is a player of its own. What the players of untyped agents buy is one
/// layer of loads, since they are always there, and each type's purchases are another.
/// </summary>
internal sealed record TypeDraws(ImmutableArray<TypeDraw> Draws)
{
    /// <summary>Null if no agent has more than one type.</summary>
    public static TypeDraws? Of(ImmutableArray<Agent> agents)
    {
        var (draws, player) = (ImmutableArray.CreateBuilder<TypeDraw>(), 0);
        foreach (var types in agents.Select(agent => agent.Types))
        {
            if (types.Length > 1)
                draws.Add(new TypeDraw(player, [.. types.Select(type => type.Probability)]));
            player += Math.Max(1, types.Length);
        }

        return draws.Count > 0 ? new TypeDraws(draws.ToImmutable()) : null;
    }

    public int LayerCount() => 1 + Draws.Sum(draw => draw.Probabilities.Length);

    public double CombinationCount() => Draws.Aggregate(1.0, (all, draw) => all * draw.Probabilities.Length);

    /// <summary>0 for an untyped agent.</summary>
    public int LayerOf(int player)
    {
        int layer = 1;
        foreach (var draw in Draws)
        {
            if (draw.Has(player))
                return layer + player - draw.FirstPlayer;
            layer += draw.Probabilities.Length;
        }

        return 0;
    }

    /// <summary>The ways in which the types of all agents but a player's own can come up, in a fixed order.</summary>
    /// <param name="player">The player; -1 for somebody who is none of them.</param>
    public (double Probability, int[] Players)[] Facing(int player) => Draws.Where(draw => !draw.Has(player)).Aggregate(
        ((double Probability, int[] Players)[])[(1, [])],
        (earlier, draw) =>
        [
            .. from some in earlier
               from type in draw.Probabilities.Index()
               where type.Item > 0
               select (some.Probability * type.Item, (int[])[.. some.Players, draw.FirstPlayer + type.Index]),
        ]);
}
