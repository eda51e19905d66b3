using Dspi.Core.Studies;

namespace Dspi.Grains.Studies;

/// <summary>A place where one study plays one batch at a time. The lanes bound the work in flight.</summary>
internal interface ILane
{
    /// <summary>
    /// Returns the rows of a first part of the order. An interruption ends it early with those it has.
    /// </summary>
    Task<Batch> PlayAsync(BatchOrder order, CancellationToken interruption);
}
