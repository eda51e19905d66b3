using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Certificates.Trips;
using Dspi.Core.Games;
using Dspi.Core.Responses.Benders;

namespace Dspi.Core.Responses.Trips;

/// <summary>The solvers for lists of trips, whether they avoid length or sensors, in any scenarios.</summary>
internal sealed class TripSolvers(GameRules rules) : BendersSolvers(rules)
{
    public override Subproblems Decompose(IReadOnlyList<Commodity> views, Func<int, bool> isOpen) =>
        new TripSubproblems(Rules, views, isOpen);

    public override CutCheck CheckOn(Network network) => new TripCheck(network, Rules);
}
