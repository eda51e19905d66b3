namespace Dspi.Core.Responses.ShortestPath.Interior;

/// <summary>A value for every unknown of a <see cref="PlanProgram"/>, or a step in them.</summary>
internal sealed class PlanPoint(PlanProgram program)
{
    /// <summary>By pair: the slacks, the amounts and the unspent money.</summary>
    public double[] Primal { get; } = new double[program.PairCount];

    /// <summary>By pair: the flows, the losses and the prices of money.</summary>
    public double[] Dual { get; } = new double[program.PairCount];

    /// <summary>By unknown of the factors. Only a step uses the prices at their end.</summary>
    public double[] Potentials { get; } = new double[program.Factors.Size];

    public double RiseAlong(Passage passage) =>
        Potentials[passage.Head] - (passage.Tail == PlanProgram.Source ? 0 : Potentials[passage.Tail]);
}
