using Dspi.Core.Games;

namespace Dspi.Core.Certificates.Cuts;

/// <summary>
/// One thing that an adversary could do, such as a path or a flow. With no arc, it is staying at home.
/// </summary>
/// <param name="Arcs">Its arcs, in order.</param>
/// <param name="Marked">The sites that it takes as saturated: at their caps, or bought.</param>
internal readonly record struct AdversaryReply(ImmutableArray<int> Arcs, ImmutableArray<int> Marked)
{
    /// <summary>Of a flow, the amount on each of its arcs.</summary>
    public double[]? Flows { get; init; }

    /// <summary>Of a flow, how much of it is charged the cap at each marked site; null for all.</summary>
    public double[]? Capped { get; init; }
}

/// <summary>A reply for one commodity, and its share among that commodity's replies.</summary>
internal sealed record WeightedReply(int Commodity, double Weight, AdversaryReply Reply);

/// <summary>Evidence about a best response to many commodities.</summary>
/// <param name="Response">The move that the solver holds to be best.</param>
/// <param name="Replies">In a continuous game, replies that bound every move's value.</param>
internal sealed record ReplyWitness(Move Response, ImmutableArray<WeightedReply> Replies) : Witness(Response)
{
    /// <summary>In a discrete game, what the checker made of the search's proof.</summary>
    public ProvedResponse? Proved { get; init; }

    /// <summary>Whether the search was cut short by its effort, so that the checker is not to finish it.</summary>
    public bool IsPartial { get; init; }
}

/// <summary>Evidence about a continuous plan. The commodities of all agents are numbered in one run.</summary>
internal sealed record ReplyPlanWitness(ImmutableArray<WeightedReply> Replies) : PlanWitness;
