using System.Runtime.CompilerServices;
using Dspi.Core;
using Dspi.Core.Certificates;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Grains.Hosting;
using Dspi.Grains.Interfaces;

namespace Dspi.Grains.Runs;

/// <summary>An interdictor grain in a coordinator's session.</summary>
/// <param name="grain">The grain, already initialized.</param>
/// <param name="isBrief">Whether it is on this silo, and answers too soon for a turn to be worth cancelling.</param>
internal sealed class InterdictorProxy(IInterdictorGrain grain, bool isBrief) : IInterdictor
{
    /// <summary>
    /// A chain of local calls never leaves its thread's own queue, which the thread pool serves first. After this
    /// many turns it goes to the back of the common queue, so that probes, timers and other studies get their turn.
    /// </summary>
    private const int TurnsInARow = 32;

    private int turns;

    public ValueTask<Reply> RespondAsync(Turn turn, CancellationToken cancellation)
    {
        Telemetry.Responses.Add(1);
        if (!isBrief)
            return grain.RespondAsync(Timed(turn, cancellation), cancellation);
        return ++turns % TurnsInARow == 0 ? GiveWayAndRespondAsync(turn) : grain.RespondAtOnceAsync(turn);
    }

    public ValueTask<Witness> WitnessAsync(Turn turn, CancellationToken cancellation) =>
        isBrief
            ? grain.WitnessAsync(turn, CancellationToken.None)
            : grain.WitnessAsync(Timed(turn, cancellation), cancellation);

    public ValueTask<bool> AttestAsync(Turn turn, Profile profile, CancellationToken cancellation) =>
        grain.AttestAsync(Timed(turn, cancellation), profile, cancellation);

    private static Turn Timed(Turn turn, CancellationToken cancellation) =>
        turn with { TimeLeft = Deadline.TimeLeft(cancellation) };

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Reply> GiveWayAndRespondAsync(Turn turn)
    {
        await Task.Yield();
        return await grain.RespondAtOnceAsync(turn);
    }
}
