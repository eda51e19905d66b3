using System.Collections.Concurrent;
using Dspi.Core.Games;
using Dspi.Formats.Games;
using Dspi.Grains.Hosting;
using Dspi.Grains.Interfaces.Wire;
using Dspi.Grains.Studies;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Orleans.TestingHost;

namespace Dspi.Tests.Grains;

/// <summary>
/// Two silos in this process that share a store. Each holds a private agent, and every call to them can be recorded.
/// </summary>
public sealed class TestSilos : IAsyncLifetime
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("dspi-silos-");
    private InProcessTestCluster cluster;
    private SqliteStorage storage;

    /// <summary>
    /// While it is set, the calls of Dspi's grains, with their arguments and outcome as they go on the wire.
    /// </summary>
    internal ConcurrentQueue<(SiloAddress Silo, string Method, byte[] Bytes)> Calls { get; set; }

    internal GrainConnection Connection => new(cluster.Client);

    internal IEnumerable<SiloAddress> Addresses => cluster.Silos.Select(silo => silo.SiloAddress);

    internal int Busy => cluster.Silos.Sum(silo => silo.ServiceProvider.GetRequiredService<Workload>().Busy);

    public async ValueTask InitializeAsync()
    {
        storage = new SqliteStorage(Path.Combine(folder.FullName, "studies.db"));
        var agents = new ConcurrentQueue<PrivateAgentFile>(
            Organisations.WriteFiles(folder.FullName).Select(path => PrivateAgentFile.Load(path)));
        var builder = new InProcessTestClusterBuilder(2);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureClient(client => client.Services.AddWireFormat());
        builder.ConfigureSilo((_, silo) =>
        {
            Assert.True(agents.TryDequeue(out var own));
            var held = new Dictionary<string, Func<Network, AdversaryKind, Agent>> { [own.Name] = own.Bind };
            silo.AddDspi(new SiloResources(1) { PrivateAgents = held });
            silo.AddIncomingGrainCallFilter(RecordAsync).Services.AddSingleton(new StudyStore(storage));
        });
        cluster = builder.Build();
        await cluster.DeployAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await cluster.DisposeAsync();
        storage.Dispose();
        folder.Delete(recursive: true);
    }

    private async Task RecordAsync(IIncomingGrainCallContext call)
    {
        try
        {
            await call.Invoke();
            Record(call, call.Result);
        }
        catch (Exception failure)
        {
            Record(call, failure);
            throw;
        }
    }

    private void Record(IIncomingGrainCallContext call, object outcome)
    {
        if (Calls is not { } calls || !call.InterfaceName.StartsWith("Dspi", StringComparison.Ordinal))
            return;
        var arguments = Enumerable.Range(0, call.Request.GetArgumentCount()).Select(call.Request.GetArgument).Where(
            value => value is not CancellationToken);
        var serializer = call.TargetContext.ActivationServices.GetRequiredService<Serializer>();
        byte[] bytes = serializer.SerializeToArray<object[]>([.. arguments, outcome]);
        calls.Enqueue((call.TargetContext.Address.SiloAddress, call.MethodName, bytes));
    }
}
