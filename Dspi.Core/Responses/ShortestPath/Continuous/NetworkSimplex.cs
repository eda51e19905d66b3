using System.Runtime.InteropServices;
using Dspi.Core.Certificates;
using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;

namespace Dspi.Core.Responses.ShortestPath.Continuous;

/// <summary>
/// The continuous best response, by a parametric network simplex on its dual.
/// <para>
/// Give each arc the agent's cost as its capacity. Any flow from source to target bounds the agent's value by the
/// ratio (budget + length times flow) / size of the flow, and the lowest ratio is the best value. A return arc of
/// length minus that ratio makes each pivot that lowers the circulation's cost lower the ratio too. So pivots and
/// updates of the ratio alternate until no arc prices out. The potentials then say how far to lengthen each saturated
/// arc. A path that the agent cannot touch saturates the return arc instead, and budget is left over.
/// </para>
/// <para>
/// It ends because the ratio never rises within a call and a strongly feasible basis never repeats at one ratio. The
/// others' moves change lengths but not capacities, so the last basis is always a feasible start, and a call costs a
/// few passes over the <see cref="Corridor"/>.
/// </para>
/// </summary>
internal sealed class NetworkSimplex : IResponder
{
    /// <summary>Relative to the value: what scaling a move down to the budget may cost.</summary>
    private const double ScalingLoss = 1e-11;

    /// <summary>Relative to the value: a step in the ratio that pricing is sure to see.</summary>
    private const double VisibleStep = 20 * Pricing.Tolerance;

    /// <summary>No sound solve comes near this. It turns a numerical fault into an error instead of a hang.</summary>
    private const int MostPivotsPerArc = 10_000;

    private readonly PathView view;
    private readonly Corridor corridor;
    private readonly FlowBasis basis;
    private readonly Pricing pricing;
    private readonly List<ArcAmount> purchases = [];
    private readonly List<ArcAmount> drainedFlow = [];
    private double drainedBound;
    private double ratio;

    /// <summary>Whether no length has changed in the corridor, or on a way out of it, since the last answer.</summary>
    private bool isSolved;

    public NetworkSimplex(PathView view)
    {
        this.view = view;
        corridor = new Corridor(view.Network, view.Agent, view.Lengths, view.ToTarget);
        basis = corridor.Basis;
        pricing = new Pricing(basis);
    }

    public ReadOnlySpan<ArcAmount> Purchases => CollectionsMarshal.AsSpan(purchases);

    public long Pivots => pricing.Pivots;

    private double Value => basis.Tree.Potential[basis.Target];

    public void Update(ReadOnlySpan<ArcAmount> changedLoads)
    {
        // Lengths outside the corridor fall on the return arc, which saves a branch that cannot be predicted.
        var (cost, reversed, lengths) = (basis.Arcs.Cost, basis.Arcs.Reversed, view.Lengths);
        double returnCost = cost[ResidualArcs.Return];
        foreach (var (arc, _) in changedLoads)
        {
            int inBasis = corridor.ArcInBasis(arc);
            cost[inBasis] = (1 - (2 * reversed[inBasis])) * lengths[arc];
        }

        cost[ResidualArcs.Return] = returnCost;
        for (int i = 0; isSolved && i < changedLoads.Length; i++)
            isSolved = !corridor.Contains(view.Network.Tails[changedLoads[i].Arc]);
    }

    public double Respond(CancellationToken cancellation)
    {
        if (isSolved)
            return Value;
        long firstPivot = Pivots;
        Restart();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Pivots - firstPivot > (long)MostPivotsPerArc * basis.Arcs.Count)
                throw new SolverException("the network simplex did not end; the numbers span too wide a range");
            long flowChanges = basis.FlowChanges;
            if (pricing.Sweep())
            {
                if (basis.FlowChanges != flowChanges)
                    LowerRatio(RatioOfFlow());
            }
            else if (!corridor.Widen(Value * (1 - Pricing.Tolerance), (2 * basis.Tree.Count) + 32) && TryBuy())
            {
                isSolved = true;
                return Value;
            }
        }
    }

    public Witness Witness(CancellationToken cancellation)
    {
        var flow = Value >= drainedBound * (1 - ScalingLoss) ? drainedFlow : CurrentFlow([]);
        return new PathWitness(Move.Of(Purchases), view.Restate(FlowPaths.Decompose(view.Network, view.Agent, flow)));
    }

    public void Dispose()
    {
    }

    /// <summary>
    /// Prices the last flow at the new lengths. Without a budget the ratio stays 0 and no flow starts.
    /// </summary>
    private void Restart()
    {
        drainedBound = double.PositiveInfinity;
        if (view.Agent.Budget > 0)
        {
            if (basis.Flows.FlowOn(ResidualArcs.Return) == 0)
                basis.Pivot(ResidualArcs.Return, out _);
            basis.Arcs.SetLength(ResidualArcs.Return, -(ratio = RatioOfFlow()));
        }

        basis.Tree.Refresh(SpanningTree.Root);
    }

    private double RatioOfFlow() =>
        (view.Agent.Budget + basis.Flows.TotalLength()) / basis.Flows.FlowOn(ResidualArcs.Return);

    private void LowerRatio(double lower)
    {
        if (!(lower < ratio))
            return;
        basis.Arcs.SetLength(ResidualArcs.Return, -(ratio = lower));
        if (basis.Tree.ParentArc[basis.Target] == ResidualArcs.Return)
            basis.Tree.Refresh(basis.Target);
    }

    /// <summary>Reads the move off an optimal basis. Returns false, with a lower ratio, if it is too dear.</summary>
    private bool TryBuy()
    {
        purchases.Clear();
        double spent = 0, added = 0;
        foreach (int inBasis in basis.Arcs.Saturated)
        {
            double amount = basis.ReducedCost(inBasis);
            if (inBasis == ResidualArcs.Return || amount <= Pricing.Tolerance * Value)
                continue;
            int arc = basis.Arcs.Original[inBasis];
            purchases.Add(new ArcAmount(arc, amount));
            spent += view.Agent.Costs[arc] * amount;
            added += amount;
        }

        if (added * (spent - view.Agent.Budget) <= ScalingLoss * Value * spent || spent <= view.Agent.Budget)
        {
            view.Budget.Fit(CollectionsMarshal.AsSpan(purchases));
            return true;
        }

        // A vast flow can round away what the small ones add to the ratio. Step just below it, which drains that
        // flow. If nothing is left to lower after that, it is still the flow that proves the bound.
        drainedBound = Value;
        drainedFlow.Clear();
        CurrentFlow(drainedFlow);
        LowerRatio(Value * (1 - VisibleStep));
        return false;
    }

    private List<ArcAmount> CurrentFlow(List<ArcAmount> flow)
    {
        for (int arc = ResidualArcs.Return + 1; arc < basis.Arcs.Count; arc++)
        {
            if (basis.Flows.FlowOn(arc) is var amount and > 0)
                flow.Add(new ArcAmount(basis.Arcs.Original[arc], amount));
        }

        // With no flow, the bound is the shortest path.
        if (basis.Flows.FlowOn(ResidualArcs.Return) == 0)
        {
            for (int node = basis.Target; node != SpanningTree.Root; node = basis.Tree.Parent[node])
                flow.Add(new ArcAmount(basis.Arcs.Original[basis.Tree.ParentArc[node]], 1));
        }

        return flow;
    }
}
