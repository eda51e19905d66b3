using Dspi.Core.Games;

namespace Dspi.Core.Certificates.Cuts;

/// <summary>What a <see cref="BranchProof"/> has verified. The proof is checked where it is made, and only this travels.</summary>
/// <param name="Agent">The name of the agent.</param>
/// <param name="Budget">Its budget, which tells its types apart, as does the next.</param>
/// <param name="Idle">Its value if it buys nothing.</param>
/// <param name="Held">The sites that the others hold in each outcome.</param>
/// <param name="Bound">A value that none of its affordable moves passes.</param>
internal sealed record ProvedResponse(string Agent, double Budget, double Idle, ImmutableArray<MixEntry> Held, double Bound)
{
    public static ImmutableArray<MixEntry> HeldIn(IReadOnlyList<Outcome> others) =>
    [
        .. others.Select(outcome => new MixEntry(
            outcome.Probability,
            Move.OfArcs(outcome.Others.SelectMany(move => move.Purchases).Select(bought => bought.Arc).Distinct()))),
    ];

    public bool Holds(Agent agent, IReadOnlyList<Outcome> others, CommodityCheck commodities) =>
        agent.Name == Agent && agent.Budget == Budget && HeldIn(others).SequenceEqual(Held)
        && commodities.Value(Move.Empty) == Idle;
}
