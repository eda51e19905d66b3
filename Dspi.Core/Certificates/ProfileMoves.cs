using Dspi.Core.Games;

namespace Dspi.Core.Certificates;

/// <summary>
/// A profile, for the checker to go through once for each agent. The moves of agents who are far from that one in the
/// order are summed beforehand, so that the time grows with the agents and not with their square.
/// </summary>
internal sealed class ProfileMoves
{
    private const int GroupSize = 128;

    private readonly ImmutableArray<Move> moves;

    /// <summary>By group, the sum of the moves in all earlier groups, and in all later ones.</summary>
    private readonly Move[] earlier;
    private readonly Move[] later;

    private readonly TypeDraws? types;

    public ProfileMoves(Profile profile, TypeDraws? types = null)
    {
        (moves, this.types) = (profile.Moves, types);
        int groups = (moves.Length + GroupSize - 1) / GroupSize;
        (earlier, later) = (new Move[groups], new Move[groups]);
        earlier[0] = later[^1] = Move.Empty;
        for (int group = 1; group < groups; group++)
        {
            earlier[group] = Sum([earlier[group - 1], .. Group(group - 1)]);
            later[^(group + 1)] = Sum([.. Group(groups - group), later[^group]]);
        }
    }

    public Move this[int player] => moves[player];

    /// <summary>
    /// For each draw of the others' types, moves with the effect of the profile if one player plays this.
    /// </summary>
    public Outcome[] With(int player, Move own)
    {
        if (types is not null)
        {
            Move[] certain = [.. moves.Where((_, other) => other != player && types.LayerOf(other) == 0), own];
            return Array.ConvertAll(
                types.Facing(player),
                draw => new Outcome(draw.Probability, certain.Concat(draw.Players.Select(other => moves[other]))));
        }

        int group = player / GroupSize;
        Move[] all = [earlier[group], .. Group(group), later[group]];
        all[1 + (player % GroupSize)] = own;
        return [new Outcome(1, all)];
    }

    private static Move Sum(Move[] some) => new(some.SelectMany(move => move.Purchases)
        .AggregateBy(bought => bought.Arc, 0.0, (sum, bought) => sum + bought.Amount)
        .Select(total => new ArcAmount(total.Key, Math.Min(total.Value, double.MaxValue))));

    private ReadOnlySpan<Move> Group(int group) =>
        moves.AsSpan(group * GroupSize, Math.Min(GroupSize, moves.Length - (group * GroupSize)));
}
