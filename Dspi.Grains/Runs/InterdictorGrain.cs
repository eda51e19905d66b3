using Dspi.Core;
using Dspi.Core.Certificates;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Grains.Hosting;
using Dspi.Grains.Interfaces;
using Microsoft.Extensions.Logging;

namespace Dspi.Grains.Runs;

/// <summary>
/// An <see cref="Interdictor"/> as a grain. It stays until it is told to leave, however long it is idle.
/// </summary>
[Pinned, KeepAlive, GrainType("dspi.interdictor")]
internal sealed partial class InterdictorGrain(
    SiloResources resources, ContentCache<Network> networks, ISiloStatusOracle silos, ILogger<InterdictorGrain> logger)
    : Grain, IInterdictorGrain, IDisposable
{
    private static readonly TimeSpan LookForCoordinator = TimeSpan.FromMinutes(1);

    private readonly CancellationTokenSource abandoned = new();
    private Interdictor? interdictor;
    private string? privateName;
    private bool isBrief;
    private IGrainTimer? watch;

    private Interdictor Seated =>
        interdictor ?? throw new SurroundingsException("an interdictor has lost its seat; try again");

    public Task SitAsync(Seating seating)
    {
        interdictor?.Dispose();
        interdictor = null;
        if (!seating.Coordinator.Equals(silos.SiloAddress))
        {
            var schedule = new GrainTimerCreationOptions(LookForCoordinator, LookForCoordinator) { Interleave = true };
            watch ??= this.RegisterGrainTimer(LeaveIfAbandonedAsync, seating.Coordinator, schedule);
        }

        var network = HostGrain.Resolve(seating.Network, networks);
        privateName = seating.Agent.IsPrivate ? seating.Agent.Name : null;
        var agent = privateName is null ? seating.Agent : OwnAgent(privateName, network);
        isBrief = SolverThreads.IsBriefResponse(network, seating.Interdiction, seating.Engine);
        interdictor = new Interdictor(
            network, seating.Interdiction, agent, seating.Seat, seating.Engine, privateName is not null);
        return Task.CompletedTask;
    }

    public ValueTask<Reply> RespondAtOnceAsync(Turn turn) =>
        isBrief && privateName is null
            ? Seated.RespondAsync(turn, CancellationToken.None)
            : RespondAsync(turn, CancellationToken.None);

    public ValueTask<Reply> RespondAsync(Turn turn, CancellationToken cancellation) =>
        SolveAsync(token => Seated.RespondAsync(turn, token), cancellation);

    public ValueTask<Witness> WitnessAsync(Turn turn, CancellationToken cancellation) =>
        SolveAsync(token => Seated.WitnessAsync(turn, token), cancellation);

    public ValueTask<bool> AttestAsync(Turn turn, Profile profile, CancellationToken cancellation) =>
        SolveAsync(token => Seated.AttestAsync(turn, profile, token), cancellation);

    public Task LeaveAsync()
    {
        interdictor?.Dispose();
        interdictor = null;
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public void Dispose() => abandoned.Dispose();

    /// <summary>Stops any solve, and leaves once that has ended.</summary>
    private Task LeaveIfAbandonedAsync(SiloAddress coordinator)
    {
        if (!silos.IsDeadSilo(coordinator))
            return Task.CompletedTask;
        abandoned.Cancel();
        return this.AsReference<IInterdictorGrain>().LeaveAsync();
    }

    private async ValueTask<T> SolveAsync<T>(
        Func<CancellationToken, ValueTask<T>> solve, CancellationToken cancellation)
    {
        try
        {
            if (isBrief)
                return await solve(cancellation);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, abandoned.Token);
            return await SolverThreads.RunAsync(() => solve(either.Token).AsTask());
        }
        catch (Exception failure) when (privateName is not null && failure is not OperationCanceledException)
        {
            // A message from a solver may quote the agent's numbers, so not even the log gets it.
            LogRefusal(privateName, failure.GetType().Name);
            throw new SolverException($"{Agent.PlaceOf(privateName)} could not answer in its own silo");
        }
    }

    private Agent OwnAgent(string name, Network network)
    {
        if (!resources.PrivateAgents.TryGetValue(name, out var bind))
            throw Seats.Absent([name]);
        try
        {
            return bind(network);
        }
        catch (InputException fault)
        {
            // The cause may name the agent's source or target.
            LogRefusal(name, fault.Cause);
            throw new InputException(
                Agent.PlaceOf(name), "its own file does not fit this network; its silo's log says why");
        }
    }

    [LoggerMessage(LogLevel.Warning, "The private agent {Name} could not play: {Cause}")]
    private partial void LogRefusal(string name, string cause);
}
