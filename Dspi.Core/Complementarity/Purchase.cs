namespace Dspi.Core.Complementarity;

/// <summary>A saturated arc of one player, whose amount is an unknown of the <see cref="JointSystem"/>.</summary>
internal sealed class Purchase(int player, AgentBasis basis, int arc)
{
    /// <summary>Another player's purchase of the same network arc.</summary>
    internal Purchase? Next;

    public int Player { get; } = player;

    /// <summary>The arc's number in the player's basis.</summary>
    public int Arc { get; } = arc;

    /// <summary>Its number in the network; -1 for the return arc.</summary>
    public int NetworkArc { get; } = basis.Arcs.Original[arc];

    /// <summary>The node of the basis from which its flow can still change: the arc's head.</summary>
    public int From { get; } = basis.Arcs.From[arc];

    public int To { get; } = basis.Arcs.To[arc];

    public double Cover { get; } = basis.Cover[arc];

    /// <summary>What a unit costs the player.</summary>
    public double Cost { get; } = basis.CostOf(arc);

    /// <summary>The number of its amount among the unknowns.</summary>
    public int Index { get; set; }
}
