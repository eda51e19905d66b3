using Dspi.Core.Dynamics;
using Dspi.Core.Runs;
using Dspi.Core.Selection;

namespace Dspi.Core.Jobs;

/// <summary>Finds an equilibrium.</summary>
internal sealed record SolveJob(SolveOptions Options) : Job<Result>
{
    public override RunOptions Settings() => Options;

    public override async Task<Result> RunAsync(GameSession session, RunControl control)
    {
        if (Options.Mixed)
            return await MixedSearch.RunAsync(session, Options, control);
        var first = session.Game.Rules.IsConcave
            ? await ConcaveMethods.RunAsync(session, Options, control)
            : await PlainEscalation.RunAsync(session, Options, control);

        // The exact search finds an equilibrium or proves that there is none, but it needs every agent's data.
        if (first.Status == Status.Cycle && session.Game.IsDiscrete && Options.Method == Method.Auto
            && !Options.IsDecentralizedIn(session.Game) && !session.Game.HasTypes)
        {
            first = await new ExactSearch(session, Options, control).FindAsync(null, first, control.Token);
        }

        return Options.Select is { } extreme
            ? await new ExactSearch(session, Options, control).FindAsync(extreme, first, control.Token)
            : first;
    }
}
