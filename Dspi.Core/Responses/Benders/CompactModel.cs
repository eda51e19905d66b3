using Dspi.Core.Certificates.Cuts;

namespace Dspi.Core.Responses.Benders;

/// <summary>The purchases in a compact program.</summary>
/// <param name="On">The variables whose sum is the amount at a site.</param>
/// <param name="Unit">The length that counts as 1 in a continuous program.</param>
internal sealed record CompactPurchases(Func<int, IEnumerable<int>> On, double Unit = 1);

/// <summary>The adversaries' part of a compact program, whose objective is the weighted sum of their values.</summary>
internal interface ICompactModel
{
    /// <summary>The value that counts as 1 in the objective.</summary>
    double Unit { get; }

    /// <summary>Sets the right-hand sides of a continuous program for the others' moves as they stand now.</summary>
    void Reload();

    /// <summary>The duals of the last continuous solution, as evidence for the checker.</summary>
    ImmutableArray<WeightedReply> Evidence();
}
