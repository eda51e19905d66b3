using Dspi.Core.Dynamics;

namespace Dspi.Core.Runs;

/// <summary>Finds an equilibrium.</summary>
internal sealed record SolveJob(SolveOptions Options) : Job<Result>
{
    public override RunOptions Settings() => Options;

    public override Task<Result> RunAsync(Table table, RunControl control) =>
        EquilibriumSearch.RunAsync(table, Options, control);
}
