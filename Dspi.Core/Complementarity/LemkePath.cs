using Dspi.Core.Games;
using Dspi.Core.Numerics;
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
internal sealed class LemkePath : IHomotopyPath
{
    /// <summary>The dense inverse has at least two rows for each agent, so it grows with their square.</summary>
    public const int MostAgents = 1000;

    /// <summary>Relative to an agent's value: the most that an arc's random amount can be.</summary>
    private const double Perturbation = 1e-4;

    /// <summary>In units of the scale of lengths: a line that nothing blocks within this is a ray.</summary>
    private const double Horizon = 1e6;

    private readonly Game game;
    private readonly Profile prior;
    private readonly int[] playerOf;
    private readonly AgentBasis[] bases;
    private readonly double lengthScale;
    private readonly JointSystem system;
    private readonly HomotopySegment segment;

    /// <summary>Between them they cover all players; null if each player had better search its own arcs.</summary>
    private readonly VectorRatioTest[]? ratioTests;

    /// <param name="game">A continuous game in which somebody has a budget and a positive best response.</param>
    /// <param name="prior">An affordable profile to start near.</param>
    /// <param name="values">By agent, the best responses to the prior, which set the scale of lengths.</param>
    /// <param name="margin">Each agent ignores paths longer than its value by more than this part of it.</param>
    /// <param name="random">The source of the perturbation.</param>
    /// <param name="cancellation">Ends the set-up by an exception.</param>
    public LemkePath(
        Game game, Profile prior, double[] values, double margin, SeededRandom random,
        CancellationToken cancellation = default)
    {
        (this.game, this.prior) = (game, prior);
        lengthScale = values.Max();
        playerOf = [.. Enumerable.Range(0, values.Length).Where(player => game.Agents[player].Budget > 0)];
        double[] scales = [.. playerOf.Select(player => values[player] > 0 ? values[player] : lengthScale)];
        var lengths = new AffineValue[game.Network.ArcCount];
        for (int arc = 0; arc < lengths.Length; arc++)
            lengths[arc] = new AffineValue(game.Network.Lengths[arc], 0);
        double[] load = new double[game.Network.ArcCount], cover = new double[load.Length];
        foreach (var (arc, amount) in prior.Moves.SelectMany(move => move.Purchases))
            load[arc] += amount;
        bases = [.. playerOf.Select((player, index) =>
        {
            cancellation.ThrowIfCancellationRequested();
            for (int arc = 0; arc < load.Length; arc++)
                cover[arc] = load[arc] + (Perturbation * scales[index] * random.NextDouble());
            return new AgentBasis(game.Network, game.Agents[player], lengths, cover, scales[index], margin);
        })];
        system = new JointSystem(bases, game.Network.ArcCount, lengthScale);
        segment = new HomotopySegment(game.Network, bases, system, lengths, lengthScale);
        if (VectorRatioTest.IsWorthwhile(game.Network, bases))
        {
            ratioTests =
                [.. bases.Chunk(Vectors.Lanes).Select(group => new VectorRatioTest(game.Network, group, lengths))];
        }
    }

    public long Pivots { get; private set; }

    /// <summary>What is left of the way, from 1 to 0.</summary>
    public double Share => system.Point[JointSystem.Share] / lengthScale;

    private Span<double> Point => system.Point;

    /// <summary>Whether a concave game has few enough players for the pivots.</summary>
    public static bool Covers(Game game) => game.Players.Count(player => player.Budget > 0) <= MostAgents;

    public bool Follow(long mostPivots, CancellationToken cancellation)
    {
        for (; Pivots < mostPivots; Pivots++)
        {
            cancellation.ThrowIfCancellationRequested();
            segment.Start();
            double shareRate = segment.Direction[JointSystem.Share];
            double end = Math.Min(
                Horizon * lengthScale, shareRate < 0 ? Point[JointSystem.Share] / -shareRate : double.MaxValue);
            if (PivotBefore(end))
                continue;
            if (end == Horizon * lengthScale)
                throw new SolverException("the pivots ended in a ray");
            Vectors.AddMultiple(Point, segment.Direction, end);
            Point[JointSystem.Share] = 0;
            return true;
        }

        return false;
    }

    public Profile Profile()
    {
        double share = Math.Clamp(Share, 0, 1);
        var amounts = prior.Moves
            .Select(move => move.Purchases.ToDictionary(kept => kept.Arc, kept => share * kept.Amount)).ToList();
        foreach (var purchase in system.Purchases)
        {
            var own = amounts[playerOf[purchase.Player]];
            if (purchase.NetworkArc >= 0 && Point[purchase.Index] > bases[purchase.Player].Slack)
                own[purchase.NetworkArc] = own.GetValueOrDefault(purchase.NetworkArc) + Point[purchase.Index];
        }

        return new Profile(game.Agents.Zip(amounts, (agent, own) =>
            BudgetConstraint.Of(agent).Affordable(own.Select(entry => new ArcAmount(entry.Key, entry.Value)))));
    }

    public void Dispose() => system.Release();

    /// <summary>Follows the line, through degenerate pivots, until a pivot turns it. False if none does.</summary>
    private bool PivotBefore(double end)
    {
        var spent = FirstBlockingPurchase(ref end);
        foreach (var player in bases)
            player.StartSearch(end, ratioTests is null);
        foreach (var test in ratioTests ?? [])
            test.Scan(segment.Share, end);
        for (long degenerate = 0; degenerate < 10L * game.Network.ArcCount * bases.Length; degenerate++)
        {
            int first = 0;
            for (int index = 1; index < bases.Length; index++)
                first = bases[index].BlockedAt < bases[first].BlockedAt ? index : first;
            var player = bases[first];
            if (player.Blocker < 0)
                return spent is not null && system.Pivot(spent.Player, spent.Arc, end, segment.Direction);
            if (system.Pivot(first, player.Blocker, player.BlockedAt, segment.Direction))
                return true;
            player.StartSearch(end, true);
        }

        throw new SolverException("rounding made the pivots cycle");
    }

    /// <summary>The first purchase that reaches zero before a step, which is then shortened to match.</summary>
    private Purchase? FirstBlockingPurchase(ref double step)
    {
        Purchase? first = null;
        Span<double> point = Point, direction = segment.Direction;
        foreach (var purchase in system.Purchases)
        {
            var amount = new AffineValue(point[purchase.Index], direction[purchase.Index]);
            if (bases[purchase.Player].Blocks(amount, ref step))
                first = purchase;
        }

        return first;
    }
}
