using Dspi.Core.Certificates;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;

namespace Dspi.Core.Runs;

/// <summary>Has the checker judge a given profile. If it cannot finish, the verdict holds only the values.</summary>
internal sealed record VerifyJob(Profile Profile, RunOptions Options) : Job<Certificate>
{
    public override RunOptions Settings() => Options;

    public override void Check(Game game)
    {
        base.Check(game);
        Profile.CheckShape(game);
    }

    public override Task<Certificate> RunAsync(Table table, RunControl control) =>
        table.CertifyOrMeasureAsync(Profile, Options.Tolerance, control.Token);
}
