using System.Runtime.InteropServices;
using Dspi.Core.Games;

namespace Dspi.Core.Dynamics;

/// <summary>
/// Everybody's current move, and what each agent has yet to hear of it. An arc's load is always summed afresh from
/// its holders, in seat order, so it depends on the profile alone and not on the way there.
/// </summary>
internal sealed class Board(Game game)
{
    private readonly Move[] moves = [.. Profile.Zero(game).Moves];
    private readonly long[] heardAt = new long[game.Agents.Length];
    private readonly Entry?[] entryOf = new Entry?[game.Network.ArcCount];
    private readonly List<Entry> entries = [];
    private readonly List<ArcAmount> news = [];
    private long clock;

    public Profile Profile => new(moves);

    public Move this[int seat] => moves[seat];

    /// <summary>Replaces one agent's move, and returns the sum of the changes in its amounts.</summary>
    public double Play(int seat, Move move)
    {
        // An agent's own move is no news to it.
        if (heardAt[seat] == clock++)
            heardAt[seat] = clock;
        double movement = 0;
        foreach (var (arc, before, after) in moves[seat].AlignWith(move))
        {
            if (before == after)
                continue;
            if (entryOf[arc] is not { } entry)
                entries.Add(entry = entryOf[arc] = new Entry(arc));
            entry.Set(seat, after, clock);
            movement += Math.Abs(after - before);
        }

        moves[seat] = move;
        return movement;
    }

    /// <summary>The others' load on each arc that has changed since the agent last heard.</summary>
    public ImmutableArray<ArcAmount> NewsFor(int seat)
    {
        news.Clear();
        long heard = heardAt[seat];
        foreach (var entry in CollectionsMarshal.AsSpan(entries))
        {
            if (entry.ChangedAt > heard)
                news.Add(new ArcAmount(entry.Arc, entry.LoadWithout(seat)));
        }

        return [.. news];
    }

    /// <summary>Notes that the agent has taken in all news. Until then it is sent again.</summary>
    public void MarkHeard(int seat) => heardAt[seat] = clock;

    private sealed class Entry(int arc)
    {
        private (int Seat, double Amount)[] holders = new (int, double)[4];
        private int count;
        private double total;

        /// <summary>Bit s mod 64 is clear if seat s holds nothing here.</summary>
        private ulong mayHold;

        public int Arc { get; } = arc;

        public long ChangedAt { get; private set; }

        public void Set(int seat, double amount, long now)
        {
            int place = 0;
            while (place < count && holders[place].Seat < seat)
                place++;
            bool held = place < count && holders[place].Seat == seat;
            if (!held)
            {
                holders = count < holders.Length ? holders : holders.Resized(2 * count);
                for (int i = count++; i > place; i--)
                    holders[i] = holders[i - 1];
            }

            holders[place] = (seat, amount);
            count -= amount == 0 ? 1 : 0;
            for (int i = place; amount == 0 && i < count; i++)
                holders[i] = holders[i + 1];

            (ChangedAt, total, mayHold) = (now, 0, 0);
            foreach (var holder in holders.AsSpan(0, count))
                (total, mayHold) = (total + holder.Amount, mayHold | (1UL << holder.Seat));
        }

        public double LoadWithout(int seat)
        {
            if ((mayHold & (1UL << seat)) == 0)
                return total;
            double load = 0;
            foreach (var holder in holders.AsSpan(0, count))
                load += holder.Seat == seat ? 0 : holder.Amount;
            return load;
        }
    }
}
