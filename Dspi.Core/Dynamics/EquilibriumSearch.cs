using Dspi.Core.Runs;

namespace Dspi.Core.Dynamics;

/// <summary>Runs the method that the options name. Limits and solver failures end in a result, not an exception.</summary>
internal static class EquilibriumSearch
{
    /// <summary>The paper's limit on plain rounds.</summary>
    private const int PlainRounds = 1000;

    public static async Task<Result> RunAsync(Table table, SolveOptions options, RunControl control)
    {
        var run = new Run(table, options, control, PlainRounds);
        try
        {
            return await run.FinishAsync(await run.PlayAsync(new Stage(Stage.GaussSeidel, Step.Best, run.Order)));
        }
        catch (OperationCanceledException stop) when (control.IsStop(stop))
        {
            return await run.StopAsync(control.Limit);
        }
        catch (SolverException failure)
        {
            return await run.FailAsync(failure.Message);
        }
    }
}
