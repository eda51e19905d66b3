using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Runs;

namespace Dspi.Core.Jobs;

/// <summary>The extremes of some sampled equilibria, and by site in how many of them somebody buys it.</summary>
internal sealed record Sample(
    EfficiencyStatus Status, string? Reason, Result? Worst, Result? Best, int Certified, Dictionary<int, int> Bought);

/// <summary>Samples a game's equilibria, with no planner.</summary>
internal sealed record SampleJob(EfficiencyOptions Options) : Job<Sample>
{
    public override RunOptions Settings() => Options.Solve;

    public override void Check(Game game) => Options.Check(game);

    public override async Task<Sample> RunAsync(GameSession session, RunControl control)
    {
        var bought = new Dictionary<int, int>();
        var runs = await MultiStart.DrawAsync(session, Options, control, Count);
        var (status, reason) = EfficiencyJob.Judge(runs, runs.Worst ?? runs.LastMiss, [], control);
        return new Sample(status, reason, runs.Worst, runs.Best, runs.Certified, bought);

        void Count(Result equilibrium)
        {
            foreach (var purchase in session.Game.Union(equilibrium.ToProfile().Moves).Purchases)
                bought[purchase.Arc] = bought.GetValueOrDefault(purchase.Arc) + 1;
        }
    }
}
