namespace Dspi.Core.Responses.ShortestPath.Multicommodity;

/// <summary>Finds every agent's shortest path at one set of lengths.</summary>
internal interface IPricing
{
    /// <summary>A count of the work so far, where it can outweigh the pivots.</summary>
    long Work => 0;

    /// <summary>Searches at these lengths, which must stay as they are while paths are asked for.</summary>
    void Search(double[] lengths);

    /// <summary>
    /// Whether an agent's shortest path is shorter than a limit. If so, its arcs go to <paramref name="path"/>.
    /// </summary>
    bool Find(int player, double limit, List<int> path);
}
