using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Transfer;
using Dspi.Grains.Interfaces;
using Orleans.Concurrency;

namespace Dspi.Grains.Hosting;

[Pinned, Reentrant, GrainType("dspi.host")]
internal sealed class HostGrain(
    ILocalSiloDetails silo, SiloResources resources, Workload workload, ContentCache<Network> networks)
    : Grain, IHostGrain
{
    /// <summary>The network of a message, which its sender has put here if it came from another process.</summary>
    public static Network Resolve(NetworkHandle handle, ContentCache<Network> networks) =>
        handle.Local ?? networks.Find(handle.Hash)
            ?? throw new SurroundingsException("a silo has lost the network; try again");

    public Task<HostOffer> DescribeAsync()
    {
        int cores = workload.Draining.IsCancellationRequested ? 0 : resources.Cores;
        return Task.FromResult(new HostOffer(silo.SiloAddress, cores, workload.Busy, [.. resources.PrivateAgents.Keys])
        {
            Adversaries = Enum.GetNames<AdversaryKind>(),
        });
    }

    public Task<bool> HasNetworkAsync(string hash) => Task.FromResult(networks.Find(hash) is not null);

    public Task PutNetworkAsync(NetworkData network) => Task.Run(() =>
    {
        var valid = network.ToNetwork();
        networks.Add(PlainJson.Hash(network), valid);
    });
}
