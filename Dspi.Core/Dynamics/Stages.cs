using Dspi.Core.Runs;

namespace Dspi.Core.Dynamics;

/// <summary>The kinds of rounds, on the schedule that a run asks for.</summary>
internal static class Stages
{
    public static Stage Plain(Run run) => OnSchedule(run, new Stage(Stage.GaussSeidel, Step.Best, run.Order));

    public static Stage Damped(Run run, double share) =>
        OnSchedule(run, new Stage(Stage.Damped, new Step(share), run.Order));

    public static Stage Regularized(Run run) =>
        OnSchedule(run, new Stage(Stage.Regularized, new Step(1, run.Options.Tau, run.Options.Penalty), run.Order));

    /// <summary>Agents who move at once all mend the same gap, so each goes only part of the way.</summary>
    private static Stage OnSchedule(Run run, Stage stage)
    {
        if (run.Options.Schedule == Schedule.Sequential)
            return stage;
        return stage with
        {
            Method = stage.Step.Tau > 0 ? stage.Method : Stage.Simultaneous,
            Step = stage.Step with { Share = stage.Step.Share / 2 },
            IsSimultaneous = true,
        };
    }
}
