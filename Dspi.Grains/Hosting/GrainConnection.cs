using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Dspi.Grains.Hosting;

/// <summary>A way to call grains: an embedded silo, or a client of a cluster.</summary>
/// <param name="grains">Makes the references.</param>
/// <param name="host">What to stop when the connection is closed, if the connection owns it.</param>
internal sealed class GrainConnection(IGrainFactory grains, IHost? host = null) : IAsyncDisposable
{
    public IGrainFactory Grains { get; } = grains;

    /// <summary>The silo in this process, if there is one.</summary>
    public SiloAddress? EmbeddedSilo { get; private init; } =
        host?.Services.GetService<ILocalSiloDetails>()?.SiloAddress;

    /// <summary>A host with no configuration files, no log and no say in what Ctrl-C does.</summary>
    public static HostApplicationBuilder NewHost()
    {
        var builder = Host.CreateEmptyApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, NullLifetime>();
        return builder;
    }

    /// <summary>The same connection for somebody who must not close it.</summary>
    public GrainConnection Borrow() => new(Grains) { EmbeddedSilo = EmbeddedSilo };

    public async ValueTask DisposeAsync()
    {
        if (host is null)
            return;

        // All that matters is recorded by now, so there is nothing to hand over and no reason to wait.
        var atOnce = new CancellationToken(canceled: true);
        await host.StopAsync(atOnce).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
    }

    private sealed class NullLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
