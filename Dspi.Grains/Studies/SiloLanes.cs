using Dspi.Core.Studies;
using Dspi.Grains.Interfaces;
using Dspi.Grains.Runs;

namespace Dspi.Grains.Studies;

/// <summary>
/// A study's lanes in a cluster: one coordinator for each core of each silo. Every study has the same lanes, and they
/// take turns on the cores, which is what makes the sharing fair.
/// </summary>
internal sealed class SiloLanes(IGrainFactory grains, ISiloStatusOracle silos)
{
    private readonly Dictionary<SiloAddress, Task<ILane[]>> bySilo = [];

    /// <summary>The lanes known by now. It never waits, since a silo that is asked may be frozen.</summary>
    public IReadOnlyList<ILane> Current()
    {
        var active = silos.GetActiveSilos().ToHashSet();
        foreach (var (silo, lanes) in bySilo)
        {
            if (!active.Contains(silo) || lanes is { IsCompleted: true, IsCompletedSuccessfully: false })
                bySilo.Remove(silo);
        }

        foreach (var silo in active.Where(silo => !bySilo.ContainsKey(silo)))
            bySilo[silo] = OpenAsync(silo);
        return [.. bySilo.Values.Where(lanes => lanes.IsCompletedSuccessfully).SelectMany(lanes => lanes.Result)];
    }

    private async Task<ILane[]> OpenAsync(SiloAddress silo)
    {
        var offer = await grains.HostOn(silo).DescribeAsync();
        return [.. Enumerable.Range(0, offer.Cores).Select(_ => new CoordinatorLane(grains, silo))];
    }

    private sealed class CoordinatorLane(IGrainFactory grains, SiloAddress silo) : ILane
    {
        private ICoordinatorGrain? idle;

        public async Task<Batch> PlayAsync(BatchOrder order, CancellationToken interruption)
        {
            // A coordinator that has failed or been interrupted is not used again.
            var coordinator = Interlocked.Exchange(ref idle, null) ?? grains.NewOn<ICoordinatorGrain>(silo);
            var batch = (Batch)await coordinator.CarryOutAsync(new BatchAssignment(order), null, interruption);
            idle = interruption.IsCancellationRequested ? null : coordinator;
            return batch;
        }
    }
}
