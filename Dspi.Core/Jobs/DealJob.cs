using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Runs;

namespace Dspi.Core.Jobs;

/// <summary>Finds the best plan that leaves nobody with less than under a profile.</summary>
internal sealed record DealJob(Profile Yardstick, SolveOptions Options) : Job<Result>
{
    public override RunOptions Settings() => Options;

    public override Task<Result> RunAsync(GameSession session, RunControl control) =>
        Task.FromResult(new DealPlanner(session.Game, Yardstick, Options, control).Plan());
}
