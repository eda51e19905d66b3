using Dspi.Core.Games;

namespace Dspi.Core.Selection;

/// <summary>
/// Who pays for the held arcs, as far as a search has decided. The rest must only fit into the budgets somehow.
/// </summary>
internal sealed class ArcAssignment(Game game)
{
    public const int Undecided = -1;

    private readonly double[] left = [.. game.Agents.Select(agent => agent.Budget * (1 + Precision.Overspend))];
    private readonly int[] owners = [.. Enumerable.Repeat(Undecided, game.Network.Sites.Count)];
    private readonly bool[][] barred = [.. game.Agents.Select(_ => new bool[game.Network.Sites.Count])];
    private readonly Stack<double> leftBefore = [];

    /// <summary>The arcs that somebody holds.</summary>
    public List<int> Held { get; } = [];

    public int OwnerOf(int arc) => owners[arc];

    /// <summary>Whether an agent owns an arc, or still could.</summary>
    public bool MayOwn(int player, int arc) => owners[arc] == Undecided
        ? game.Agents[player].Costs[arc] <= left[player] && !barred[player][arc]
        : owners[arc] == player;

    public void Bar(int player, int arc, bool isBarred) => barred[player][arc] = isBarred;

    public void Assign(int player, int arc)
    {
        leftBefore.Push(left[player]);
        (owners[arc], left[player]) = (player, left[player] - game.Agents[player].Costs[arc]);
    }

    /// <summary>Takes back the latest assignment.</summary>
    public void Unassign(int arc) => (left[owners[arc]], owners[arc]) = (leftBefore.Pop(), Undecided);

    /// <summary>The lowest price of an arc among those who could still pay it; infinite if nobody could.</summary>
    public double Cheapest(int arc)
    {
        double cheapest = double.PositiveInfinity;
        for (int player = 0; player < left.Length; player++)
            cheapest = MayOwn(player, arc) ? Math.Min(cheapest, game.Agents[player].Costs[arc]) : cheapest;
        return cheapest;
    }

    /// <summary>The most money that can be left, all budgets together, once the held arcs are paid for.</summary>
    public double Spare()
    {
        double spare = left.Sum();
        foreach (int arc in Held)
            spare -= owners[arc] == Undecided ? Cheapest(arc) : 0;
        return spare;
    }

    /// <summary>Whether the undecided arcs may fit. It says yes if a few steps do not show that they cannot.</summary>
    public bool MayFit(int steps)
    {
        bool fits = false;
        Pack(0, () => fits = true, () => fits = steps-- == 0);
        return fits;
    }

    /// <summary>A profile in which every held arc has an owner, or null if there is none.</summary>
    public Profile? Complete(CancellationToken cancellation)
    {
        Profile? profile = null;
        Pack(
            0,
            () => profile =
                new Profile(game.Agents.Select((_, player) => Move.OfArcs(Held.Where(arc => owners[arc] == player)))),
            () => cancellation.IsCancellationRequested);
        cancellation.ThrowIfCancellationRequested();
        return profile;
    }

    /// <summary>
    /// Tries every owner for the undecided arcs from a position on, and says whether it has stopped early.
    /// </summary>
    private bool Pack(int position, Action onPacked, Func<bool> givesUp)
    {
        while (position < Held.Count && owners[Held[position]] != Undecided)
            position++;
        if (position == Held.Count)
            onPacked();
        if (position == Held.Count || givesUp())
            return true;
        if (Spare() < 0)
            return false;

        // The cheapest payers first, then the others.
        int arc = Held[position];
        double cheapest = Cheapest(arc);
        for (int turn = 0; turn < 2 * left.Length; turn++)
        {
            int player = turn % left.Length;
            if (!MayOwn(player, arc) || (game.Agents[player].Costs[arc] == cheapest) != (turn < left.Length))
                continue;
            Assign(player, arc);
            bool stopped = Pack(position + 1, onPacked, givesUp);
            Unassign(arc);
            if (stopped)
                return true;
        }

        return false;
    }
}
