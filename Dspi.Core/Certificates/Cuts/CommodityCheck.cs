using Dspi.Core.Games;

namespace Dspi.Core.Certificates.Cuts;

/// <summary>A number that a commodity's value never passes: a constant, plus a rate times each amount bought.</summary>
internal sealed record AffineBound(double Constant, (int Site, double Rate)[] Terms);

/// <summary>
/// One agent's value, as a weighted sum over commodities, from the definitions. A commodity is one trip, in one
/// scenario, against one outcome of the others' moves. They are numbered by outcome, then scenario, then trip.
/// </summary>
internal abstract class CommodityCheck
{
    /// <param name="network">The network.</param>
    /// <param name="tripWeights">The weights of the agent's trips.</param>
    /// <param name="others">What the others do.</param>
    /// <param name="only">A scenario that is taken as certain; null for all.</param>
    protected CommodityCheck(Network network, double[] tripWeights, IReadOnlyList<Outcome> others, int? only)
    {
        Scenarios = only is { } one ? [one] : [.. Enumerable.Range(0, network.Possible.Length)];
        Loads = [.. others.Select(outcome => Sum([], outcome.Others))];
        Weights =
        [
            .. from outcome in others
            from scenario in Scenarios
            let chance = Scenarios.Length > 1 ? network.Possible[scenario].Probability : 1
            from weight in tripWeights
            select outcome.Probability * chance * weight,
        ];
    }

    /// <summary>The positions of the scenarios that count.</summary>
    protected int[] Scenarios { get; }

    /// <summary>By outcome of the others' moves, their amounts by site.</summary>
    protected Dictionary<int, double>[] Loads { get; }

    /// <summary>By commodity.</summary>
    public double[] Weights { get; }

    /// <summary>Absolute: a smaller difference in the value is rounding, and no gain.</summary>
    public virtual double Resolution => 0;

    /// <summary>
    /// By commodity, its value if the agent makes a move. Fills in the adversaries' replies if asked.
    /// </summary>
    public abstract double[] Values(Move own, AdversaryReply[]? replies = null);

    /// <summary>
    /// What a reply proves about every move, with no negative rate; null if the adversary cannot make it.
    /// </summary>
    public abstract AffineBound? BoundBy(int commodity, AdversaryReply reply);

    /// <summary>
    /// The same for only those of the adversary's cases that agree with some choices, each known by a number.
    /// </summary>
    public virtual AffineBound? BoundBy(int commodity, AdversaryReply reply, IReadOnlyDictionary<long, bool> cases) =>
        BoundBy(commodity, reply);

    public double Value(Move own, AdversaryReply[]? replies = null) =>
        Values(own, replies).Zip(Weights, (value, weight) => value * weight).Sum();

    /// <summary>By site, the sum of some amounts and of what some moves buy.</summary>
    protected static Dictionary<int, double> Sum(Dictionary<int, double> sums, IEnumerable<Move> moves)
    {
        foreach (var (site, amount) in moves.SelectMany(move => move.Purchases))
            sums[site] = sums.GetValueOrDefault(site) + amount;
        return sums;
    }
}
