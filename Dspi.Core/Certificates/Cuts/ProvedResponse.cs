using Dspi.Core.Games;

namespace Dspi.Core.Certificates.Cuts;

/// <summary>
/// What a <see cref="BranchProof"/> has verified. The proof is checked where it is made, and only this travels.
/// </summary>
/// <param name="Agent">The name of the agent.</param>
/// <param name="Budget">Its budget, which tells its types apart, as does the next.</param>
/// <param name="Weight">The sum of its commodities' weights.</param>
/// <param name="Held">What the others hold in each outcome.</param>
/// <param name="Bound">A value that none of its affordable moves passes.</param>
internal sealed record ProvedResponse(
    string Agent, double Budget, double Weight, ImmutableArray<MixEntry> Held, double Bound)
{
    /// <summary>Relative: what another order of summing can change in a load.</summary>
    private const double Rounding = 1e-13;

    public static ImmutableArray<MixEntry> HeldIn(IReadOnlyList<Outcome> others, bool isDiscrete) =>
    [
        .. others.Select(
            outcome => new MixEntry(outcome.Probability, new Move(outcome.Others.SelectMany(move => move.Purchases)
            .AggregateBy(bought => bought.Arc, 0.0, (sum, bought) => isDiscrete ? 1 : sum + bought.Amount)
            .Select(load => new ArcAmount(load.Key, load.Value))))),
    ];

    public bool Holds(Agent agent, ImmutableArray<MixEntry> held, CommodityCheck commodities) =>
        agent.Name == Agent && agent.Budget == Budget && commodities.Weights.Sum() == Weight
            && held.Length == Held.Length
        && held.Zip(Held)
            .All(pair =>
                pair.First.Probability == pair.Second.Probability && AreAlike(pair.First.Move, pair.Second.Move));

    private static bool AreAlike(Move one, Move other)
    {
        foreach (var (_, mine, theirs) in one.AlignWith(other))
        {
            if (Math.Abs(mine - theirs) > Rounding * mine)
                return false;
        }

        return true;
    }
}
