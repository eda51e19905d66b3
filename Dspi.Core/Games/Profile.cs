namespace Dspi.Core.Games;

/// <summary>
/// One move for each agent in the game's order, or for each of its types in theirs. Immutable; profiles with equal
/// moves are equal.
/// </summary>
public sealed class Profile : IEquatable<Profile>
{
    /// <summary>Makes a profile of one move for each agent.</summary>
    public Profile(IEnumerable<Move> moves) => Moves = [.. moves];

    /// <summary>The moves, in the game's order of agents.</summary>
    public ImmutableArray<Move> Moves { get; }

    /// <summary>The profile in which nobody acts.</summary>
    public static Profile Zero(Game game) => new(Enumerable.Repeat(Move.Empty, game.Players.Length));

    /// <inheritdoc/>
    public bool Equals(Profile? other) => other is not null && Moves.SequenceEqual(other.Moves);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Profile);

    /// <inheritdoc/>
    public override int GetHashCode() => Moves.Aggregate(0, HashCode.Combine);

    /// <summary>Refuses moves that mean nothing in the game. Overspending is left to the certificate.</summary>
    internal void CheckShape(Game game)
    {
        if (Moves.Length != game.Players.Length)
        {
            string who = game.HasTypes ? "agents and types" : "agents";
            throw new InputException(null, $"the profile has {Moves.Length} moves for {game.Players.Length} {who}");
        }

        var sites = game.Network.Sites;
        foreach (var (agent, move) in game.Players.Zip(Moves))
        {
            foreach (var (site, amount) in move.Purchases)
            {
                if (site >= sites.Count)
                    throw new InputException(Agent.PlaceOf(agent.Name), $"there is no {sites.Noun} number {site}");
                if (game.IsDiscrete && amount != 1)
                {
                    throw new InputException(
                        Agent.PlaceOf(agent.Name),
                        $"it buys {amount} of {sites.PlaceOf(site)}, but a discrete amount is 0 or 1");
                }
            }
        }
    }
}
