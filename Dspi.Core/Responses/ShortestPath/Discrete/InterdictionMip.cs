using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.ShortestPath.Search;

namespace Dspi.Core.Responses.ShortestPath.Discrete;

/// <summary>
/// Solves an <see cref="InterdictionProblem"/> as the paper's mixed-integer program, made tight: maximise the targets'
/// potentials, with no arc's potential difference above its length afterwards, within the budgets. Each commodity has
/// rows only on the paths below its relaxation's bound, and each extension is cut to what can matter there.
/// <para>
/// The solver's tolerances never reach the answer. Each solution is valued by shortest-path searches. If it falls
/// short of the solver's bound, any better one must buy another arc on its paths; that row is added, and the program
/// is solved again. Each such row cuts off a solution, so this ends. Lengths are capped at a multiple of the best value
/// so far, so that an extension of 1e9 is no large coefficient. The cap rises whenever a solution reaches it.
/// </para>
/// </summary>
internal sealed class InterdictionMip
{
    /// <summary>How many times the best value so far the cap is.</summary>
    private const double Headroom = 1024;

    /// <summary>About what the best value so far comes to in the program's units.</summary>
    private const double ScaledValue = 16;

    /// <summary>With no more rows than this, a lower ceiling would save nothing.</summary>
    private const int FewRows = 200;

    private readonly InterdictionProblem problem;
    private readonly string backend;
    private readonly string settings;
    private readonly CorridorFinder finder;
    private readonly List<int[]> oneMoreOf = [];
    private readonly List<(int Buyer, Move Move)> overspent = [];
    private readonly List<int> path = [];

    public InterdictionMip(InterdictionProblem problem, string backend = LinearProgram.Scip, string settings = "")
    {
        (this.problem, this.backend, this.settings) = (problem, backend, settings);
        problem.TightenCeilings();
        finder = new CorridorFinder(problem.Commodities[0].View.Network);
    }

    /// <summary>Improves the problem until its value is within a relative gap of its bound, or throws.</summary>
    public void Solve(double gap, CancellationToken cancellation)
    {
        for (int index = 0; index < problem.Commodities.Count && IsOpen(gap); index++)
        {
            if (finder.Find(PathView.Of(problem.Commodities[index]), problem.Ceilings[index]).Count > FewRows)
                problem.TightenCeiling(index, RootBound.Of(problem, index, finder, cancellation));
        }

        while (IsOpen(gap))
        {
            using var model = new Model(this, cancellation);
            model.Program.AllowGap(gap > Scale.Resolution ? gap / 2 : 0);
            var status = model.Program.Solve(cancellation);
            if (model.Program.HasSolution)
                Examine(model);
            if (status == LpStatus.Infeasible && oneMoreOf.Count == 0)
                throw new SolverException("OR-Tools found no purchases, though buying nothing is allowed");


            // The program has lost the solutions that were examined, and holds its rows only to a tolerance.
            double bound = status == LpStatus.Infeasible ? 0 : model.Bound;
            problem.TightenBound(Math.Max(problem.Value, bound));
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>
    /// Where the numbers span more than the solver can tell apart, a finer gap than it can see never closes.
    /// </summary>
    private bool IsOpen(double gap)
    {
        bool isResolved = Scale.CanResolve(problem.Commodities[0].View.Network, problem.Value);
        return Precision.Regret(problem.Value, problem.Bound) > Math.Max(gap, isResolved ? gap : Scale.Resolution / 2);
    }

    private void Examine(Model model)
    {
        var moves = model.Purchases.Read();
        var unaffordable = moves.Index().Where(entry => !problem.Buyers[entry.Index].CanAfford(entry.Item)).ToList();
        overspent.AddRange(unaffordable);
        if (unaffordable.Count > 0)
            return;
        problem.Offer(moves);
        var onPaths = new SortedSet<int>();
        var bought = InterdictionProblem.ArcsOf(moves).ToList();
        foreach (var commodity in problem.Commodities)
        {
            commodity.ValueWith(bought, path);
            onPaths.UnionWith(path.Except(bought).Where(arc => commodity.Rise(arc) > 0));
        }

        oneMoreOf.Add([.. onPaths]);
    }

    /// <summary>The program for the rows, ceilings and cap of the moment.</summary>
    private sealed class Model : IDisposable
    {
        private readonly InterdictionMip owner;
        private readonly double cap;
        private readonly double unit;

        public Model(InterdictionMip owner, CancellationToken cancellation)
        {
            this.owner = owner;
            var problem = owner.problem;
            double typical = problem.Value > 0 ? problem.Value : SmallestRise(problem);
            cap = Headroom * typical;
            unit = Scale.PowerNear(typical / ScaledValue);
            Program = new LinearProgram(owner.backend, owner.settings) { StopsBuilding = cancellation };
            Purchases = new PurchaseVariables(Program, problem.Buyers);
            for (int commodity = 0; commodity < problem.Commodities.Count; commodity++)
                AddCommodity(commodity);
            foreach (int[] arcs in owner.oneMoreOf)
                Program.AtLeast(1, Purchases.Terms(arcs, 1));
            foreach (var (buyer, move) in owner.overspent)
                Purchases.Forbid(buyer, move);
        }

        public LinearProgram Program { get; }

        public PurchaseVariables Purchases { get; }

        /// <summary>The solver's bound, unless it is so high that the cap may have made it.</summary>
        public double Bound => Program.Bound * unit < cap / 2 ? Program.Bound * unit : double.PositiveInfinity;

        public void Dispose() => Program.Dispose();

        private static double SmallestRise(InterdictionProblem problem) => problem.Buyable()
            .SelectMany(arc => problem.Commodities.Select(commodity => commodity.Weight * commodity.Rise(arc)))
            .Where(rise => rise > 0).Min();

        private void AddCommodity(int index)
        {
            var commodity = owner.problem.Commodities[index];
            double scale = commodity.Weight / unit,
                top = Math.Min(owner.problem.Ceilings[index], cap / commodity.Weight);
            var potentials = new Potentials(Program, commodity.View, top * scale, 1);
            foreach (var (arc, through) in owner.finder.Find(PathView.Of(commodity), top).OrderBy(on => on.Arc))
            {
                int row = potentials.AddArc(arc, PathView.Of(commodity).Lengths[arc] * scale);

                // The rest of a rise would take every path through the arc past the top.
                double rise = Math.Min(top - through, commodity.Rise(arc));
                foreach (var (_, variable) in rise > 0 ? Purchases.On(arc) : [])
                    Program.Set(row, variable, -rise * scale);
            }
        }
    }
}
