using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Runs;

namespace Dspi.Core.Responses.ShortestPath.Regularized;

/// <summary>
/// The step of the paper's Algorithm 2: maximise the value less tau times the squared distance from the last point.
/// Divided by 2 tau, that is a projection. With the full penalty its variables are the amounts x and the potentials y,
/// and it has a row for each arc. With the penalty on the move they are x and the value, and it has a row for each
/// path, found by a shortest-path search when needed.
/// </summary>
internal sealed class RegularizedResponder : IRegularizedResponder
{
    /// <summary>Relative to the largest number in the step: how far a row may be violated.</summary>
    private const double Tolerance = 1e-13;

    private readonly PathView view;
    private readonly StepRow budget;
    private readonly double force;
    private readonly List<int> path = [];

    /// <summary>By node, the last step's potentials; infinite where the source does not reach.</summary>
    private readonly double[] potentials = [];
    private double tolerance;

    /// <summary>Starts from a move, with the potentials at the shortest distances under it.</summary>
    public RegularizedResponder(PathView view, double tau, Penalty penalty, Move start)
    {
        (this.view, Penalty, force) = (view, penalty, 1 / (2 * tau));
        var costs = view.Agent.Costs;
        Term[] prices = [.. Enumerable.Range(0, ArcCount).Where(IsOpen).Select(arc => new Term(arc, costs[arc]))];
        CostUnit = Scale.Typical(costs.AsSpan());
        budget = new StepRow([.. prices.Select(price => price with { Coefficient = price.Coefficient / CostUnit })], [])
        {
            Limit = view.Agent.Budget / CostUnit,
        };

        if (penalty == Penalty.Move)
        {
            Step = new QuadraticStep(ArcCount + 1, linear: ArcCount);
            view.ValueOf(start.Purchases.AsSpan(), path);
            Step.Anchor(PathRow());
            return;
        }

        Step = new QuadraticStep(ArcCount + view.Network.NodeCount, linear: -1);
        double[] lengths = [.. view.Lengths];
        foreach (var (arc, amount) in start.Purchases)
            lengths[arc] += amount;
        potentials = PathSearch.DistancesFrom(view.Network, view.Agent.Source, lengths);
    }

    public Penalty Penalty { get; }

    /// <summary>The last step: the amounts by arc, then the potentials by node or the value alone.</summary>
    public QuadraticStep Step { get; }

    /// <summary>The budget row is divided by this, so that its coefficients are near 1 like the others.</summary>
    public double CostUnit { get; }

    private int ArcCount => view.Network.ArcCount;

    public Move Respond(Move current, double bestResponse, CancellationToken cancellation)
    {
        tolerance = Tolerance * (force + bestResponse);
        SetCentre(current);
        foreach (var row in Step.Rows.Where(row => row != budget))
            row.Limit = LengthOf(row.Arcs);
        Step.Solve(MostViolated, tolerance, cancellation);

        for (int node = 0; node < potentials.Length; node++)
            potentials[node] = double.IsFinite(potentials[node]) ? Step.Values[ArcCount + node] : potentials[node];
        var purchases = Purchases();
        view.Budget.Fit(purchases);
        return Move.Of(purchases);
    }

    private bool IsOpen(int arc) => view.Agent.Budget > 0 && double.IsFinite(view.Agent.Costs[arc]);

    private double LengthOf(int[] arcs) => arcs.Sum(arc => view.Lengths[arc]);

    private ArcAmount[] Purchases() =>
        [.. budget.Terms.Where(price => Step.Values[price.Index] > 0)
            .Select(price => new ArcAmount(price.Index, Step.Values[price.Index]))];

    private void SetCentre(Move current)
    {
        double[] centre = Step.Centre;
        Array.Clear(centre);
        foreach (var (arc, amount) in current.Purchases)
            centre[arc] = amount;
        for (int node = 0; node < potentials.Length; node++)
            centre[ArcCount + node] = double.IsFinite(potentials[node]) ? potentials[node] : 0;
        centre[ArcCount + (Penalty == Penalty.Full ? view.Agent.Target : 0)] += force;
        if (Penalty == Penalty.Full)
            centre[ArcCount + view.Agent.Source] -= force;
    }

    private StepRow? MostViolated()
    {
        if (!Step.Rows.Contains(budget) && budget.Excess(Step.Values) > tolerance)
            return budget;
        if (Penalty == Penalty.Full)
            return MostViolatedArc();
        return view.ValueOf(Purchases(), path) < Step.Values[ArcCount] - tolerance ? PathRow() : null;
    }

    private StepRow RowOn(int[] arcs, IEnumerable<Term> rise)
    {
        var terms = arcs.Where(IsOpen).Select(arc => new Term(arc, -1)).Concat(rise).OrderBy(term => term.Index);
        return new StepRow([.. terms], arcs) { Limit = LengthOf(arcs) };
    }

    private StepRow PathRow() => RowOn([.. path], [new Term(ArcCount, 1)]);

    private StepRow? MostViolatedArc()
    {
        var (tails, heads, values) = (view.Network.Tails, view.Network.Heads, Step.Values);
        var (worst, largest) = (-1, tolerance);
        for (int arc = 0; arc < ArcCount; arc++)
        {
            double excess =
                values[ArcCount + heads[arc]] - values[ArcCount + tails[arc]] - values[arc] - view.Lengths[arc];
            if (excess > largest && double.IsFinite(potentials[tails[arc]]))
                (worst, largest) = (arc, excess);
        }

        return worst < 0 ? null : RowOn([worst], [new(ArcCount + heads[worst], 1), new(ArcCount + tails[worst], -1)]);
    }
}
