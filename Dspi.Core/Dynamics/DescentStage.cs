using Dspi.Core.Complementarity;
using Dspi.Core.Games;

namespace Dspi.Core.Dynamics;

/// <summary>
/// The stage of a run that follows a <see cref="GapDescent"/>. Whenever that rests short of an equilibrium, some damped
/// rounds of random length and share shake a good profile, and it descends again.
/// </summary>
internal sealed class DescentStage(Run run)
{
    /// <summary>A step that leaves more than this part of the sum of the regrets has come to rest.</summary>
    private const double Resting = 0.8;

    /// <summary>A profile whose sum is at most this many times the kept one's takes its place.</summary>
    private const double Leniency = 1.5;

    /// <summary>A program is solved to this part of the kept sum, which is taken to be at most the second.</summary>
    private const double Closeness = 0.003, LargestSum = 1e-4;

    /// <summary>The shares and rounds before the first step. It goes best from where the orbits are narrow.</summary>
    private static readonly (double Share, int Rounds)[] Calming = [(0.25, 20), (0.125, 40), (0.0625, 80)];

    private GapDescent? descent;
    private (Profile Profile, double Regrets) kept = (run.Session.Profile, double.PositiveInfinity);

    /// <summary>Goes on from the profile in the session, until so many shakes in a row bring no progress.</summary>
    public async Task<StageOutcome> SolveAsync(int patience)
    {
        foreach (var (share, rounds) in Calming)
        {
            if (await run.PlayAsync(Stages.Damped(run, share) with { MostRounds = rounds }) is var outcome
                and not StageOutcome.Stalled)
            {
                return outcome;
            }
        }

        run.Begin(Stage.Descent);
        double goal = double.PositiveInfinity;
        for (int left = patience; left > 0; left--)
        {
            if ((await DescendAsync() ?? await ShakeAsync()) is var outcome and not StageOutcome.Stalled)
                return outcome;
            if (kept.Regrets < goal)
                (goal, left) = (Resting * kept.Regrets, patience);
        }

        return StageOutcome.OutOfWork;
    }

    /// <summary>Takes steps until they rest, and then returns null.</summary>
    private async Task<StageOutcome?> DescendAsync()
    {
        descent ??= GapDescent.For(run.Session.PlainGame);
        for (double last = double.PositiveInfinity; ;)
        {
            double gap = Math.Max(run.Accuracy.Tolerance / 30, Closeness * Math.Min(LargestSum, kept.Regrets));
            if (Step(descent, gap) is not { } profile)
                return StageOutcome.OutOfWork;
            var certificate = await run.CertifyAsync(profile);
            if (certificate.IsEquilibrium)
                return StageOutcome.Certified;

            double regrets = certificate.Agents.Sum(
                agent => Precision.Regret(agent.Value.GetValueOrDefault(), agent.BestResponse.GetValueOrDefault()));
            kept = regrets < Leniency * kept.Regrets ? (profile, regrets) : kept;
            if (!(regrets < Resting * last))
                return null;
            last = regrets;
        }
    }

    /// <summary>If a program fails, the pivots get another turn.</summary>
    private Profile? Step(GapDescent along, double gap)
    {
        try
        {
            return along.Step(run.Session.Profile, gap, run.Control.Token);
        }
        catch (SolverException)
        {
            return null;
        }
    }

    private Task<StageOutcome> ShakeAsync()
    {
        run.Session.Play(kept.Profile);
        double strength = run.Random.Uniform(1, 3);
        return run.PlayAsync(Stages.Damped(run, 0.05 * strength * strength) with
        {
            Method = Stage.Descent,
            Order = run.RandomOrder(),
            MostRounds = 20 + run.Random.Next(50),
        });
    }
}
