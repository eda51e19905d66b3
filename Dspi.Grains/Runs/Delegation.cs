using Dspi.Core.Runs;
using Dspi.Grains.Hosting;
using Dspi.Grains.Interfaces;

namespace Dspi.Grains.Runs;

/// <summary>The caller's side of an assignment.</summary>
internal static class Delegation
{
    /// <summary>
    /// The polls in a row that may go unanswered. The cluster declares a dead silo so well before that.
    /// </summary>
    private const int MostSilentPolls = 6;

    /// <summary>
    /// Submits an assignment and polls it to its end. An interruption is passed on, and its outcome awaited.
    /// </summary>
    public static async Task<object> CarryOutAsync(
        this ICoordinatorGrain coordinator, Assignment assignment, Action<RunProgress>? progress,
        CancellationToken interruption)
    {
        var ticket = Guid.NewGuid();
        using var passesOn = interruption.Register(() => coordinator.InterruptAsync().Ignore());
        var call = coordinator.StartAsync(ticket, assignment);
        for (int silent = 0; ; call = coordinator.PollAsync(ticket))
        {
            try
            {
                var report = await call;
                if (report.Outcome is { } outcome)
                    return outcome;
                if (report.Progress is { } state)
                    progress?.Invoke(state);
                silent = 0;
            }
            catch (TimeoutException) when (silent < MostSilentPolls)
            {
                silent++;
            }
            catch (Exception failure) when (Transport.IsLoss(failure))
            {
                throw Transport.Lost(failure);
            }
        }
    }
}
