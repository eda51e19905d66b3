using Dspi.Core.Games;

namespace Dspi.Core.Complementarity;

/// <summary>A path of complementary pivots from near a profile to an equilibrium of a concave game.</summary>
internal interface IHomotopyPath : IDisposable
{
    /// <summary>The pivots that have turned the line.</summary>
    long Pivots { get; }

    /// <summary>Pivots until the share is 0, and returns true, or until a number of pivots in all.</summary>
    /// <exception cref="SolverException">Rounding has led to a ray or a singular basis.</exception>
    bool Follow(long mostPivots, CancellationToken cancellation);

    /// <summary>The profile at this point: the purchases, and what is left of the prior.</summary>
    Profile Profile();
}
