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

    private const int PivotsBetweenRefinements = 500;

    public static double P1 = Env("P1", 0.3), P2 = Env("P2", 1), P3 = Env("P3", 4), P4 = Env("P4", 1);
    public static double Env(string n, double d) => Environment.GetEnvironmentVariable(n) is { } s ? double.Parse(s) : d;
    public static long Pivots, Searches, Sizes, Loosened;

    private readonly Game game;
    private readonly ImmutableArray<Buyer> buyers;
    private readonly PlanBasis basis;
    private readonly PathSearch search;
    private readonly double[][] toTarget;
    private readonly double[] lengths;
    private readonly List<int> path = [];
    private readonly List<Column> pool = [];
    private double lastSearchFault;

    public PathPlanner(Game game, ImmutableArray<Buyer> buyers)
    {
        (this.game, this.buyers) = (game, buyers);
        search = new PathSearch(game.Network);
        lengths = [.. game.Network.Lengths];
        toTarget = [.. game.Agents.Select(agent => search.DistancesTo(agent.Target, lengths))];
        basis = new PlanBasis(lengths.Length, game.Agents.Length, buyers);
    }

    /// <summary>The optimum, or if the solve is cancelled or gives up, the plan and the flow of the moment.</summary>
    public Draft Solve(CancellationToken cancellation)
    {
        basis.Start([.. game.Agents.Select((_, seat) => { Shortest(seat); return LastPath(seat); })]);
        for (long pivots = 1; !cancellation.IsCancellationRequested; pivots++)
        {
            if (basis.Size > LargestBasis || pivots > (long)MostPivotsEach * (basis.Capacities.Count + game.Agents.Length))
                break;
            Pivots++;
            if (Pivot() && pivots % PivotsBetweenRefinements != 0)
                continue;
            basis.Refine(isPerturbed: true);
            if (!Pivot())
                break;
        }

        Sizes += basis.Size;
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

        var (worstRow, rowFault) = (-1, smallest);
        for (int row = game.Agents.Length; row < basis.Size; row++)
        {
            if (-basis.Purchase(row).Amount > rowFault)
                (worstRow, rowFault) = (row, -basis.Purchase(row).Amount);
        }

        foreach (var money in basis.Money)
        {
            if (!money.IsBasic && basis.ReducedCost(money) < -SmallestFault * money.Cost)
            {
                basis.Enter(money);
                return true;
            }
        }

        var (worstPath, pathFault) = WorstOfPool(smallest);
        if (Math.Max(rowFault * P2, pathFault) <= Math.Max(P1 * lastSearchFault, smallest * Math.Max(1, P2)))
        {
            Search(smallest);
            (worstPath, pathFault) = WorstOfPool(smallest);
            lastSearchFault = pathFault;
        }

        if (worstRow >= 0 && (worstPath is null || rowFault * P2 > pathFault))
        { basis.Loosen(worstRow); Loosened++; }
        else if (worstPath is not null)
            basis.Enter(worstPath);
        return worstRow >= 0 || worstPath is not null;
    }

    private (Column? Path, double Fault) WorstOfPool(double smallest)
    {
        var (worst, fault) = ((Column?)null, smallest);
        foreach (var column in CollectionsMarshal.AsSpan(pool))
        {
            if (!column.IsBasic && -basis.ReducedCost(column) is var shortfall && shortfall > fault)
                (worst, fault) = (column, shortfall);
        }

        return (worst, fault);
    }

    /// <summary>Adds to the pool each agent's shortest path under the present plan, if it is too short.</summary>
    private void Search(double smallest)
    {
        pool.RemoveRange(0, Math.Max(0, pool.Count - (int)(P3 * game.Agents.Length)));
        for (int row = game.Agents.Length; row < basis.Size; row++)
        {
            var (_, link, amount) = basis.Purchase(row);
            lengths[basis.Capacities.ArcOf(link)] += Math.Max(0, amount);
        }

        for (int seat = 0; seat < game.Agents.Length; seat++)
        {
            Searches++;
            if (Shortest(seat) < basis.ValueOf(seat) - smallest)
                pool.Add(LastPath(seat));
        }

        for (int row = game.Agents.Length; row < basis.Size; row++)
        {
            int arc = basis.Capacities.ArcOf(basis.Purchase(row).Link);
            lengths[arc] = game.Network.Lengths[arc];
        }
    }

    private double Shortest(int seat) => search.Shortest(game.Agents[seat].Source, game.Agents[seat].Target, lengths, toTarget[seat], path);

    private Column LastPath(int seat) => basis.PathOf(seat, CollectionsMarshal.AsSpan(path), game.Network.Lengths.AsSpan());

    private Draft ToDraft()
    {
        var amounts = Enumerable.Range(game.Agents.Length, basis.Size - game.Agents.Length).Select(basis.Purchase)
            .ToLookup(bought => bought.Buyer, bought => new ArcAmount(basis.Capacities.ArcOf(bought.Link), bought.Amount));
        var flows = basis.Solution.Where(entry => entry.Column.Links is not null && entry.Value > SmallestFlow).ToLookup(
            entry => entry.Column.Owner, entry => new WeightedPath([.. entry.Column.Links!.Select(basis.Capacities.ArcOf)], entry.Value));
        return new Draft(
            [.. buyers.Select((buyer, index) => Draft.Affordable(buyer, amounts[index]))],
            [.. game.Agents.Select((_, seat) => flows[seat].ToImmutableArray())]);
    }
}
