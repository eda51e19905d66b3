using Dspi.Core.Certificates;
using Dspi.Core.Games;

namespace Dspi.Core.Dynamics;

/// <summary>One agent, as the coordinator talks to it: in this process, or a grain anywhere.</summary>
internal interface IInterdictor
{
    /// <summary>Takes a turn.</summary>
    ValueTask<Reply> RespondAsync(Turn turn, CancellationToken cancellation);

    /// <summary>Gives the checker evidence about its best response. A private agent refuses.</summary>
    ValueTask<Witness> WitnessAsync(Turn turn, CancellationToken cancellation);

    /// <summary>Runs the checker on its own data, and says only whether it is content with the profile.</summary>
    ValueTask<bool> AttestAsync(Turn turn, Profile profile, CancellationToken cancellation);
}
