namespace Dspi.Core.Studies;

/// <summary>How far a study has come.</summary>
/// <param name="Name">Its name.</param>
/// <param name="State">Where it stands.</param>
/// <param name="Done">The instances recorded, over all cells.</param>
/// <param name="Total">The instances asked for.</param>
internal sealed record StudyProgress(string Name, StudyState State, long Done, long Total);
