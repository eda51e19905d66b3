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

    /// <summary>By commodity, its value if the agent makes a move. Fills in the adversaries' replies if asked.</summary>
    public abstract double[] Values(Move own, AdversaryReply[]? replies = null);

    /// <summary>What a reply proves about every move, with no negative rate; null if the adversary cannot make it.</summary>
    public abstract AffineBound? BoundBy(int commodity, AdversaryReply reply);

    public double Value(Move own, AdversaryReply[]? replies = null) =>
        Values(own, replies).Zip(Weights, (value, weight) => value * weight).Sum();
}
