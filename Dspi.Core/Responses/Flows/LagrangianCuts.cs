using Dspi.Core.Games;

namespace Dspi.Core.Responses.Flows;

/// <summary>
/// The relaxation for one maximum flow and one budget, after Royset and Wood. At a price of money λ, an edge counts as
/// the lesser of its capacity and λ times the cost of removing it. No move leaves less than the minimum cut at those
/// capacities, less λ times the budget. That is concave in λ, and each cut gives a line above it, so Newton's method
/// finds its top in a few cuts, each from the last one's flow. Every cut that it meets is spent on for a move.
/// </summary>
internal sealed class LagrangianCuts : ICutRelaxation
{
    /// <summary>Relative: a cut this near to where two lines meet shows that to be the top.</summary>
    private const double Rounding = 1e-12;

    private const int MostCuts = 100;

    private readonly InterdictionProblem problem;
    private readonly FlowSubproblems flows;
    private readonly FlowGraph graph;
    private readonly MinimumCut cutter;
    private readonly BudgetConstraint buyer;
    private readonly bool isDiscrete;
    private readonly double untouched;

    /// <summary>
    /// By edge: what the others leave of it, that at the node, what removing it costs there, and its capacity at λ.
    /// </summary>
    private readonly double[] given;
    private readonly double[] capacities;
    private readonly double[] prices;
    private readonly double[] priced;
    private sbyte[] sides = [];
    private double left;
    private double lastPrice;

    public LagrangianCuts(InterdictionProblem problem, FlowSubproblems flows)
    {
        (this.problem, this.flows, graph, cutter) = (problem, flows, flows.Graph, flows.Cutter);
        (isDiscrete, untouched, given) =
            (flows.Rules.IsDiscrete, flows.UntouchedOf(flows.Flows[0]), flows.Flows[0].CapacitiesLeft());
        buyer = isDiscrete ? problem.Buyers[0].Usable() : problem.Buyers[0];
        (capacities, prices, priced) = (new double[given.Length], new double[given.Length], new double[given.Length]);
    }

    public long Work => cutter.Work;

    public CutBound Solve(
        ImmutableStack<CutChoice> choices, double price, Func<double> enough, CancellationToken cancellation)
    {
        Enter(choices);
        price = price > 0 ? price : FirstPrice();
        var (best, rising, falling) =
            ((Price: 0.0, Left: double.NegativeInfinity, Flows: cutter.Flows), (Line?)null, (Line?)null);
        for (int cuts = 0; cuts < MostCuts && left >= 0 && Stopped(best.Left) > enough(); cuts++)
        {
            cancellation.ThrowIfCancellationRequested();
            double cut = CutAt(price);
            if (double.IsInfinity(cut))
                return Impassable();

            var line = LineAt(price);
            best = cut - (price * left) > best.Left ? (price, cut - (price * left), cutter.Flows.ToArray()) : best;
            Offer(line.Edges);
            bool isTop = rising is not null && falling is not null
                && cut - (price * left) >= rising.At(price) - (Rounding * cut);
            if (isTop || line.Slope == 0 || (price == 0 && line.Slope < 0))
            {
                (rising, falling) = isTop ? (rising, falling) : (line, line);
                break;
            }

            (rising, falling) = line.Slope > 0 ? (line, falling) : (rising, line);
            price = rising is null ? cuts < 3 ? price / (2 << cuts) : 0
                : falling is null ? price * (cuts < 2 ? 1.5 : 4)
                : Math.Max(0, (falling.Kept - rising.Kept) / (rising.Slope - falling.Slope));
        }

        CancelOpposites(best.Flows);
        var reply = graph.ReplyOf(best.Flows, []);
        return new CutBound(
            left < 0 ? 0 : Stopped(best.Left), [new(0, 1, reply)], best.Price * flows.Weights[0],
            Next(rising ?? falling, falling ?? rising));
    }

    private double Stopped(double remaining) => flows.Weights[0] * (untouched - remaining);

    private void Enter(ImmutableStack<CutChoice> choices)
    {
        (sides, left, lastPrice) = (flows.Flows[0].Sides(withDecided: false), buyer.Budget, 0);
        foreach (var (commodity, index, holds) in choices)
        {
            if (commodity >= 0)
                sides[index] = holds ? MinimumCut.Source : MinimumCut.Sink;
            left -= commodity < 0 && holds ? buyer.Costs[index] : 0;
        }

        given.CopyTo(capacities, 0);
        for (int edge = 0; edge < prices.Length; edge++)
        {
            double cost = buyer.Costs[graph.Sites[edge]];
            prices[edge] = isDiscrete ? cost <= left ? cost : double.PositiveInfinity
                : given[edge] > 0 ? cost * given[edge] : 0;
        }

        foreach (var (_, site, removes) in choices.Where(choice => choice.Commodity < 0))
        {
            foreach (int edge in graph.EdgesAt[site])
                (capacities[edge], prices[edge]) = (removes ? 0 : given[edge], double.PositiveInfinity);
        }

        Array.Clear(cutter.Flows);
    }

    /// <summary>The price at which a typical edge is just worth removing.</summary>
    private double FirstPrice()
    {
        var (capacity, cost) = (0.0, 0.0);
        for (int edge = 0; edge < prices.Length; edge++)
        {
            (capacity, cost) = double.IsFinite(capacities[edge] + prices[edge])
                ? (capacity + capacities[edge], cost + prices[edge])
                : (capacity, cost);
        }

        return capacity > 0 ? capacity / cost : 1;
    }

    /// <summary>The last flow still fits if it shrinks as the price does.</summary>
    private double CutAt(double price)
    {
        double shrink = price < lastPrice ? price / lastPrice : 1;
        for (int edge = 0; edge < priced.Length; edge++)
        {
            priced[edge] = price * prices[edge] < capacities[edge] ? price * prices[edge] : capacities[edge];
            cutter.Flows[edge] *= shrink;
        }

        lastPrice = price;
        return cutter.Solve(priced, sides);
    }

    /// <summary>
    /// A path that nothing can cut joins the sides, so a flow of twice the untouched one shows that no move gains here.
    /// </summary>
    private CutBound Impassable()
    {
        Array.Clear(cutter.Flows);
        cutter.Solve(
            [.. capacities.Zip(
                prices,
                (capacity, cost) => double.IsInfinity(capacity) && double.IsInfinity(cost) ? 2 * untouched : 0)],
                sides);
        return new CutBound(0, [new(0, 1, graph.ReplyOf(cutter.Flows, []))], 0, null);
    }

    private Line LineAt(double price)
    {
        var (kept, spent, edges, isNear) = (0.0, 0.0, new List<int>(), new bool[sides.Length]);
        for (int node = 0; node < isNear.Length; node++)
            isNear[node] = cutter.IsOnSourceSide(node);
        for (int edge = 0; edge < priced.Length; edge++)
        {
            if (!isNear[graph.Tails[edge]] || isNear[graph.Heads[edge]] || given[edge] == 0)
                continue;
            edges.Add(edge);
            (kept, spent) = priced[edge] < capacities[edge]
                ? (kept, spent + prices[edge])
                : (kept + capacities[edge], spent);
        }

        return new Line(kept, spent - left, price, edges, isNear);
    }

    /// <summary>
    /// Spends the whole budget on a cut: on the sites that the node has removed, and then on the best for their cost.
    /// </summary>
    private void Offer(List<int> edges)
    {
        var (money, remaining, bought) = (buyer.Budget, 0.0, new Dictionary<int, double>());
        foreach (int edge in edges.OrderBy(edge => capacities[edge] == 0
            ? 0
            : buyer.Costs[graph.Sites[edge]] / (isDiscrete ? given[edge] : 1)))
        {
            var (site, cost) = (graph.Sites[edge], buyer.Costs[graph.Sites[edge]]);
            double amount = isDiscrete ? cost <= money ? 1 : 0
                : double.IsFinite(given[edge]) ? Math.Min(given[edge], money / cost) : 0;
            if (amount > 0 && bought.TryAdd(site, amount))
                money -= amount * cost;
            remaining += isDiscrete ? bought.ContainsKey(site) ? 0 : given[edge] : given[edge] - Math.Max(0, amount);
        }

        if (Stopped(remaining) > problem.Value * (1 + Commodity.Rounding))
        {
            problem.Offer([isDiscrete
                ? Move.OfArcs(bought.Keys)
                : buyer.Affordable(bought.Select(one => new ArcAmount(one.Key, one.Value)))]);
        }
    }

    /// <summary>Flow both ways along a road would count twice at its site.</summary>
    private void CancelOpposites(double[] flow)
    {
        for (int site = 0; graph.Network.Sites.Kind == SiteKind.Roads && site < buyer.Costs.Length; site++)
        {
            if (graph.EdgesAt[site] is [var one, var other]
                && (graph.Tails[one], graph.Heads[one]) == (graph.Heads[other], graph.Tails[other]))
            {
                (flow[one], flow[other]) = (Math.Max(0, flow[one] - flow[other]), Math.Max(0, flow[other] - flow[one]));
            }
        }
    }

    /// <summary>
    /// A node that parts the two cuts at the top, at the largest edge of either; or else a site that only one removes.
    /// </summary>
    private CutChoice? Next(Line? rising, Line? falling)
    {
        if (rising is null || falling is null)
            return null;

        var parting = rising.Edges.Concat(falling.Edges).OrderByDescending(edge => capacities[edge])
            .SelectMany(edge => (int[])[graph.Tails[edge], graph.Heads[edge]])
            .Where(node => rising.IsNear[node] != falling.IsNear[node]);
        foreach (int node in parting)
            return new CutChoice(0, node, rising.IsNear[node]);

        var open = isDiscrete ? rising.Edges.Where(edge => rising.Price * prices[edge] < capacities[edge]) : [];
        foreach (int edge in open.OrderBy(edge => capacities[edge] / prices[edge]))
            return new CutChoice(-1, graph.Sites[edge], false);
        return null;
    }

    /// <summary>
    /// A cut with some edges removed: the capacity that it keeps, and what it spends beyond the budget.
    /// </summary>
    private sealed record Line(double Kept, double Slope, double Price, List<int> Edges, bool[] IsNear)
    {
        public double At(double price) => Kept + (price * Slope);
    }
}
