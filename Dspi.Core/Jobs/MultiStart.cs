using Dspi.Core.Dynamics;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;

namespace Dspi.Core.Jobs;

/// <summary>
/// What runs from many orders and starting profiles came to. They share one session, so its agents stay warm.
/// </summary>
internal sealed class MultiStart
{
    private long rounds;

    public Result? Worst { get; private set; }

    public Result? Best { get; private set; }

    /// <summary>The last run that did not end in an equilibrium.</summary>
    public Result? LastMiss { get; private set; }

    public int Starts { get; private set; }

    public int Certified { get; private set; }

    public int Escalated { get; private set; }

    public double MeanRounds => (double)rounds / Math.Max(1, Starts);

    /// <summary>Whether the time limit or an interruption kept a run from its end.</summary>
    public bool IsCutShort { get; private set; }

    public static async Task<MultiStart> DrawAsync(
        GameSession session, EfficiencyOptions options, RunControl control, Action<Result>? certified = null)
    {
        var sample = new MultiStart();
        for (int start = 0; start < options.Starts && sample.LastMiss?.Status != Status.NoEquilibrium; start++)
        {
            if (sample.IsCutShort |= control.Token.IsCancellationRequested)
                break;
            bool isRandom = options.StartFrom == StartingProfiles.Both
                ? start % 2 == 1
                : options.StartFrom == StartingProfiles.Random;
            var random = new SeededRandom(SeededRandom.Derive(options.Solve.Seed, start, 1));
            var run = options.Solve with
            {
                Seed = SeededRandom.Derive(options.Solve.Seed, start, 0),
                Order = null,
                RandomOrder = true,
                Start = isRandom ? RandomProfiles.Draw(session.Game, random) : null,
                Trace = false,
            };
            var result = await new SolveJob(run).RunAsync(session, control);
            sample.Add(result);
            if (result.Status == Status.Equilibrium)
                certified?.Invoke(result);
        }

        return sample;
    }

    private void Add(Result run)
    {
        Starts++;
        rounds += run.Rounds;
        Escalated += run.Stages.Count > 1 ? 1 : 0;
        IsCutShort |= run.Limit is LimitKind.Time or LimitKind.Interrupted;
        if (run.Status != Status.Equilibrium)
        {
            LastMiss = run;
            return;
        }

        Certified++;
        Worst = Worst is null || run.Welfare < Worst.Welfare ? run : Worst;
        Best = Best is null || run.Welfare > Best.Welfare ? run : Best;
    }
}
