using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Responses.Benders;

namespace Dspi.Core.Responses.Flows;

/// <summary>
/// The relaxation for one flow of least cost and one buyer, which a <see cref="BudgetedFlow"/> solves outright. A
/// decision changes only costs, so it stays warm from node to node.
/// </summary>
internal sealed class BudgetedRelaxation : NodeRelaxation
{
    /// <summary>The share of the work that may go to trying rounded moves.</summary>
    private const double RoundingShare = 0.1;

    private readonly FlowSubproblems flows;
    private readonly BudgetedFlow budgeted;
    private readonly BudgetedFlow probe;
    private readonly double weight;

    /// <summary>By link, its edge and what buying it adds.</summary>
    private readonly (int Edge, double Rise)[] links;

    private readonly double[] amounts;
    private long nodes;
    private bool isWhole;

    public BudgetedRelaxation(InterdictionProblem problem, FlowSubproblems flows)
        : base(problem, flows)
    {
        var flow = flows.Flows[0];
        (this.flows, weight, budgeted, probe) = (flows, flows.Weights[0], new(flows, WidthOf), new(flows, WidthOf));
        double added = 0;
        for (int site = 0; site < flows.Graph.Network.Sites.Count; site++)
        {
            double rise = flows.RiseAt(flow, site);
            budgeted.Set(site, flow.LoadAt(site) > 0 ? rise : 0, 0);
            added += rise;
            if (double.IsFinite(WidthOf(site)))
                flows.Links.Of(site);
        }

        budgeted.PriceUnmet(added);
        links = [default, .. Enumerable.Range(1, flows.Links.Count - 1).Select(flows.Links.SiteOf)
            .Select(site => (budgeted.EdgeOf(site), flow.LoadAt(site) > 0 ? 0 : flows.RiseAt(flow, site)))];
        amounts = new double[links.Length];

        double WidthOf(int site) => flows.IsOpen(site) && flow.LoadAt(site) == 0
            ? Buyers[0].Costs[site] / flows.RiseAt(flow, site)
            : double.PositiveInfinity;
    }

    public override double Ceiling => double.PositiveInfinity;

    public override long Work => flows.Work + budgeted.Search.Work + probe.Search.Work + (40 * nodes * links.Length);

    public override double[] AmountsOf(int buyer) => amounts;

    public override bool Enter(Decision? last)
    {
        bool isAffordable = base.Enter(last);
        for (int link = 1; link < links.Length; link++)
            Decide(budgeted, link, Choice(0, link));
        return isAffordable;
    }

    public override void Solve(double cutoff, CancellationToken cancellation)
    {
        for (int link = 1; link < links.Length; link++)
            amounts[link] = Choice(0, link) == true ? 1 : 0;
        Objective = weight * budgeted.Search.Run(Left[0], cutoff / weight, cancellation);
        foreach (var (edge, added) in budgeted.Search.Purchases)
            amounts[flows.Links.Find(flows.Graph.Sites[edge])] += added / budgeted.Simplex.Rises[edge];
        isWhole = Array.TrueForAll(amounts, amount => amount is < Whole or > 1 - Whole);
    }

    public override bool Separate(bool asksAdversaries, CancellationToken cancellation) => false;

    public override bool Gains(double[] amounts, bool insists, CancellationToken cancellation) =>
        (insists || isWhole || flows.Work <= RoundingShare * Work)
        && IsGain(weight * flows.Values(amounts, cancellation)[0]);

    public override double Probe(int buyer, int link, bool buys, double cutoff, CancellationToken cancellation)
    {
        probe.Simplex.CopyFrom(budgeted.Simplex);
        Decide(probe, link, buys);
        try
        {
            return weight * probe.Search.Run(Left[0] - (buys ? CostOf(0, link) : 0), cutoff / weight, cancellation);
        }
        catch (SolverException)
        {
            return Objective;
        }
    }

    /// <summary>The flow is feasible at every step, and the next solve starts from it.</summary>
    public override void Restart() => Objective = double.MaxValue;

    protected override double WeighReplies(BranchProof? proof, int leaf)
    {
        var simplex = budgeted.Simplex;
        double constant = flows.CostOf(flows.Flows[0], simplex);
        for (int link = 1; link < links.Length; link++)
        {
            double rate = simplex.Flows[links[link].Edge] * links[link].Rise;
            Rates[link] = weight * rate;
            constant -= Choice(0, link) == true ? rate : 0;
        }

        (Prices[0], nodes) = (weight * simplex.Price, nodes + 1);
        proof?.Price(leaf, [budgeted.Reply([])], Prices[0]);
        return weight * constant;
    }

    private void Decide(BudgetedFlow on, int link, bool? buys)
    {
        if (links[link].Rise is > 0 and var rise)
            on.Set(flows.Links.SiteOf(link), buys == true ? rise : 0, buys is null ? rise : 0);
    }
}
