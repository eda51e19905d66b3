using Dspi.Core.Certificates;
using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;

namespace Dspi.Core.Responses.Benders;

/// <summary>
/// The native continuous best response to many commodities. Its <see cref="MasterProgram"/> stays warm between turns.
/// If rounding spoils it, it starts afresh, and if that fails too, OR-Tools answers this turn.
/// </summary>
internal sealed class MasterResponder(BendersView view, Subproblems subproblems) : IResponder
{
    private MasterProgram? master;
    private CompactResponder? fallback;
    private Move response = Move.Empty;

    public ReadOnlySpan<ArcAmount> Purchases => response.Purchases.AsSpan();

    public void Update(ReadOnlySpan<ArcAmount> changedLoads) => fallback?.Update(changedLoads);

    public double Respond(CancellationToken cancellation)
    {
        for (int attempts = master is null ? 1 : 2; attempts > 0; attempts--)
        {
            try
            {
                return Solve(cancellation);
            }
            catch (SolverException)
            {
                master = null;
            }
        }

        fallback ??= new CompactResponder(view, CompactResponder.BackendFor(view));
        double best = fallback.Respond(cancellation);
        response = Move.Of(fallback.Purchases);
        return best;
    }

    public Witness Witness(CancellationToken cancellation) =>
        master is null && fallback is not null
            ? fallback.Witness(cancellation)
            : new ReplyWitness(response, master?.Evidence() ?? []);

    public void Dispose() => fallback?.Dispose();

    private double Solve(CancellationToken cancellation)
    {
        master ??= MasterProgram.Continuous(subproblems, [view.Budget], cancellation);
        foreach (var cut in master.Basis.Keys)
            subproblems.Reprice(cut);
        foreach (var cut in master.Basis.Others)
            subproblems.Reprice(cut);

        double best = master.Solve(cancellation);
        response = master.MoveOf(0);
        return best;
    }
}
