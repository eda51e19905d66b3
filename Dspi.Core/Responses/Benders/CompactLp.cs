using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Benders;

/// <summary>The continuous problem for many commodities as one linear program in OR-Tools.</summary>
internal sealed class CompactLp : IDisposable
{
    private readonly LinearProgram program;
    private readonly Func<Move[]> read;
    private readonly ICompactModel model;

    /// <param name="network">The network.</param>
    /// <param name="subproblems">The commodities.</param>
    /// <param name="buyers">Who may buy.</param>
    /// <param name="backend">OR-Tools' name for the solver.</param>
    /// <param name="isKept">Whether it will be solved again, from its last basis.</param>
    /// <param name="cancellation">Ends the building by an exception.</param>
    public CompactLp(
        Network network, Subproblems subproblems, IReadOnlyList<BudgetConstraint> buyers, string backend, bool isKept,
        CancellationToken cancellation)
    {
        program = new LinearProgram(backend) { StopsBuilding = cancellation };
        if (isKept)
            program.KeepBasis();
        (var purchases, read) = CompactMip.PurchasesIn(program, network, buyers, isDiscrete: false);
        model = subproblems.AddTo(program, purchases);
    }

    /// <summary>The solver's own figure for the optimum.</summary>
    public double Value => program.Bound * model.Unit;

    public bool IsAbandoned => program.IsAbandoned;

    public void Reload() => model.Reload();

    /// <summary>False if the solve is cancelled.</summary>
    public bool Solve(CancellationToken cancellation) => program.Solve(cancellation) switch
    {
        LpStatus.Optimal => true,
        LpStatus.Stopped => false,
        _ => throw new SolverException("OR-Tools found no purchases, though buying nothing is allowed"),
    };

    public Move[] Moves() => read();

    public ImmutableArray<WeightedReply> Evidence() => model.Evidence();

    public void Dispose() => program.Dispose();
}
