using Dspi.Core.Studies;

namespace Dspi.Grains.Interfaces;

/// <summary>
/// One study, by name. While the study is unfinished it keeps coordinators busy and records their rows.
/// </summary>
[Alias("dspi.study")]
internal interface IStudyGrain : IGrainWithStringKey
{
    /// <summary>Makes the study, or extends it, and sets it going.</summary>
    [Alias("submit")]
    [ResponseTimeout("00:05:00")]
    Task SubmitAsync([Immutable] Study study);

    /// <summary>Sets a stored study going, even one that was cancelled.</summary>
    [Alias("resume")]
    Task ResumeAsync();

    /// <summary>Works on the study if the store says that it is running, as a reminder does.</summary>
    [Alias("carry-on")]
    Task CarryOnAsync();

    /// <summary>Waits a moment for the work to end, and says what has lately gone wrong, if anything.</summary>
    [Alias("watch")]
    [ResponseTimeout("00:00:05")]
    [Orleans.Concurrency.AlwaysInterleave]
    Task<string?> WatchAsync();

    /// <summary>Stops the work and records what is finished, as when an embedded silo is about to close.</summary>
    [Alias("pause")]
    Task PauseAsync();

    [Alias("cancel")]
    Task CancelAsync();

    [Alias("delete")]
    [ResponseTimeout("00:30:00")]
    Task DeleteAsync();
}
