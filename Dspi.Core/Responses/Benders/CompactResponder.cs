using Dspi.Core.Certificates;
using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Benders;

/// <summary>The continuous best response to many commodities in OR-Tools. Its program and basis are kept.</summary>
internal sealed class CompactResponder(BendersView view, string backend) : IResponder
{
    private CompactLp? program;
    private Move response = Move.Empty;
    private bool isStale;

    public ReadOnlySpan<ArcAmount> Purchases => response.Purchases.AsSpan();

    /// <summary>CLP is the faster, but without a budget it can take 0 for the optimum.</summary>
    public static string BackendFor(BendersView view) => view.Agent.Budget > 0 ? LinearProgram.Clp : LinearProgram.Glop;

    public void Update(ReadOnlySpan<ArcAmount> changedLoads) => isStale = true;

    public double Respond(CancellationToken cancellation)
    {
        if (isStale)
            program?.Reload();
        isStale = false;

        var solving = program ??= new(
            view.Network, view.Decompose(_ => true), [view.Budget], backend, isKept: true, cancellation);
        solving.Solve(cancellation);
        if (solving.IsAbandoned)
        {
            solving.Dispose();
            program = null;
        }

        cancellation.ThrowIfCancellationRequested();

        // The solver's own figure may pass what its move reaches, which would look like a gain for ever.
        response = solving.Moves()[0];
        return view.ValueOf(Purchases);
    }

    public Witness Witness(CancellationToken cancellation) => new ReplyWitness(response, program?.Evidence() ?? []);

    public void Dispose() => program?.Dispose();
}
