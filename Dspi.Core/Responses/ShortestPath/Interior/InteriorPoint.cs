using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.ShortestPath.Interior;

/// <summary>
/// Solves a <see cref="PlanProgram"/> by Mehrotra's interior-point method, with Gondzio's correctors.
/// <para>
/// Every pair stays positive, and Newton's steps lead their products down together. The sum of the products is the gap
/// between the plan and its bound. Some twenty to forty steps close it, whatever the size of the plan, and each costs
/// one sparse factorization. Among equally good plans it ends in the middle, not at a corner.
/// </para>
/// </summary>
internal sealed class InteriorPoint
{
    private const int MostSteps = 120;

    /// <summary>The part of the way to the first zero that a step goes.</summary>
    private const double Boldness = 0.99;

    private const int MostCorrectors = 2;

    /// <summary>A corrector draws the products to within this factor of their goal.</summary>
    private const double Spread = 10;

    /// <summary>A number that is a smaller part of its partner is on its way to zero.</summary>
    private const double Vanishing = 1e-4;

    private readonly PlanProgram program;
    private readonly PlanPoint point;
    private readonly NewtonSystem newton;
    private readonly double[] changes;
    private PlanPoint step;
    private PlanPoint trial;
    private int steps;

    public InteriorPoint(PlanProgram program)
    {
        (this.program, point, step, trial) = (program, new(program), new(program), new(program));
        (newton, changes) = (new NewtonSystem(program, point), new double[program.PairCount]);
        Array.Fill(point.Primal, 1);
        Array.Fill(point.Dual, 0.1);
    }

    /// <summary>An adversary's shortest path within its corridor, once the gap is small.</summary>
    public double ValueOf(int trip) => point.Potentials[program.Targets[trip]] * program.LengthUnit;

    /// <summary>Takes steps until the gap is this share of the values, or it can take no more.</summary>
    public void Close(double gap, CancellationToken cancellation)
    {
        for (; steps < MostSteps; steps++)
        {
            double products = Vectors.UnpaddedDot(point.Primal, point.Dual);
            if (products <= gap * program.Targets.Sum(target => point.Potentials[target])
                || !Step(products / changes.Length, cancellation))
            {
                return;
            }
        }
    }

    /// <summary>Each buyer's amounts that are not on their way to zero, within its budget.</summary>
    public Move[] MovesOf(IEnumerable<BudgetConstraint> buyers)
    {
        var purchases = Array.ConvertAll(program.Budgets, _ => new List<ArcAmount>());
        for (int link = 0; link < program.Arcs.Length; link++)
        {
            for (var (offer, end) = program.OffersOn(link); offer < end; offer++)
            {
                int pair = program.Passages.Length + offer;
                var bought = new ArcAmount(program.Arcs[link], point.Primal[pair] * program.LengthUnit);
                if (point.Primal[pair] > Vanishing * point.Dual[pair])
                    purchases[program.Offers[offer].Buyer].Add(bought);
            }
        }

        return [.. buyers.Zip(purchases, (buyer, amounts) => buyer.Affordable(amounts))];
    }

    /// <summary>By adversary, the flows that are not.</summary>
    public List<ArcAmount>[] Flows()
    {
        var flows = Array.ConvertAll(program.Targets, _ => new List<ArcAmount>());
        for (int link = 0; link < program.Arcs.Length; link++)
        {
            for (var (pair, end) = program.PassagesOn(link); pair < end; pair++)
            {
                if (point.Dual[pair] > Vanishing * point.Primal[pair])
                    flows[program.Passages[pair].Trip].Add(new(program.Arcs[link], point.Dual[pair]));
            }
        }

        return flows;
    }

    private bool Step(double mean, CancellationToken cancellation)
    {
        var (primal, dual) = (point.Primal, point.Dual);
        newton.Factor(cancellation);
        for (int pair = 0; pair < changes.Length; pair++)
            changes[pair] = -primal[pair] * dual[pair];
        var room = Solve(step);

        // The less a step towards zero would achieve, the more the real one keeps to the middle.
        double left = 0;
        for (int pair = 0; pair < changes.Length; pair++)
            left += ProductAfter(pair, room);
        double ratio = Math.Min(1, left / changes.Length / mean), goal = ratio * ratio * ratio * mean;
        for (int pair = 0; pair < changes.Length; pair++)
            changes[pair] += goal - (step.Primal[pair] * step.Dual[pair]);
        room = Correct(Solve(step), goal);
        if (!double.IsFinite(Vectors.UnpaddedDot(step.Primal, step.Dual)))
            return false;
        Vectors.AddMultiple(primal, step.Primal, Boldness * room.Primal);
        Vectors.AddMultiple(point.Potentials, step.Potentials, Boldness * room.Primal);
        Vectors.AddMultiple(dual, step.Dual, Boldness * room.Dual);
        return true;
    }

    /// <summary>Bends the step away from the pairs that would stop a longer one, for as long as that helps.</summary>
    private (double Primal, double Dual) Correct((double Primal, double Dual) room, double goal)
    {
        for (int corrector = 0; corrector < MostCorrectors && Math.Min(room.Primal, room.Dual) < 0.9; corrector++)
        {
            var longer = (Math.Min(1, (1.5 * room.Primal) + 0.1), Math.Min(1, (1.5 * room.Dual) + 0.1));
            for (int pair = 0; pair < changes.Length; pair++)
            {
                double product = ProductAfter(pair, longer);
                changes[pair] += Math.Max(Math.Clamp(product, goal / Spread, goal * Spread) - product, -goal * Spread);
            }

            var reached = Solve(trial);
            if (reached.Primal + reached.Dual <= room.Primal + room.Dual)
                break;
            (room, step, trial) = (reached, trial, step);
        }

        return room;
    }

    /// <summary>Finds the step for the changes, and how much of it keeps each side positive.</summary>
    private (double Primal, double Dual) Solve(PlanPoint into)
    {
        newton.Solve(changes, into);
        return (Room(point.Primal, into.Primal), Room(point.Dual, into.Dual));
    }

    private double ProductAfter(int pair, (double Primal, double Dual) part) =>
        (point.Primal[pair] + (part.Primal * step.Primal[pair])) * (point.Dual[pair] + (part.Dual * step.Dual[pair]));

    private static double Room(double[] values, double[] steps)
    {
        double room = 1;
        for (int pair = 0; pair < values.Length; pair++)
            room = values[pair] + (room * steps[pair]) < 0 ? values[pair] / -steps[pair] : room;
        return room;
    }
}
