using Google.OrTools.LinearSolver;
using static Google.OrTools.LinearSolver.MPSolverParameters;

namespace Dspi.Core.Numerics;

/// <summary>How the solve of a <see cref="LinearProgram"/> ended.</summary>
internal enum LpStatus
{
    Optimal,
    Infeasible,

    /// <summary>It was cancelled. It may still hold a solution and a bound.</summary>
    Stopped,
}

/// <summary>
/// A linear or mixed-integer program in OR-Tools, maximised at zero gap on one thread. Variables and rows are plain
/// numbers. OR-Tools' wrappers point into their solver without keeping it alive, so none of them leaves this class,
/// and the solver lives until it is disposed.
/// </summary>
internal sealed class LinearProgram : IDisposable
{
    public const string Glop = "GLOP";
    public const string Clp = "CLP";
    public const string Scip = "SCIP";
    public const string Highs = "HIGHS";
    public const string Cbc = "CBC";

    /// <summary>
    /// SCIP would take Ctrl-C for itself. Its cuts and restarts cost these programs more than they save.
    /// </summary>
    private const string ScipSettings =
        "misc/catchctrlc = FALSE\npresolving/maxrestarts = 0\nseparating/maxroundsroot = 3\nseparating/maxrounds = 0\n";

    private const string HighsSettings = "output_flag=false\nmip_rel_gap=0\nthreads=1\n";

    private readonly OrToolsSolver solver;
    private readonly Objective objective;
    private readonly List<Variable> variables = [];
    private readonly List<Constraint> rows = [];
    private readonly List<(int Variable, double Factor)> rewards = [];
    private bool hasBinaries;
    private bool keepsBasis;
    private double[] solution = [];

    /// <param name="backend">OR-Tools' name for the solver.</param>
    /// <param name="settings">Lines of the back end's own settings.</param>
    public LinearProgram(string backend, string settings = "")
    {
        solver = new OrToolsSolver(backend);
        objective = solver.Native.Objective();
        objective.SetMaximization();

        settings = backend switch { Scip => ScipSettings, Highs => HighsSettings, _ => "" } + settings;
        if (settings.Length > 0)
            solver.Native.SetSolverSpecificParametersAsString(settings);
    }

    /// <summary>Ends the building of a large program by an exception.</summary>
    public CancellationToken StopsBuilding { get; init; }

    /// <summary>Whether a cancelled solve did not end, so that the program cannot be used again.</summary>
    public bool IsAbandoned => solver.IsAbandoned;

    public bool HasSolution { get; private set; }

    /// <summary>An upper bound on the objective, to the solver's tolerance; infinite if it gave none.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>A variable's value in the last solution.</summary>
    public double this[int variable] => keepsBasis ? variables[variable].SolutionValue() : solution[variable];

    public bool IsSet(int binary) => solution[binary] > 0.5;

    public double Dual(int row) => rows[row].DualValue();

    public int AddVariable(double low, double high, double reward = 0) =>
        Add(solver.Native.MakeNumVar(low, high, ""), reward);

    public int AddBinary(double reward = 0)
    {
        if (!hasBinaries)
            solver.Parameters.SetDoubleParam(DoubleParam.RELATIVE_MIP_GAP, 0);
        hasBinaries = true;
        return Add(solver.Native.MakeBoolVar(""), reward);
    }

    /// <summary>Clears the objective and returns its terms, so that they can go into a row.</summary>
    public (int Variable, double Factor)[] TakeObjective()
    {
        (int Variable, double)[] terms = [.. rewards];
        Array.ForEach(terms, term => objective.SetCoefficient(variables[term.Variable], 0));
        rewards.Clear();
        return terms;
    }

    /// <summary>Gives a variable that has none its factor in the objective.</summary>
    public void Reward(int variable, double reward)
    {
        if (reward == 0)
            return;
        objective.SetCoefficient(variables[variable], reward);
        rewards.Add((variable, reward));
    }

    public void SetRange(int variable, double low, double high) => variables[variable].SetBounds(low, high);

    public int AtMost(double limit, params IEnumerable<(int Variable, double Factor)> terms) =>
        AddRow(double.NegativeInfinity, limit, terms);

    public int AtLeast(double limit, params IEnumerable<(int Variable, double Factor)> terms) =>
        AddRow(limit, double.PositiveInfinity, terms);

    public int Exactly(double total, params IEnumerable<(int Variable, double Factor)> terms) =>
        AddRow(total, total, terms);

    /// <summary>Sets one coefficient of a row.</summary>
    public void Set(int row, int variable, double factor) => rows[row].SetCoefficient(variables[variable], factor);

    /// <summary>Lets a mixed-integer solve end within a relative gap. Call it after the last binary is added.</summary>
    public void AllowGap(double gap)
    {
        if (hasBinaries)
            solver.Parameters.SetDoubleParam(DoubleParam.RELATIVE_MIP_GAP, gap);
    }

    /// <summary>Changes the right-hand side of a row that <see cref="AtMost"/> made.</summary>
    public void SetLimit(int row, double limit) => rows[row].SetUb(limit);

    /// <summary>
    /// Has each solve carry on from the last basis, by the dual simplex with presolve off. That suits a program of
    /// which only right-hand sides change. A solution is then not copied, so it must be read before the next change.
    /// </summary>
    public void KeepBasis()
    {
        keepsBasis = true;
        SetParameter(IntegerParam.PRESOLVE, (int)PresolveValues.PRESOLVE_OFF);
        SetParameter(IntegerParam.LP_ALGORITHM, (int)LpAlgorithmValues.DUAL);
    }

    /// <exception cref="SolverException">The solver gave up.</exception>
    public LpStatus Solve(CancellationToken cancellation)
    {
        (HasSolution, Bound) = (false, double.PositiveInfinity);
        if (cancellation.IsCancellationRequested)
            return LpStatus.Stopped;
        var status = solver.Solve(rows.Count, hasBinaries, cancellation);
        if (keepsBasis && status != Solver.ResultStatus.OPTIMAL && !cancellation.IsCancellationRequested)
            status = SolveCold(cancellation);
        bool stopped = cancellation.IsCancellationRequested;
        HasSolution = status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
        if (HasSolution)
        {
            solution = keepsBasis ? [] : [.. variables.Select(variable => variable.SolutionValue())];
            if (hasBinaries || !stopped)
                Bound = hasBinaries ? Math.Max(objective.Value(), objective.BestBound()) : objective.Value();
        }

        return status switch
        {
            _ when stopped => LpStatus.Stopped,
            Solver.ResultStatus.OPTIMAL => LpStatus.Optimal,
            Solver.ResultStatus.INFEASIBLE => LpStatus.Infeasible,
            _ => throw new SolverException($"OR-Tools ended with the status {status}"),
        };
    }

    public void Dispose() => solver.Dispose();

    private int Add(Variable variable, double reward)
    {
        variables.Add(variable);
        Reward(variables.Count - 1, reward);
        return variables.Count - 1;
    }

    private int AddRow(double low, double high, IEnumerable<(int Variable, double Factor)> terms)
    {
        StopsBuilding.ThrowIfCancellationRequested();
        rows.Add(solver.Native.MakeConstraint(low, high));
        foreach (var (variable, factor) in terms)
            Set(rows.Count - 1, variable, factor);
        return rows.Count - 1;
    }

    private void SetParameter(IntegerParam parameter, int value) => solver.Parameters.SetIntegerParam(parameter, value);

    /// <summary>A warm start can fail where a cold one does not.</summary>
    private Solver.ResultStatus SolveCold(CancellationToken cancellation)
    {
        SetParameter(IntegerParam.PRESOLVE, (int)PresolveValues.PRESOLVE_ON);
        SetParameter(IntegerParam.INCREMENTALITY, (int)IncrementalityValues.INCREMENTALITY_OFF);
        var status = solver.Solve(rows.Count, hasBinaries, cancellation);
        if (!IsAbandoned)
        {
            SetParameter(IntegerParam.INCREMENTALITY, (int)IncrementalityValues.INCREMENTALITY_ON);
            KeepBasis();
        }

        return status;
    }
}
