using System.Runtime.InteropServices;
using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Responses;

namespace Dspi.Core.Planning;

/// <summary>
/// The continuous planner, by the simplex method on its dual with generated paths.
/// <para>
/// The dual sends one unit of flow for each agent and sets a price of money for each buyer. An arc carries at most any
/// buyer's price times its cost there. It minimises the length of the flow plus the worth of the budgets. The duals of
/// its capacity rows are the plan. So a pivot mends one fault of the plan: an amount below zero, a budget overspent, or
/// a path shorter than its agent's value, which a shortest-path search finds. The flow is feasible throughout, so a run
/// that is cut short still has a bound. The capacities are perturbed, so every pivot lowers the bound, and it ends.
/// </para>
/// </summary>
internal sealed class PathPlanner
{
    /// <summary>Relative to the mean value: a smaller fault of the plan is rounding.</summary>
    private const double SmallestFault = 1e-11;

    /// <summary>A path with less of its agent's unit carries only rounding, which would spoil a bound of 0.</summary>
    private const double SmallestFlow = 1e-13;

    /// <summary>The inverse of a basis of this size takes 500 MB.</summary>
    private const int LargestBasis = 8000;

    /// <summary>Pivots for each link and agent, far more than a sound run takes.</summary>
    private const int MostPivotsEach = 500;

    /// <summary>Sweeps take longer with every hop of a path, so larger networks are searched.</summary>
    private const int MostSweptNodes = 200;

    private const int PivotsBetweenRefinements = 500;

    /// <summary>Paths are searched for again once the worst known fault is this share of the last search's.</summary>
    private const double StaleShare = 0.5;

    /// <summary>How an amount below zero counts beside a short path. Most mend themselves as paths come in.</summary>
    private const double NegativeAmountWeight = 0.15;

    /// <summary>Faults of this share of the worst are weighed against each other by their slopes.</summary>
    private const double CandidateShare = 0.4;

    /// <summary>The paths from earlier searches that stay in the pool, for each agent.</summary>
    private const int PathsKeptEach = 3;

    private readonly Game game;
    private readonly ImmutableArray<Buyer> buyers;
    private readonly PlanBasis basis;
    private readonly IPricing pricing;
    private readonly double[] lengths;
    private readonly List<int> path = [];
    private readonly List<Column> pool = [];
    private double lastSearchFault;

    private PathPlanner(Game game, ImmutableArray<Buyer> buyers, PlanBasis basis)
    {
        (this.game, this.buyers, this.basis) = (game, buyers, basis);
        pricing = game.Network.NodeCount <= MostSweptNodes ? new SweepPricing(game) : new GuidedPricing(game);
        lengths = [.. game.Network.Lengths];
    }

    /// <summary>The optimum, or if the solve is cancelled or gives up, the plan and the flow of the moment.</summary>
    public static Draft Solve(Game game, ImmutableArray<Buyer> buyers, CancellationToken cancellation)
    {
        using var basis = new PlanBasis(game.Network.ArcCount, game.Agents.Length, buyers);
        return new PathPlanner(game, buyers, basis).Run(cancellation);
    }

    private Draft Run(CancellationToken cancellation)
    {
        pricing.Search(lengths);
        basis.Start([.. game.Agents.Select((_, seat) => PathShorterThan(double.PositiveInfinity, seat))
            .OfType<Column>()]);
        for (long pivots = 1; !cancellation.IsCancellationRequested; pivots++)
        {
            if (basis.Size > LargestBasis
                || pivots > (long)MostPivotsEach * (basis.Capacities.Count + game.Agents.Length))
            {
                break;
            }

            if (Pivot() && pivots % PivotsBetweenRefinements != 0)
                continue;
            basis.Refine(isPerturbed: true);
            if (!Pivot())
                break;
        }

        basis.Refine(isPerturbed: false);
        return ToDraft();
    }

    /// <summary>Mends one fault of the plan, and says whether there was any.</summary>
    private bool Pivot()
    {
        double total = 0;
        for (int seat = 0; seat < game.Agents.Length; seat++)
            total += Math.Abs(basis.ValueOf(seat));
        double smallest = SmallestFault * total / game.Agents.Length;

        foreach (var money in basis.Money)
        {
            if (money.IsBasic || basis.ReducedCost(money) >= -SmallestFault * money.Cost)
                continue;
            basis.Enter(money);
            return true;
        }

        double rowFault = -basis.LowestAmount(), pathFault = PricePool();
        if (Math.Max(rowFault * NegativeAmountWeight, pathFault) <= Math.Max(StaleShare * lastSearchFault, smallest))
        {
            Search(smallest);
            lastSearchFault = pathFault = PricePool();
        }

        double worst = Math.Max(rowFault * NegativeAmountWeight, pathFault);
        if (worst > smallest)
            MendSteepest(Math.Max(smallest, CandidateShare * worst));
        return worst > smallest;
    }

    /// <summary>Finds by how much each path of the pool is too short, and returns the most.</summary>
    private double PricePool()
    {
        double worst = 0;
        foreach (var column in CollectionsMarshal.AsSpan(pool))
        {
            column.Shortfall = column.IsBasic ? 0 : -basis.ReducedCost(column);
            worst = column.Shortfall > worst ? column.Shortfall : worst;
        }

        return worst;
    }

    /// <summary>
    /// Of the faults above a size, mends the one that lowers the bound most for the change in the flows.
    /// </summary>
    private void MendSteepest(double least)
    {
        var (bestPath, bestRow, steepest) = ((Column?)null, -1, double.NegativeInfinity);
        foreach (var column in CollectionsMarshal.AsSpan(pool))
        {
            if (column.Shortfall > least && column.Shortfall / basis.EdgeLength(column) is var slope
                && slope > steepest)
            {
                (bestPath, steepest) = (column, slope);
            }
        }

        for (int row = game.Agents.Length; row < basis.Size; row++)
        {
            if (-basis.Amount(row) > least && -basis.Amount(row) / basis.EdgeLength(row) is var slope
                && slope > steepest)
            {
                (bestRow, steepest) = (row, slope);
            }
        }

        if (bestRow >= 0)
            basis.Loosen(bestRow);
        else
            basis.Enter(bestPath ?? throw new SolverException(PlanBasis.LostAccuracy));
    }

    /// <summary>Adds to the pool each agent's shortest path under the present plan, if it is too short.</summary>
    private void Search(double smallest)
    {
        pool.RemoveRange(0, Math.Max(0, pool.Count - (PathsKeptEach * game.Agents.Length)));
        for (int row = game.Agents.Length; row < basis.Size; row++)
        {
            var (_, link, amount) = basis.Purchase(row);
            lengths[ArcOf(link)] += Math.Max(0, amount);
        }

        pricing.Search(lengths);
        for (int seat = 0; seat < game.Agents.Length; seat++)
        {
            if (PathShorterThan(basis.ValueOf(seat) - smallest, seat) is { } shorter)
                pool.Add(shorter);
        }

        for (int row = game.Agents.Length; row < basis.Size; row++)
        {
            int arc = ArcOf(basis.Purchase(row).Link);
            lengths[arc] = game.Network.Lengths[arc];
        }
    }

    private Column? PathShorterThan(double limit, int seat) =>
        pricing.Find(seat, limit, path)
            ? basis.PathOf(seat, CollectionsMarshal.AsSpan(path), game.Network.Lengths.AsSpan())
            : null;

    private int ArcOf(int link) => basis.Capacities.ArcOf(link);

    private WeightedPath Weighted(Column column, double flow) => new([.. (column.Links ?? []).Select(ArcOf)], flow);

    private Draft ToDraft()
    {
        var amounts = Enumerable.Range(game.Agents.Length, basis.Size - game.Agents.Length)
            .Select(basis.Purchase)
            .ToLookup(bought => bought.Buyer, bought => new ArcAmount(ArcOf(bought.Link), bought.Amount));
        var flows = basis.Solution
            .Where(entry => entry.Column.Links is not null && entry.Value > SmallestFlow)
            .ToLookup(entry => entry.Column.Owner, entry => Weighted(entry.Column, entry.Value));
        return new Draft(
            [.. buyers.Select((buyer, index) => buyer.Affordable(amounts[index]))],
            [.. game.Agents.Select((_, seat) => flows[seat].ToImmutableArray())]);
    }
}
