using Dspi.Core.Games;

namespace Dspi.Core.Certificates;

/// <summary>A solver's evidence about one agent's best response. The checker trusts none of it.</summary>
/// <param name="Response">The move that the solver holds to be best.</param>
/// <param name="Paths">A flow that bounds every move's value; empty in a discrete game.</param>
internal sealed record Witness(Move Response, ImmutableArray<WeightedPath> Paths);

/// <summary>A path from an agent's source to its target, and the flow on it.</summary>
internal sealed record WeightedPath(ImmutableArray<int> Arcs, double Weight);
