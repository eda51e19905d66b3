using System.Runtime.InteropServices;
using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;

namespace Dspi.Core.Responses.ShortestPath.Multicommodity;

/// <summary>
/// The continuous planner, by the simplex method on its dual with generated paths.
/// <para>
/// The dual sends one unit of flow for each agent and sets a budget dual for each buyer. An arc carries at most any
/// buyer's price times its cost there. It minimises the length of the flow plus the worth of the budgets. The duals of
/// its capacity rows are the plan. So a pivot removes one dual infeasibility, which is a violation in the plan: an
/// amount below zero, a budget overspent, or a path shorter than its agent's value, which a shortest-path search finds.
/// The flow is feasible throughout, so a run that is cut short still has a bound. The capacities are perturbed, so
/// every pivot lowers the bound, and it ends.
/// </para>
/// </summary>
internal sealed class PathPlanner
{
    /// <summary>Relative to the mean value: a smaller violation of the plan is rounding.</summary>
    private const double DualTolerance = 1e-11;

    /// <summary>A path with less of its agent's unit carries only rounding, which would spoil a bound of 0.</summary>
    private const double SmallestFlow = 1e-13;

    /// <summary>The inverse of a basis of this size takes 500 MB.</summary>
    private const int LargestBasis = 8000;

    private const int SmallBasis = 500;

    /// <summary>The cells of the inverse that take as much memory as a row in OR-Tools.</summary>
    private const int CellsForOneRow = 100;

    /// <summary>Pivots for each link and agent, far more than a sound run takes.</summary>
    private const int MostPivotsEach = 500;

    /// <summary>Sweeps take longer with every hop of a path, so larger networks are searched.</summary>
    private const int MostSweptNodes = 200;

    private const int PivotsBetweenRefinements = 500;

    /// <summary>
    /// Paths are searched for again once the worst known violation is this share of the last search's.
    /// </summary>
    private const double StaleShare = 0.5;

    /// <summary>How an amount below zero counts beside a short path. Most vanish as paths come in.</summary>
    private const double NegativeAmountWeight = 0.15;

    /// <summary>Violations of this share of the worst are weighed against each other by their slopes.</summary>
    private const double CandidateShare = 0.4;

    /// <summary>The paths from earlier searches that stay in the pool, for each agent.</summary>
    private const int PathsKeptEach = 3;

    private readonly Game game;
    private readonly ImmutableArray<BudgetConstraint> buyers;
    private readonly PlanBasis basis;
    private readonly IPricing pricing;
    private readonly double[] lengths;
    private readonly List<int> path = [];
    private readonly List<MasterColumn> pool = [];
    private double lastPricedViolation;

    private PathPlanner(Game game, ImmutableArray<BudgetConstraint> buyers, PlanBasis basis)
    {
        (this.game, this.buyers, this.basis) = (game, buyers, basis);
        pricing = game.Network.NodeCount <= MostSweptNodes ? new SweepPricing(game) : new GuidedPricing(game);
        lengths = [.. game.Network.Lengths];
    }

    /// <summary>
    /// Whether the dense inverse, which has a row for each agent and buyer, is no larger than the compact program, in
    /// which agents with one source share their rows.
    /// </summary>
    public static bool Suits(Game game, int buyers)
    {
        long rows = game.Agents.Length + buyers, sources = game.Agents.DistinctBy(agent => agent.Source).Count();
        return rows <= SmallBasis
            || (rows <= LargestBasis && rows * rows <= CellsForOneRow * sources * game.Network.ArcCount);
    }

    /// <summary>The optimum, or if the solve is cancelled or gives up, the plan and the flow of the moment.</summary>
    /// <param name="game">A plain game.</param>
    /// <param name="buyers">The budgets.</param>
    /// <param name="mostWork">It gives up after this much work, about one for each nanosecond.</param>
    /// <param name="cancellation">Ends it.</param>
    public static PlanCandidate Solve(
        Game game, ImmutableArray<BudgetConstraint> buyers, double mostWork, CancellationToken cancellation)
    {
        using var basis = new PlanBasis(game.Network.ArcCount, game.Agents.Length, buyers);
        return new PathPlanner(game, buyers, basis).Run(mostWork, cancellation);
    }

    private PlanCandidate Run(double mostWork, CancellationToken cancellation)
    {
        pricing.Search(lengths);
        basis.Start([.. game.Agents.Select((_, player) => PathShorterThan(double.PositiveInfinity, player))
            .OfType<MasterColumn>()]);
        for (long pivots = 1; !cancellation.IsCancellationRequested; pivots++)
        {
            if (basis.Size > LargestBasis || (mostWork -= (double)basis.Size * basis.Size) < pricing.Work
                || pivots > (long)MostPivotsEach * (basis.CapacityRows.Count + game.Agents.Length))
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
        return ToCandidate();
    }

    /// <summary>Makes one pivot, and says whether any column priced out.</summary>
    private bool Pivot()
    {
        double total = 0;
        for (int player = 0; player < game.Agents.Length; player++)
            total += Math.Abs(basis.ValueOf(player));
        double smallest = DualTolerance * total / game.Agents.Length;

        foreach (var budgetDual in basis.BudgetDuals)
        {
            if (budgetDual.IsBasic || basis.ReducedCost(budgetDual) >= -DualTolerance * budgetDual.Cost)
                continue;
            basis.Enter(budgetDual);
            return true;
        }

        double rowViolation = -basis.LowestAmount() * NegativeAmountWeight, pathViolation = PricePool();
        if (Math.Max(rowViolation, pathViolation) <= Math.Max(StaleShare * lastPricedViolation, smallest))
        {
            Search(smallest);
            lastPricedViolation = pathViolation = PricePool();
        }

        double worst = Math.Max(rowViolation, pathViolation);
        if (worst > smallest)
            PivotOnSteepestEdge(Math.Max(smallest, CandidateShare * worst));
        return worst > smallest;
    }

    /// <summary>Finds by how much each path of the pool is too short, and returns the most.</summary>
    private double PricePool()
    {
        double worst = 0;
        foreach (var column in CollectionsMarshal.AsSpan(pool))
        {
            column.Violation = column.IsBasic ? 0 : -basis.ReducedCost(column);
            worst = column.Violation > worst ? column.Violation : worst;
        }

        return worst;
    }

    /// <summary>
    /// Of the violations above a size, pivots on the steepest edge.
    /// </summary>
    private void PivotOnSteepestEdge(double least)
    {
        var (bestPath, bestRow, steepest) = ((MasterColumn?)null, -1, double.NegativeInfinity);
        foreach (var column in CollectionsMarshal.AsSpan(pool))
        {
            if (column.Violation > least && column.Violation / basis.EdgeLength(column) is var slope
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
            basis.EnterSlack(bestRow);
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
        for (int player = 0; player < game.Agents.Length; player++)
        {
            if (PathShorterThan(basis.ValueOf(player) - smallest, player) is { } shorter)
                pool.Add(shorter);
        }

        for (int row = game.Agents.Length; row < basis.Size; row++)
        {
            int arc = ArcOf(basis.Purchase(row).Link);
            lengths[arc] = game.Network.Lengths[arc];
        }
    }

    private MasterColumn? PathShorterThan(double limit, int player) =>
        pricing.Find(player, limit, path)
            ? basis.PathOf(player, CollectionsMarshal.AsSpan(path), game.Network.Lengths.AsSpan())
            : null;

    private int ArcOf(int link) => basis.CapacityRows.ArcOf(link);

    private WeightedPath Weighted(MasterColumn column, double flow) =>
        new([.. (column.Links ?? []).Select(ArcOf)], flow);

    private PlanCandidate ToCandidate()
    {
        var amounts = Enumerable.Range(game.Agents.Length, basis.Size - game.Agents.Length)
            .Select(basis.Purchase)
            .ToLookup(bought => bought.Buyer, bought => new ArcAmount(ArcOf(bought.Link), bought.Amount));
        var flows = basis.Solution
            .Where(entry => entry.Column.Links is not null && entry.Value > SmallestFlow)
            .ToLookup(entry => entry.Column.Owner, entry => Weighted(entry.Column, entry.Value));
        return new PlanCandidate(
            [.. buyers.Select((buyer, index) => buyer.Affordable(amounts[index]))],
            new MulticommodityFlow([.. game.Agents.Select((_, player) => flows[player].ToImmutableArray())]));
    }
}
