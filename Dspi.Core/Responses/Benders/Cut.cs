using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Benders;

/// <summary>
/// A number that one commodity's value never passes: a constant, plus a rate times the amount on each link.
/// </summary>
/// <param name="commodity">The commodity.</param>
/// <param name="constant">With the others' moves as they stand.</param>
/// <param name="terms">The rates by link, all positive.</param>
/// <param name="reply">What the adversary does.</param>
internal sealed class Cut(int commodity, double constant, Term[] terms, AdversaryReply reply)
{
    public int Commodity { get; } = commodity;

    public double Constant { get; set; } = constant;

    /// <summary>In a continuous game, the constant if nobody else acts. Their loads add at the same rates.</summary>
    public double Bare { get; init; }

    public Term[] Terms { get; } = terms;

    public AdversaryReply Reply { get; } = reply;

    /// <summary>In a <see cref="CutPool"/>, the chain of replies that it rests on instead.</summary>
    public AdversaryReply[]? Chain { get; init; }

    /// <summary>What the checker made of its replies, once a proof has needed it.</summary>
    public CheckedCut? Checked { get; set; }

    /// <summary>When it last had weight in a search, by the count of nodes.</summary>
    public long LastUsed { get; set; }

    /// <summary>Links beyond the amounts are new, and have none.</summary>
    public double ValueAt(double[] amounts)
    {
        double value = Constant;
        foreach (var (link, rate) in Terms)
            value += (uint)link < (uint)amounts.Length ? rate * amounts[link] : 0;
        return value;
    }
}
