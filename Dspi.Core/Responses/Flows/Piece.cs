namespace Dspi.Core.Responses.Flows;

/// <summary>
/// Where an edge's flow is on its cost, which bends upwards at a knee. An edge of the tree is in a stretch, and any
/// other at a point.
/// </summary>
internal enum Piece : byte
{
    /// <summary>No flow can ever come.</summary>
    Dead,

    Empty,

    /// <summary>In the stretch up to the knee or the capacity.</summary>
    Low,

    /// <summary>At a capacity that does not pass the knee.</summary>
    Full,

    Knee,

    /// <summary>In the stretch from the knee to the capacity.</summary>
    High,

    /// <summary>At a capacity beyond the knee.</summary>
    Beyond,
}
