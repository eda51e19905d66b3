using Dspi.Core.Games;
using Dspi.Core.Responses;
using Dspi.Core.Sampling;

namespace Dspi.Core.Complementarity;

/// <summary>
/// Lemke's complementary pivoting on the agents' stacked optimality conditions, in network form.
/// <para>
/// The artificial variable is a share s that goes from 1 to 0. At share s every agent keeps s times a prior move, is
/// free to spend 1 - s of its budget, and sees each arc longer by s times a small random amount of its own. At 1 there
/// is one equilibrium, since nobody has money. At 0 the game is the real one, with no perturbation left. In between,
/// the equilibria of a fixed basis form a line. Where an arc blocks the line, a network pivot in that agent's flow
/// names the complementary variable, which drives the next line. The share may stand still or rise on the way.
/// </para>
/// <para>
/// The random amounts break ties between lengths, and strongly feasible trees those between flows. So every vertex
/// has one way in and one way out, the path cannot come back, and as the equilibria are bounded it ends at 0. A prior
/// near an equilibrium keeps the path short. A pivot costs one pass over the players' arcs and one update of a dense
/// inverse with a row for each purchase.
/// </para>
/// </summary>
internal sealed class LemkePath : IDisposable
{
    /// <summary>Relative to an agent's value: the most that an arc's random amount can be.</summary>
    private const double Perturbation = 1e-4;

    /// <summary>In units of the scale of lengths: a line that nothing blocks within this is a ray.</summary>
    private const double Horizon = 1e6;

    private readonly Game game;
    private readonly Profile prior;
    private readonly int[] seats;
    private readonly Player[] players;
    private readonly double lengthScale;
    private readonly JointSystem system;
    private readonly Line line;

    /// <summary>Between them they cover all players; null if each player had better search its own arcs.</summary>
    private readonly Screen[]? screens;

    /// <param name="game">A continuous game in which somebody has a budget and a positive best response.</param>
    /// <param name="prior">An affordable profile to start near.</param>
    /// <param name="values">By seat, the best responses to the prior, which set the scale of lengths.</param>
    /// <param name="margin">Each agent ignores paths longer than its value by more than this part of it.</param>
    /// <param name="random">The source of the perturbation.</param>
    public LemkePath(Game game, Profile prior, double[] values, double margin, SeededRandom random)
    {
        (this.game, this.prior) = (game, prior);
        lengthScale = values.Max();
        seats = [.. Enumerable.Range(0, values.Length).Where(seat => game.Agents[seat].Budget > 0)];
        double[] scales = [.. seats.Select(seat => values[seat] > 0 ? values[seat] : lengthScale)];
        var lengths = new Moving[game.Network.ArcCount];
        for (int arc = 0; arc < lengths.Length; arc++)
            lengths[arc] = new Moving(game.Network.Lengths[arc], 0);
        double[] load = new double[game.Network.ArcCount], cover = new double[load.Length];
        foreach (var (arc, amount) in prior.Moves.SelectMany(move => move.Purchases))
            load[arc] += amount;
        players = [.. seats.Select((seat, index) =>
        {
            for (int arc = 0; arc < load.Length; arc++)
                cover[arc] = load[arc] + (Perturbation * scales[index] * random.NextDouble());
            return new Player(game.Network, game.Agents[seat], lengths, cover, scales[index], margin);
        })];
        system = new JointSystem(players, game.Network.ArcCount, lengthScale);
        line = new Line(game.Network, players, system, lengths, lengthScale);
        if (Screen.Pays(game.Network, players))
            screens = [.. players.Chunk(Vectors.Lanes).Select(group => new Screen(game.Network, group, lengths))];
    }

    /// <summary>The pivots that have turned the line.</summary>
    public long Pivots { get; private set; }

    /// <summary>What is left of the way, from 1 to 0.</summary>
    public double Share => system.Point[JointSystem.Share] / lengthScale;

    private Span<double> Point => system.Point;

    /// <summary>Pivots until the share is 0, and returns true, or until a number of pivots in all.</summary>
    /// <exception cref="SolverException">Rounding has led to a ray or a singular basis.</exception>
    public bool Follow(long mostPivots, CancellationToken cancellation)
    {
        for (; Pivots < mostPivots; Pivots++)
        {
            cancellation.ThrowIfCancellationRequested();
            line.Start();
            double shareRate = line.Direction[JointSystem.Share];
            double end = Math.Min(
                Horizon * lengthScale, shareRate < 0 ? Point[JointSystem.Share] / -shareRate : double.MaxValue);
            if (TurnBefore(end))
                continue;
            if (end == Horizon * lengthScale)
                throw new SolverException("the pivots ended in a ray");
            Vectors.AddMultiple(Point, line.Direction, end);
            Point[JointSystem.Share] = 0;
            return true;
        }

        return false;
    }

    /// <summary>The profile at this point: the purchases, and what is left of the prior.</summary>
    public Profile Profile()
    {
        double share = Math.Clamp(Share, 0, 1);
        var amounts = prior.Moves
            .Select(move => move.Purchases.ToDictionary(kept => kept.Arc, kept => share * kept.Amount)).ToList();
        foreach (var purchase in system.Purchases)
        {
            var own = amounts[seats[purchase.Player]];
            if (purchase.NetworkArc >= 0 && Point[purchase.Index] > players[purchase.Player].Slack)
                own[purchase.NetworkArc] = own.GetValueOrDefault(purchase.NetworkArc) + Point[purchase.Index];
        }

        return new Profile(game.Agents.Zip(amounts, (agent, own) =>
            Buyer.Of(agent).Affordable(own.Select(entry => new ArcAmount(entry.Key, entry.Value)))));
    }

    public void Dispose() => system.Release();

    /// <summary>Follows the line, mending trees on the way, until a pivot turns it. False if none does.</summary>
    private bool TurnBefore(double end)
    {
        var spent = FirstToRunOut(ref end);
        foreach (var player in players)
            player.StartSearch(end, screens is null);
        foreach (var screen in screens ?? [])
            screen.Sift(line.Share, end);
        for (long mends = 0; mends < 10L * game.Network.ArcCount * players.Length; mends++)
        {
            int first = 0;
            for (int index = 1; index < players.Length; index++)
                first = players[index].BlockedAt < players[first].BlockedAt ? index : first;
            var player = players[first];
            if (player.Blocker < 0)
                return spent is not null && system.Pivot(spent.Player, spent.Arc, end, line.Direction);
            if (system.Pivot(first, player.Blocker, player.BlockedAt, line.Direction))
                return true;
            player.StartSearch(end, true);
        }

        throw new SolverException("rounding made the pivots cycle");
    }

    /// <summary>The first purchase that runs out before a step, which is then shortened to match.</summary>
    private Purchase? FirstToRunOut(ref double step)
    {
        Purchase? first = null;
        Span<double> point = Point, direction = line.Direction;
        foreach (var purchase in system.Purchases)
        {
            var amount = new Moving(point[purchase.Index], direction[purchase.Index]);
            if (players[purchase.Player].RunsOut(amount, ref step))
                first = purchase;
        }

        return first;
    }
}
