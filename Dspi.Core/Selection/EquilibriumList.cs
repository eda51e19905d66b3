using Dspi.Core.Planning;
using Dspi.Core.Runs;

namespace Dspi.Core.Selection;

/// <summary>Pure equilibria of a discrete game, each one certified.</summary>
/// <param name="Complete">Whether it is proved that there are no others.</param>
/// <param name="Equilibria">Those found, from the highest welfare down.</param>
/// <param name="Limit">
/// What cut the list short; <see cref="LimitKind.Work"/> if it was <see cref="ListOptions.Limit"/>.
/// </param>
/// <param name="Reason">Why the list is not complete.</param>
public sealed record EquilibriumList(bool Complete, IReadOnlyList<Result> Equilibria, LimitKind? Limit, string? Reason)
{
    /// <summary>
    /// A range that holds the welfare of every equilibrium, listed or not; null if the list is complete.
    /// </summary>
    public Interval? Bound { get; init; }
}
