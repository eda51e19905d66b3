using Dspi.Core.Certificates;
using Dspi.Core.Games;

namespace Dspi.Core.Responses;

/// <summary>
/// Solves one agent's best response again and again, as the lengths in its <see cref="AgentView"/> change.
/// </summary>
internal interface IResponder : IDisposable
{
    /// <summary>The purchases of the last response, in any order. Valid until the next call.</summary>
    ReadOnlySpan<ArcAmount> Purchases { get; }

    /// <summary>Notes that the view now has other lengths on these arcs.</summary>
    void Update(ReadOnlySpan<ArcAmount> changedLoads);

    /// <summary>Returns the best value that the agent can reach. A solve that is cut short throws.</summary>
    double Respond(CancellationToken cancellation);

    /// <summary>Evidence for the checker that the last response is the best.</summary>
    Witness Witness();
}
