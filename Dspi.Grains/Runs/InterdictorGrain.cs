using Dspi.Core;
using Dspi.Core.Certificates;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Responses;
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

    /// <summary>
    /// How long after the coordinator's limit a turn ends by itself, so that the limit explains the stop.
    /// </summary>
    private static readonly TimeSpan Lag = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource abandoned = new();
    private Interdictor? interdictor;
    private string? privateName;
    private bool isBrief;
    private IGrainTimer? watch;

    private Interdictor Initialized =>
        interdictor ?? throw new SurroundingsException("an interdictor has lost its agent's data; try again");

    public Task InitializeAsync(InterdictorSetup setup)
    {
        interdictor?.Dispose();
        interdictor = null;
        if (!setup.Coordinator.Equals(silos.SiloAddress))
        {
            var schedule = new GrainTimerCreationOptions(LookForCoordinator, LookForCoordinator) { Interleave = true };
            watch ??= this.RegisterGrainTimer(LeaveIfAbandonedAsync, setup.Coordinator, schedule);
        }

        var network = HostGrain.Resolve(setup.Network, networks);
        privateName = setup.Agent.IsPrivate ? setup.Agent.Name : null;
        var agent = privateName is null ? setup.Agent : OwnAgent(privateName, network, setup.Rules);
        isBrief = AdversarySolvers.For(network, setup.Rules, agent).IsBrief(network, setup.Engine);
        interdictor = new Interdictor(
            network, setup.Rules, agent, setup.Player, setup.Engine, privateName is not null);
        return Task.CompletedTask;
    }

    public ValueTask<Reply> RespondAtOnceAsync(Turn turn) =>
        isBrief && privateName is null
            ? Initialized.RespondAsync(turn, CancellationToken.None)
            : RespondAsync(turn, CancellationToken.None);

    public ValueTask<Reply> RespondAsync(Turn turn, CancellationToken cancellation) =>
        SolveAsync(turn, token => Initialized.RespondAsync(turn, token), cancellation);

    public ValueTask<Witness> WitnessAsync(Turn turn, CancellationToken cancellation) =>
        SolveAsync(turn, token => Initialized.WitnessAsync(turn, token), cancellation);

    public ValueTask<bool> AttestAsync(Turn turn, Profile profile, CancellationToken cancellation) =>
        SolveAsync(turn, token => Initialized.AttestAsync(turn, profile, token), cancellation);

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
        Turn turn, Func<CancellationToken, ValueTask<T>> solve, CancellationToken cancellation)
    {
        try
        {
            if (isBrief)
                return await solve(cancellation);
            using var either = new Deadline(turn.TimeLeft + Lag, cancellation, abandoned.Token);
            return await SolverThreads.RunAsync(() => solve(either.Token).AsTask());
        }
        catch (Exception failure) when (privateName is not null && failure is not OperationCanceledException)
        {
            // A message from a solver may quote the agent's numbers, so not even the log gets it.
            LogRefusal(privateName, failure.GetType().Name);
            throw new SolverException($"{Agent.PlaceOf(privateName)} could not answer in its own silo");
        }
    }

    private Agent OwnAgent(string name, Network network, GameRules rules)
    {
        if (!resources.PrivateAgents.TryGetValue(name, out var bind))
            throw InterdictorPool.Absent([name]);
        try
        {
            return bind(network, rules.Adversary);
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
