using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Runs;
using Dspi.Grains.Hosting;
using Dspi.Grains.Interfaces;

namespace Dspi.Grains.Runs;

/// <summary>Runs each job in a coordinator grain of its own.</summary>
/// <param name="connection">The embedded silo or the cluster, which is closed with this runner.</param>
/// <param name="spread">Whether to put the interdictors on different silos.</param>
internal sealed class GrainRunner(GrainConnection connection, bool spread = false) : IJobRunner
{
    /// <summary>After Ctrl-C, how long a silo may be silent before it is left without its best result.</summary>
    private static readonly TimeSpan RemoteGrace = TimeSpan.FromSeconds(1.5);

    public async Task<TResult> RunAsync<TResult>(
        Game game, Job<TResult> job, Action<RunProgress>? progress, CancellationToken interruption)
        where TResult : class
    {
        var network = new NetworkHandle(game.Network);
        var silo = connection.EmbeddedSilo ?? await PrepareSiloAsync(network, game.Rules).WaitAsync(interruption);
        var assignment = new JobAssignment(network, game.Rules, [.. game.Agents], job, spread);
        var coordinator = connection.Grains.NewOn<ICoordinatorGrain>(silo);
        var grace = connection.EmbeddedSilo is null ? RemoteGrace : Timeout.InfiniteTimeSpan;
        return (TResult)await coordinator.RunAsync(assignment, progress, grace, interruption);
    }

    public async Task<int> CountCoresAsync() => connection.EmbeddedSilo is not null
        ? Environment.ProcessorCount
        : Math.Max(1, (await Transport.RetryAsync(OffersAsync)).Sum(offer => offer.Cores));

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    /// <summary>
    /// Picks the least busy silo, by preference one that holds no private agent, and gives it the network.
    /// </summary>
    private Task<SiloAddress> PrepareSiloAsync(NetworkHandle network, GameRules rules) =>
        Transport.RetryAsync(async () =>
    {
        var offer = (await OffersAsync())
            .Where(offer => offer.Cores > 0 && offer.Knows(rules))
            .MinBy(offer => (offer.PrivateAgents.Length > 0, (double)offer.Busy / offer.Cores))
            ?? throw new SurroundingsException("no silo of the cluster takes work of this kind");
        await network.SendToAsync(connection.Grains.HostOn(offer.Silo));
        return offer.Silo;
    });

    private async Task<HostOffer[]> OffersAsync() => await Transport.OffersAsync(
        connection.Grains, (await connection.Grains.GetGrain<IManagementGrain>(0).GetHosts(onlyActive: true)).Keys);
}
