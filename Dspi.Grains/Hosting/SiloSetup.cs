using Dspi.Core.Games;
using Dspi.Core.Studies;
using Dspi.Grains.Interfaces.Wire;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;

namespace Dspi.Grains.Hosting;

/// <summary>What every silo needs, embedded or in a cluster.</summary>
internal static class SiloSetup
{
    public static ISiloBuilder AddDspi(this ISiloBuilder silo, SiloResources resources)
    {
        silo.Services.AddWireFormat();
        silo.Services
            .AddSingleton(resources)
            .AddSingleton<Workload>()
            .AddSingleton<ContentCache<Network>>()
            .AddSingleton<ContentCache<StudyNetwork>>();
        silo.Configure<SiloOptions>(options => options.SiloName = ReleaseCheck.NewSiloName());
        return silo.AddPlacementDirector<PinnedPlacement, PinnedDirector>().Configure<SiloMessagingOptions>(messaging =>
        {
            messaging.MaxMessageBodySize = WireFormat.LargestMessage;

            // A discrete best response may take hours, and is not stuck. This is the time-out of its call.
            messaging.MaxRequestProcessingTime = TimeSpan.FromDays(23);
        });
    }
}

/// <summary>What one silo has to work with.</summary>
/// <param name="Cores">The instances of one study that it plays at once.</param>
internal sealed record SiloResources(int Cores)
{
    /// <summary>By name, the private agents that live here, each as the way to put it on a game's network.</summary>
    public IReadOnlyDictionary<string, Func<Network, AdversaryKind, Agent>> PrivateAgents { get; init; } =
        new Dictionary<string, Func<Network, AdversaryKind, Agent>>();
}
