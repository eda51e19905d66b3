using Dspi.Core.Certificates;
using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Responses.Benders;

namespace Dspi.Core.Responses.Flows;

/// <summary>
/// The continuous best response to one flow of least cost, by a <see cref="BudgetedFlow"/> that stays warm between
/// turns. If that fails, or its move does not reach its bound, cuts answer from then on.
/// </summary>
internal sealed class FlowResponder(BendersView view, FlowSubproblems flows) : IResponder
{
    /// <summary>Relative to the bound: by how much the move may miss it.</summary>
    private const double Tolerance = 1e-11;

    private readonly BudgetedFlow budgeted = new(flows, site => view.Budget.Costs[site]);
    private readonly FlowCommodity flow = flows.Flows[0];
    private MasterResponder? fallback;
    private Move response = Move.Empty;

    public ReadOnlySpan<ArcAmount> Purchases => fallback is null ? response.Purchases.AsSpan() : fallback.Purchases;

    public void Update(ReadOnlySpan<ArcAmount> changedLoads) => fallback?.Update(changedLoads);

    public double Respond(CancellationToken cancellation)
    {
        try
        {
            if (fallback is null && Solve(cancellation) is { } best)
                return best;
        }
        catch (SolverException)
        {
            // The master takes over.
        }

        return (fallback ??= new MasterResponder(view, flows)).Respond(cancellation);
    }

    public Witness Witness(CancellationToken cancellation)
    {
        if (fallback is not null)
            return fallback.Witness(cancellation);
        var (simplex, capped) = (budgeted.Simplex, new List<(int, double)>());
        for (int site = 0; site < view.Budget.Costs.Length; site++)
        {
            var (edge, cap) = (budgeted.EdgeOf(site), flow.Numbers.Sites.Cap(site));
            double room = cap - flow.LoadAt(site), free = room > 0 ? simplex.KneeOf(edge) : 0;
            if (room <= simplex.Rises[edge] && simplex.Flows[edge] > free)
                capped.Add((site, simplex.Flows[edge] - free));
        }

        return new ReplyWitness(response, [budgeted.Reply(capped)]);
    }

    public void Dispose() => fallback?.Dispose();

    private double? Solve(CancellationToken cancellation)
    {
        var (budget, costs) = (view.Budget.Budget, view.Budget.Costs);
        var (loads, mostBought) = (0.0, 0.0);
        double[] loaded = new double[costs.Length];
        foreach (int site in flow.Loaded)
            loaded[site] = flow.LoadAt(site);
        for (int site = 0; site < costs.Length; site++)
        {
            // No move reaches twice what the budget buys, so no flow ends beyond a knee but at a cap.
            double cap = flow.Numbers.Sites.Cap(site), load = Math.Min(cap, loaded[site]);
            double rise = Math.Min(cap - load, 2 * budget / costs[site]);
            budgeted.Set(site, load, rise);
            (loads, mostBought) = (loads + load, Math.Max(mostBought, rise));
        }

        budgeted.PriceUnmet(loads + mostBought);
        double bound = flows.Weights[0] * budgeted.Search.Run(budget, double.NegativeInfinity, cancellation);
        response = view.Budget.Affordable(budgeted.Search.Purchases
            .AggregateBy(bought => flows.Graph.Sites[bought.Edge], 0.0, (sum, bought) => sum + bought.Added)
            .Select(bought => new ArcAmount(bought.Key, bought.Value)));
        double value = view.ValueOf(response.Purchases.AsSpan());
        return Math.Abs(bound - value) <= Tolerance * bound ? value : null;
    }
}
