using Dspi.Core.Studies;
using Dspi.Grains.Interfaces;
using Orleans.Concurrency;

namespace Dspi.Grains.Studies;

[StatelessWorker(1), Reentrant, GrainType("dspi.archive")]
internal sealed class ArchiveGrain(StudyStore store) : Grain, IArchiveGrain
{
    public Task<string[]> NamesAsync() => store.NamesAsync();

    public Task<StudyHead?> HeadAsync(string name) => store.HeadAsync(name);

    public Task<StudyDefinition> DefinitionAsync(Guid study) => store.DefinitionAsync(study);

    public Task<StudyNetwork> NetworkAsync(Guid study, string hash) => store.NetworkAsync(study, hash);

    public Task<StudyPage?> PageAsync(Guid study, int page) => store.PageAsync(study, page);
}
