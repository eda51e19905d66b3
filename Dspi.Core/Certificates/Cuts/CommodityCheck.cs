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
    /// <summary>By commodity.</summary>
    public abstract double[] Weights { get; }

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
