using Dspi.Core.Dynamics;
using Dspi.Core.Selection;

namespace Dspi.Core.Runs;

/// <summary>Finds an equilibrium.</summary>
internal sealed record SolveJob(SolveOptions Options) : Job<Result>
{
    public override RunOptions Settings() => Options;

    public override async Task<Result> RunAsync(Table table, RunControl control)
    {
        if (Options.Mixed)
            return await MixedSearch.RunAsync(table, Options, control);
        var first = table.Game.IsDiscrete
            ? await DiscreteEscalation.RunAsync(table, Options, control)
            : await EquilibriumSearch.RunAsync(table, Options, control);
        return Options.Select is { } extreme
            ? await new ExactSearch(table, Options, control).FindAsync(extreme, first, control.Token)
            : first;
    }
}
