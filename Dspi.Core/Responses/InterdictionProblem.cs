using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses;

/// <summary>
/// The problem of raising a weighted sum of adversaries' values where that is not concave, as with whole arcs, with the
/// best answer so far and a bound. A best response has one commodity and one buyer. A response to a mix has a commodity
/// for each outcome, and a plan has one for each adversary.
/// </summary>
internal sealed class InterdictionProblem
{
    public InterdictionProblem(IReadOnlyList<Commodity> commodities, IReadOnlyList<BudgetConstraint> buyers)
    {
        (Commodities, Buyers) = (commodities, buyers);
        Best = [.. buyers.Select(_ => Move.Empty)];
        Baseline = Value = ValueOf(Best);
        var (used, cheapest) = (new List<int>(), new Dictionary<int, double>());
        double budget = buyers.Sum(buyer => buyer.Budget) * (1 + Precision.Overspend);
        Ceilings =
            [.. commodities.Select(commodity => IsDiscrete ? KnapsackCeiling(commodity) : double.PositiveInfinity)];
        TightenBound(WeightedCeilings());

        // All budgets together can add only so much to the adversary's present reply.
        double KnapsackCeiling(Commodity commodity)
        {
            double value = commodity.ValueWith([], used);
            var items = used.Select(arc => (commodity.Rise(arc), Cost: Cheapest(arc)));
            return value + Knapsack.Most(items.Where(item => double.IsFinite(item.Cost)).ToArray(), budget);
        }

        double Cheapest(int arc) => cheapest.TryGetValue(arc, out double cost)
            ? cost
            : cheapest[arc] = buyers.Where(buyer => buyer.CanBuy(arc)).Select(buyer => buyer.Costs[arc])
                .DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    public IReadOnlyList<Commodity> Commodities { get; }

    public IReadOnlyList<BudgetConstraint> Buyers { get; }

    public bool IsDiscrete => Commodities[0].View.IsDiscrete;

    /// <summary>For each commodity, a value that no purchases can pass.</summary>
    public double[] Ceilings { get; }

    /// <summary>The value if nothing is bought.</summary>
    public double Baseline { get; }

    /// <summary>The best purchases so far, one move for each buyer.</summary>
    public Move[] Best { get; private set; }

    /// <summary>Their value, by the adversaries' own replies.</summary>
    public double Value { get; private set; }

    /// <summary>What no affordable purchases can beat, by the solvers' word.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>Is told of each change of the value or the bound.</summary>
    public Action? Changed { get; set; }

    /// <summary>The problem of raising the sum of a plain game's values, with a commodity for each agent.</summary>
    public static InterdictionProblem OfAgents(Game game) => new(
        [.. game.Agents.Select(agent => new Commodity(AgentView.Of(game, agent)))],
        [.. game.Agents.Select(BudgetConstraint.Of)]);

    /// <summary>The same sum for a planner. Agents with the same adversary are one commodity.</summary>
    public static InterdictionProblem OfWelfare(Game game, IReadOnlyList<BudgetConstraint> buyers) => new(
        [.. game.Agents.GroupBy(agent => agent.Adversary)
            .Select(alike => new Commodity(AgentView.Of(game, alike.First()), alike.Count()))],
        buyers);

    public static IEnumerable<int> ArcsOf(IEnumerable<Move> moves) =>
        moves.SelectMany(move => move.Purchases).Select(bought => bought.Arc);

    /// <summary>The bound that puts a held value within a tolerance; or if that is beyond it, the best value.</summary>
    public double Enough(double held, double tolerance) =>
        Checker.Enough(held, tolerance) is var bound && bound >= Value ? bound : Checker.Enough(Value, tolerance);

    /// <summary>The arcs that somebody can afford.</summary>
    public int[] Buyable() =>
        [.. Enumerable.Range(0, Commodities[0].View.Network.Sites.Count)
            .Where(arc => Buyers.Any(buyer => buyer.CanBuy(arc)))];

    /// <summary>Keeps purchases if they are affordable and the best so far, and says whether they were.</summary>
    public bool Offer(Move[] purchases)
    {
        double value = ValueOf(purchases);
        if (value <= Value || Buyers.Zip(purchases).Any(pair => !pair.First.CanAfford(pair.Second)))
            return false;
        (Best, Value) = (purchases, value);
        Changed?.Invoke();
        return true;
    }

    /// <summary>Takes a bound on all purchases. One that is too low is kept, for the checker to expose.</summary>
    public void TightenBound(double bound)
    {
        Bound = Math.Min(Bound, bound);
        Changed?.Invoke();
    }

    public void TightenCeiling(int commodity, double ceiling)
    {
        Ceilings[commodity] = Math.Min(Ceilings[commodity], ceiling);
        TightenBound(WeightedCeilings());
    }

    /// <summary>Lowers each ceiling to the value if money were no object, which looks at the whole network.</summary>
    public void TightenCeilings()
    {
        int[] buyable = Buyable();
        foreach (var (index, commodity) in Commodities.Index())
            Ceilings[index] = Math.Min(Ceilings[index], commodity.ValueWith(buyable));
        TightenBound(WeightedCeilings());
    }

    /// <summary>The best purchases without the arcs that add nothing, and their value.</summary>
    /// <param name="cancellation">Leaves the remaining arcs in.</param>
    public (Move[] Moves, double Value) Trimmed(CancellationToken cancellation = default)
    {
        var (kept, value) = (Best.ToArray(), Value);
        for (int buyer = 0; buyer < kept.Length; buyer++)
        {
            foreach (var bought in Best[buyer].Purchases.TakeWhile(_ => !cancellation.IsCancellationRequested))
            {
                var before = kept[buyer];
                kept[buyer] = Move.Of(before.Purchases.Remove(bought).AsSpan());
                double without = ValueOf(kept);
                (kept[buyer], value) =
                    without < Value * (1 - Commodity.Rounding) ? (before, value) : (kept[buyer], without);
            }
        }

        return (kept, value);
    }

    private double WeightedCeilings() =>
        Commodities.Zip(Ceilings, (commodity, ceiling) => commodity.Weight * ceiling).Sum();

    private double ValueOf(Move[] purchases)
    {
        var all = purchases.SelectMany(move => move.Purchases);
        ArcAmount[] held = [.. IsDiscrete ? all.Distinct() : all];
        return Commodities.Sum(commodity => commodity.Weight * commodity.View.ValueOf(held));
    }
}
