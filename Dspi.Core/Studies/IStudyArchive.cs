namespace Dspi.Core.Studies;

/// <summary>Reads the records of a store: in this process, or through a cluster.</summary>
internal interface IStudyArchive
{
    /// <summary>The names that may have a study, in order.</summary>
    Task<string[]> NamesAsync();

    Task<StudyHead?> HeadAsync(string name);

    Task<StudyDefinition> DefinitionAsync(Guid study);

    Task<StudyNetwork> NetworkAsync(Guid study, string hash);

    Task<StudyPage?> PageAsync(Guid study, int page);
}
