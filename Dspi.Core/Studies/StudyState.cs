namespace Dspi.Core.Studies;

/// <summary>Where a study stands.</summary>
internal enum StudyState
{
    Running,

    /// <summary>It is unfinished, and no process is working on it.</summary>
    Paused,

    Cancelled,
    Finished,
}
