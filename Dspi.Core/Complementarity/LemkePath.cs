using System.Runtime.InteropServices;
using Dspi.Core.Games;
using Dspi.Core.Responses.Continuous;
using Dspi.Core.Sampling;

namespace Dspi.Core.Complementarity;

/// <summary>
/// Lemke's complementary pivoting on the agents' stacked optimality conditions, in network form.
/// <para>
/// The artificial variable is a share s that goes from 1 to 0. At share s every agent keeps s times a prior move, is
/// free to spend 1 - s of its budget, and sees each arc longer by s times a small random amount of its own. At 1 there
/// is one equilibrium, since nobody has money. At 0 the game is the real one, with no perturbation left. In between,
/// the equilibria of a fixed basis form a line. Where an arc blocks the line, a network pivot in that agent's flow
/// names
/// the complementary variable, which drives the next line. The share may stand still or rise on the way.
/// </para>
/// <para>
/// The random amounts break ties between lengths, and strongly feasible trees those between flows. So every vertex
/// has one way in and one way out, the path cannot come back, and as the equilibria are bounded it ends at 0. A prior
/// near an equilibrium keeps the path short. A pivot costs one pass over the players' arcs and one update of a dense
/// inverse with a row for each purchase.
/// </para>
/// </summary>
internal sealed class LemkePath
{
    /// <summary>Relative to an agent's value: the most that an arc's random amount can be.</summary>
    private const double Perturbation = 1e-4;

    /// <summary>Relative to the scale of lengths: how far a reduced cost may fall below zero unnoticed.</summary>
    private const double Slack = 1e-13;

    /// <summary>Relative to the fastest unknown: a slower rate is rounding.</summary>
    private const double SlowestRate = 1e-11;

    /// <summary>Relative, as the two above: an error in the equations beyond this is corrected.</summary>
    private const double Drift = 1e-13;

    /// <summary>
    /// Relative: an error in the direction beyond this shows that the inverse must be computed afresh.
    /// </summary>
    private const double WornInverse = 1e-8;

    /// <summary>In units of the scale of lengths: a line that nothing blocks within this is a ray.</summary>
    private const double Horizon = 1e6;

    private readonly Game game;
    private readonly Profile prior;
    private readonly int[] seats;
    private readonly Player[] players;
    private readonly double[] scales;
    private readonly double lengthScale;
    private readonly JointSystem system;
    private readonly List<(int Row, Moving Error)> errors = [];
    private readonly Moving[] loads;
    private readonly List<int> loaded = [];
    private readonly List<double> rates = [];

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
        scales = [.. seats.Select(seat => values[seat] > 0 ? values[seat] : lengthScale)];
        loads = new Moving[game.Network.ArcCount];
        double[] load = new double[game.Network.ArcCount], cover = new double[load.Length];
        foreach (var (arc, amount) in prior.Moves.SelectMany(move => move.Purchases))
            load[arc] += amount;
        players = [.. seats.Select((seat, index) =>
        {
            for (int arc = 0; arc < load.Length; arc++)
                cover[arc] = load[arc] + (Perturbation * scales[index] * random.NextDouble());
            return new Player(game.Network, game.Agents[seat], loads, cover, scales[index], margin);
        })];
        system = new JointSystem(players, lengthScale);
    }

    /// <summary>The pivots that have turned the line.</summary>
    public long Pivots { get; private set; }

    /// <summary>What is left of the way, from 1 to 0.</summary>
    public double Share => system.Point[JointSystem.Share] / lengthScale;

    private Span<double> Direction => CollectionsMarshal.AsSpan(rates);

    private Span<double> Point => CollectionsMarshal.AsSpan(system.Point);

    /// <summary>Pivots until the share is 0, and returns true, or until a number of pivots in all.</summary>
    /// <exception cref="SolverException">Rounding has led to a ray or a singular basis.</exception>
    public bool Follow(long mostPivots, CancellationToken cancellation)
    {
        for (; Pivots < mostPivots; Pivots++)
        {
            cancellation.ThrowIfCancellationRequested();
            StartLine();
            double shareRate = rates[JointSystem.Share];
            double end = Math.Min(
                Horizon * lengthScale, shareRate < 0 ? Point[JointSystem.Share] / -shareRate : double.MaxValue);
            if (TurnBefore(end))
                continue;
            if (end == Horizon * lengthScale)
                throw new SolverException("the pivots ended in a ray");
            DenseInverse.AddMultiple(Point, Direction, end);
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
        foreach (var purchase in system.Purchases.Where(purchase => purchase.NetworkArc >= 0))
        {
            var own = amounts[seats[purchase.Player]];
            if (Point[purchase.Index] > Slack * scales[purchase.Player])
                own[purchase.NetworkArc] = own.GetValueOrDefault(purchase.NetworkArc) + Point[purchase.Index];
        }

        return new Profile(game.Agents.Zip(amounts, (agent, own) =>
        {
            ArcAmount[] purchases = [.. own.Select(entry => new ArcAmount(entry.Key, entry.Value))];
            Budgets.Fit(purchases, agent);
            return new Move(purchases.AsEnumerable());
        }));
    }

    /// <summary>
    /// Follows the line, mending trees on the way, until a pivot turns it. Returns false if none does.
    /// </summary>
    private bool TurnBefore(double end)
    {
        for (int index = 0; index < players.Length; index++)
            players[index].FindBlocker(end, Slack * scales[index], SlowestRate);
        for (long mends = 0; mends < 10L * game.Network.ArcCount * players.Length; mends++)
        {
            int first = 0;
            for (int index = 1; index < players.Length; index++)
                first = players[index].BlockedAt < players[first].BlockedAt ? index : first;
            var player = players[first];
            if (player.Blocker < 0)
                return false;
            if (system.Pivot(first, player.Blocker, player.BlockedAt, Direction))
                return true;
            player.FindBlocker(end, Slack * scales[first], SlowestRate);
        }

        throw new SolverException("rounding made the pivots cycle");
    }

    /// <summary>
    /// Takes the direction from the inverse, and corrects it and the point by the equations themselves.
    /// </summary>
    private void StartLine()
    {
        TakeDirection();
        if (Load(out bool drifted) > WornInverse)
        {
            int fastest = rates.FindIndex(rate => Math.Abs(rate) == 1);
            system.Invert(new Term(fastest, rates[fastest]));
            TakeDirection();
            Load(out drifted);
        }

        if (!drifted)
            return;
        foreach (var (row, error) in errors)
        {
            system.Correct(Point, row, error.Start);
            system.Correct(Direction, row, error.Rate);
        }

        Load(out _);
    }

    private void TakeDirection()
    {
        rates.Clear();
        rates.AddRange(system.Direction);
        double fastest = 0;
        foreach (double rate in Direction)
            fastest = Math.Max(fastest, Math.Abs(rate));
        if (!double.IsNormal(fastest))
            throw new SolverException("the basis became singular");
        foreach (ref double rate in Direction)
            rate /= fastest;
    }

    /// <summary>Gives every player its lengths along the line. Returns the largest error of the direction.</summary>
    private double Load(out bool drifted)
    {
        foreach (int arc in loaded)
            loads[arc] = default;
        loaded.Clear();
        foreach (var purchase in system.Purchases)
        {
            if (purchase.NetworkArc < 0)
                continue;
            loads[purchase.NetworkArc] += Unknown(purchase.Index);
            loaded.Add(purchase.NetworkArc);
        }

        errors.Clear();
        var (share, ofPoint, ofDirection) = (1 / lengthScale * Unknown(JointSystem.Share), 0.0, 0.0);
        for (int index = 0; index < players.Length; index++)
        {
            var player = players[index];
            player.Reset(share, Unknown(JointSystem.ValueOf(index)));
            var overspent = player.Agent.Budget * (share - new Moving(1, 0));
            double costs = player.Agent.Budget / lengthScale;
            foreach (int arc in player.Arcs.Saturated)
            {
                int row = system.AmountOf(index, arc);
                var (amount, cost) = (Unknown(row), player.CostOf(arc));
                if (arc != ResidualArcs.Return)
                    player.Discount(arc, amount);
                Note(row, amount - player.ReducedCost(arc), 1);
                (overspent, costs) = (overspent + (cost * amount), costs + cost);
            }

            Note(JointSystem.ValueOf(index), overspent, 1 / costs);
        }

        drifted = Math.Max(ofPoint / lengthScale, ofDirection) > Drift;
        return ofDirection;

        void Note(int row, Moving error, double weight)
        {
            errors.Add((row, error));
            ofPoint = Math.Max(ofPoint, weight * Math.Abs(error.Start));
            ofDirection = Math.Max(ofDirection, weight * Math.Abs(error.Rate));
        }
    }

    private Moving Unknown(int index) => new(system.Point[index], rates[index]);
}
