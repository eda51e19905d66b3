using Dspi.Core.Games;
using Dspi.Core.Transfer;

namespace Dspi.Grains.Interfaces;

/// <summary>
/// A network in a message. Within a silo it is the network itself; between processes only its hash travels.
/// </summary>
[GenerateSerializer, Immutable, Alias("dspi.network-handle")]
internal sealed class NetworkHandle(Network network)
{
    [field: NonSerialized]
    public Network? Local { get; } = network;

    /// <summary>Set once the network has been sent anywhere.</summary>
    [Id(0)]
    public string? Hash { get; private set; }

    /// <summary>Makes sure that a silo in another process has the network.</summary>
    public async Task SendToAsync(IHostGrain host)
    {
        var data = NetworkData.Of(Local ?? throw new InvalidOperationException("Only its holder can send a network."));
        if (!await host.HasNetworkAsync(Hash ??= PlainJson.Hash(data)))
            await host.PutNetworkAsync(data);
    }
}
