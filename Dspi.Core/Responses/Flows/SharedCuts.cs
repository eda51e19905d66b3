using Dspi.Core.Responses.Benders;

namespace Dspi.Core.Responses.Flows;

/// <summary>
/// The relaxation for continuous amounts that several maximum flows share, or several buyers: the linear program of
/// their cuts. A flow's potentials at its optimum are a fractional cut. Rounded, they give each flow one cut, on which
/// the same program is exact and finds a move.
/// </summary>
internal sealed class SharedCuts(InterdictionProblem problem, FlowSubproblems flows) : ICutRelaxation
{
    /// <summary>A potential this near to 0 or 1 is whole.</summary>
    private const double Whole = 1e-9;

    private long masterWork;

    public long Work => masterWork + flows.Work;

    public CutBound Solve(
        ImmutableStack<CutChoice> choices, double price, Func<double> enough, CancellationToken cancellation)
    {
        var (master, bound) = SolveWith(choices, cancellation);
        var evidence = master.Evidence();
        if (bound <= enough())
            return new CutBound(bound, evidence, 0, null);

        var (rounded, next, furthest) = (new List<CutChoice>(), (CutChoice?)null, -1.0);
        foreach (var (commodity, flow) in flows.Flows.Index())
        {
            var (sides, potentials) =
                (flow.Sides(withDecided: true), flows.Solve(flow, master.Basis.Amounts).Potentials);
            foreach (int node in Enumerable.Range(0, sides.Length).Where(node => sides[node] == 0))
            {
                rounded.Add(new CutChoice(commodity, node, potentials[node] < 0.5));
                double doubt =
                    flows.Weights[commodity] * Math.Max(Whole, Math.Min(potentials[node], 1 - potentials[node]));
                (next, furthest) = doubt > furthest ? (rounded[^1], doubt) : (next, furthest);
            }
        }

        SolveWith(choices.Concat(rounded), cancellation);
        return new CutBound(bound, evidence, 0, next);
    }

    private (MasterProgram Master, double Bound) SolveWith(
        IEnumerable<CutChoice> choices, CancellationToken cancellation)
    {
        foreach (var flow in flows.Flows)
        {
            flow.Warm = null;
            flow.Decided.Clear();
        }

        foreach (var (commodity, node, isSource) in choices)
            flows.Flows[commodity].Decided.Add((node, isSource));

        var master = MasterProgram.Continuous(flows, problem.Buyers, cancellation);
        double bound = master.Solve(cancellation);
        problem.Offer([.. problem.Buyers.Select((_, buyer) => master.MoveOf(buyer))]);
        masterWork += master.Basis.Work;
        return (master, bound);
    }
}
