using Dspi.Core.Dynamics;
using Dspi.Core.Runs;

namespace Dspi.Core.Planning;

/// <summary>Finds a planner's optimum.</summary>
internal sealed record PlanJob(PlanOptions Options) : Job<Result>
{
    public override RunOptions Settings() => Options;

    public override Task<Result> RunAsync(Table table, RunControl control) =>
        Task.FromResult(new Planner(table, Options, control).Plan(Options.Budgets, null, control.Token));
}
