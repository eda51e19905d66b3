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

    /// <summary>It starts afresh after so many fruitless shakes, and one more for each so many purchases.</summary>
    private const int LeastShakes = 2, PurchasesForShake = 40;

    /// <summary>The shares and rounds before the first step. It goes best from where the orbits are narrow.</summary>
    private static readonly (double Share, int Rounds)[] Calming = [(0.25, 20), (0.125, 40), (0.0625, 80)];

    private GapDescent? descent;
    private (Profile Profile, double Regrets) kept = (run.Session.Profile, double.PositiveInfinity);

    /// <summary>Goes on from the profile in the session, until so many shakes in a row bring no progress.</summary>
    public async Task<StageOutcome> SolveAsync(int patience)
    {
        var (outcome, goal, fruitless) = (await CalmAsync(run.Order), double.PositiveInfinity, 0);
        for (int left = patience; left > 0 && outcome == StageOutcome.Stalled; left--)
        {
            double before = kept.Regrets;
            if (await DescendAsync() is { } end)
                return end;
            if (kept.Regrets < goal)
                (goal, left) = (Resting * kept.Regrets, patience);

            // The larger the profile, the more places a shake has to mend, and the more a fresh start loses.
            fruitless = kept.Regrets < Resting * before ? 0 : fruitless + 1;
            int purchases = kept.Profile.Moves.Sum(move => move.Purchases.Length);
            bool isStuck = fruitless > LeastShakes + (purchases / PurchasesForShake);
            outcome = await (isStuck ? RestartAsync() : ShakeAsync());
        }

        return outcome == StageOutcome.Stalled ? StageOutcome.OutOfWork : outcome;
    }

    private async Task<StageOutcome> CalmAsync(ImmutableArray<int> order)
    {
        foreach (var (share, rounds) in Calming)
        {
            var outcome = await PlayAsync(share, rounds, order);
            if (outcome != StageOutcome.Stalled)
                return outcome;
        }

        return StageOutcome.Stalled;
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
        return PlayAsync(0.05 * strength * strength, 20 + run.Random.Next(50), run.RandomOrder());
    }

    private Task<StageOutcome> RestartAsync()
    {
        kept = (Profile.Zero(run.Game), double.PositiveInfinity);
        run.Session.Play(kept.Profile);
        return CalmAsync(run.RandomOrder());
    }

    private Task<StageOutcome> PlayAsync(double share, int rounds, ImmutableArray<int> order) =>
        run.PlayAsync(Stages.Damped(run, share) with { Method = Stage.Descent, Order = order, MostRounds = rounds });
}
