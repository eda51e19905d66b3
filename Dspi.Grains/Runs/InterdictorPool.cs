using System.Diagnostics;
using Dspi.Core;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Responses;
using Dspi.Core.Runs;
using Dspi.Grains.Hosting;
using Dspi.Grains.Interfaces;

namespace Dspi.Grains.Runs;

/// <summary>
/// The interdictor grains of one coordinator, and the running of a job with them. They sit beside the coordinator,
/// unless they are private or asked to spread, and the next instance initializes the same activations.
/// </summary>
internal sealed class InterdictorPool(IGrainFactory grains, ISiloStatusOracle silos, bool spread) : IJobRunner
{
    private readonly Dictionary<(int Player, SiloAddress Silo), IInterdictorGrain> activations = [];

    public static SurroundingsException Absent(IEnumerable<string> names) => new(
        $"no silo of the cluster holds the private {string.Join(", ", names.Select(Agent.PlaceOf))}; "
        + "its organisation must start dspi-silo with --agent");

    public async Task<TResult> RunAsync<TResult>(
        Game game, Job<TResult> job, Action<RunProgress>? progress, CancellationToken interruption)
        where TResult : class => (TResult)await RunAsync(game, (Job)job, progress, interruption);

    public async Task<object> RunAsync(
        Game game, Job job, Action<RunProgress>? progress, CancellationToken interruption)
    {
        // Even the shortest instances must give way now and then.
        await Task.Yield();
        try
        {
            long start = Stopwatch.GetTimestamp();
            using var session = new GameSession(game, await InitializeInterdictorsAsync(game, job.Settings().Engine));

            // Activating thousands of agents counts against the time limit. Waiting for a thread does not.
            var timeLeft = job.Settings().TimeLimit - Stopwatch.GetElapsedTime(start);
            object result =
                await (SolverThreads.IsBriefJob(game, job) ? PlayAsync() : SolverThreads.RunAsync(PlayAsync));
            Telemetry.CountInstance(result);
            return result;

            async Task<object> PlayAsync()
            {
                using var control = new RunControl(timeLeft, progress, interruption);
                return await job.RunUntypedAsync(session, control);
            }
        }
        catch (Exception failure)
            when (Transport.IsTransient(failure)
                || (failure is OperationCanceledException && !interruption.IsCancellationRequested))
        {
            throw Transport.Lost(failure);
        }
    }

    public ValueTask DisposeAsync()
    {
        foreach (var grain in activations.Values)
            grain.LeaveAsync().Ignore();
        activations.Clear();
        return ValueTask.CompletedTask;
    }

    private static SiloAddress HomeOf(Agent agent, GameRules rules, HostOffer[] offers)
    {
        if (Array.FindAll(offers, offer => offer.PrivateAgents.Contains(agent.Name)) is not [var only])
            throw new SurroundingsException($"more than one silo claims the private {Agent.PlaceOf(agent.Name)}");
        return only.Knows(rules)
            ? only.Silo
            : throw new SurroundingsException(
                $"the silo of the private {Agent.PlaceOf(agent.Name)} does not know this adversary; upgrade it");
    }

    private async Task<IInterdictor[]> InitializeInterdictorsAsync(Game game, Engine engine)
    {
        var (here, network) = (silos.SiloAddress, new NetworkHandle(game.Network));
        var homes = spread || game.HasPrivateAgents ? await PlaceAsync(game) : [.. game.Players.Select(_ => here)];
        foreach (var silo in homes.Distinct().Where(silo => !silo.Equals(here)))
            await network.SendToAsync(grains.HostOn(silo));

        bool isBrief = AdversarySolvers.For(game).IsBrief(game.Network, engine);
        var interdictors = new IInterdictor[homes.Length];
        foreach (var (player, agent) in game.Players.Index())
        {
            if (!activations.TryGetValue((player, homes[player]), out var grain))
                activations[(player, homes[player])] = grain = grains.NewOn<IInterdictorGrain>(homes[player]);
            await grain.InitializeAsync(new InterdictorSetup(network, game.Rules, agent, player, engine, here));
            interdictors[player] = new InterdictorProxy(grain, isBrief && homes[player].Equals(here));
        }

        return interdictors;
    }

    private async Task<SiloAddress[]> PlaceAsync(Game game)
    {
        var offers = await Transport.OffersAsync(grains, silos.GetActiveSilos());
        var absent = game.Agents.Where(agent => agent.IsPrivate).Select(agent => agent.Name)
            .Except(offers.SelectMany(offer => offer.PrivateAgents)).ToList();
        if (absent.Count > 0)
            throw Absent(absent);
        var open =
            offers.Where(offer => spread && offer.Cores > 0 && offer.Knows(game.Rules)).Select(offer => offer.Silo)
            .DefaultIfEmpty(silos.SiloAddress).ToList();
        return [.. game.Players.Select(
            (agent, player) => agent.IsPrivate ? HomeOf(agent, game.Rules, offers) : open[player % open.Count])];
    }
}
