using System.Numerics;
using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Dynamics;

/// <summary>Everybody's current move, and which loads have changed since each agent last answered.</summary>
internal sealed class ProfileState(Game game)
{
    private const int WordBits = 64;

    private readonly Move[] moves = [.. Profile.Zero(game).Moves];
    private readonly long[] syncedAt = new long[game.Players.Length];

    /// <summary>By player, what is added to its sites' numbers. Each type's loads are a layer of their own.</summary>
    private readonly int[] offsets =
        [.. game.Players.Select((_, player) => (game.Rules.Types?.LayerOf(player) ?? 0) * game.Network.Sites.Count)];

    /// <summary>
    /// By layer and site, one more than its entry in the arrays below, or 0 if nobody has ever bought it.
    /// </summary>
    private readonly int[] entryOf = new int[(game.Rules.Types?.LayerCount() ?? 1) * game.Network.Sites.Count];
    private ArcAmount[] loads = [];
    private ArcLoad[] arcLoads = [];
    private long[] changedAt = [];
    private long clock;

    public Profile Profile => new(moves);

    /// <summary>The arcs that anybody has ever bought: no turn carries more changes than that.</summary>
    public int Entries { get; private set; }

    public Move this[int player] => moves[player];

    /// <summary>Replaces one agent's move, and returns the sum of the changes in its amounts.</summary>
    public double Play(int player, Move move)
    {
        // An agent's own move changes none of the loads that it sees.
        if (syncedAt[player] == clock++)
            syncedAt[player] = clock;
        double movement = 0;
        foreach (var (site, before, after) in moves[player].AlignWith(move))
        {
            if (before == after)
                continue;
            int arc = offsets[player] + site;
            int entry = entryOf[arc] == 0 ? AddEntry(arc) : entryOf[arc] - 1;
            loads[entry] = new ArcAmount(arc, arcLoads[entry].Set(player, after));
            changedAt[entry] = clock;
            movement += Math.Abs(after - before);
        }

        moves[player] = move;
        return movement;
    }

    /// <summary>Writes the others' load on each arc that has changed since the agent last answered.</summary>
    /// <param name="player">The agent.</param>
    /// <param name="changes">Room for <see cref="Entries"/>.</param>
    /// <returns>How many arcs that is.</returns>
    public int ChangedLoadsFor(int player, Span<ArcAmount> changes)
    {
        long synced = syncedAt[player];
        var times = changedAt.AsSpan(0, Entries);
        var all = loads.AsSpan(0, times.Length);
        var (count, offset) = (0, offsets[player]);
        foreach (var (site, _) in moves[player].Purchases)
        {
            int arc = offset + site, entry = entryOf[arc] - 1;
            if (times[entry] > synced)
                changes[count++] = new ArcAmount(arc, arcLoads[entry].LoadWithout(player));
            times[entry] = -times[entry];
        }

        // The stamps of the agent's own arcs are negated, so this scan skips them. All others carry the whole load.
        for (int word = 0; word < times.Length; word += WordBits)
        {
            for (ulong bits = Vectors.Above(changedAt.AsSpan(word, WordBits), synced); bits != 0; bits &= bits - 1)
                changes[count++] = all[word + BitOperations.TrailingZeroCount(bits)];
        }

        foreach (var (site, _) in moves[player].Purchases)
            times[entryOf[offset + site] - 1] *= -1;
        return count;
    }

    /// <summary>Notes that the agent has applied all changes. Until then they are sent again.</summary>
    public void MarkSynced(int player) => syncedAt[player] = clock;

    private int AddEntry(int arc)
    {
        if (Entries == loads.Length)
        {
            int room = (2 * Entries) + WordBits;
            (loads, arcLoads, changedAt) = (loads.Resized(room), arcLoads.Resized(room), changedAt.Resized(room));
        }

        arcLoads[Entries] = new ArcLoad();
        entryOf[arc] = ++Entries;
        return Entries - 1;
    }
}
