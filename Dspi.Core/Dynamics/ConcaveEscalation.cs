using Dspi.Core.Complementarity;

namespace Dspi.Core.Dynamics;

/// <summary>
/// The method <c>auto</c> for a concave game: plain rounds while they make headway, then damped ones, which bring
/// the profile near an equilibrium, then pivots from there, and where those are too many a descent. Each step depends
/// on counts alone, never on a clock.
/// </summary>
internal static class ConcaveEscalation
{
    /// <summary>The plain rounds within which the distance from rest must halve.</summary>
    private const int Patience = 10;
    private const double FirstShare = 0.3;
    private const double SmallestDrawnShare = 0.1;
    private const long FirstPivots = 30_000;
    private const int FirstShakes = 40;

    /// <summary>The cells of their inverse that the first pivots may update.</summary>
    private const double FirstCells = 5e9;

    /// <summary>Each of these asks every adversary for its reply.</summary>
    private const long FirstPivotsOnCuts = 300;

    private const int Attempts = 6;

    public static async Task<StageOutcome> PlayAsync(Run run)
    {
        var outcome = await run.PlayAsync(Stages.Plain(run) with { Patience = Patience });
        return run.IsDecentralized || !LemkePath.Covers(run.Game)
            ? await KeepDampingAsync(run, outcome)
            : await DampAndPivotAsync(run, outcome);
    }

    private static bool IsOver(StageOutcome outcome) => outcome is StageOutcome.Certified or StageOutcome.OutOfRounds;

    /// <summary>A path that proves long is given up for gentler rounds, a better start and twice the pivots.</summary>
    private static async Task<StageOutcome> DampAndPivotAsync(Run run, StageOutcome outcome)
    {
        var (lemke, descent) = (new LemkeStage(run), new DescentStage(run));
        for (int attempt = 0; attempt < Attempts && !IsOver(outcome); attempt++)
        {
            var damped = Stages.Damped(run, FirstShare / (1 << attempt)) with { Patience = Patience << attempt };
            outcome = await run.PlayAsync(damped);
            if (!IsOver(outcome))
                outcome = await lemke.SolveAsync(run.Session.Profile, PivotsFor(run, attempt));
            if (!IsOver(outcome) && GapDescent.Covers(run.Game))
                outcome = await descent.SolveAsync(FirstShakes << attempt);
        }

        return outcome;
    }

    /// <summary>Where a descent can follow, dear pivots start with fewer, and then catch up.</summary>
    private static long PivotsFor(Run run, int attempt)
    {
        double rows = 1 + run.Session.Profile.Moves.Sum(move => move.Purchases.Length);
        long first = !GapDescent.Covers(run.Game) ? FirstPivots
            : run.Game.HasLonePaths ? 1 + (long)(FirstCells / (rows * rows))
            : FirstPivotsOnCuts;
        return Math.Min(FirstPivots << attempt, first << (2 * attempt));
    }

    /// <summary>No one share suits all games, and a change of share breaks the rhythm of an orbit.</summary>
    private static async Task<StageOutcome> KeepDampingAsync(Run run, StageOutcome outcome)
    {
        while (!IsOver(outcome) && outcome != StageOutcome.Stuck)
        {
            double share = run.Random.Uniform(SmallestDrawnShare, 1);
            outcome = await run.PlayAsync(Stages.Damped(run, share) with { Patience = (int)(Patience / share) });
        }

        return outcome;
    }
}
