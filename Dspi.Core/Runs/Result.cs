using Dspi.Core.Games;

namespace Dspi.Core.Runs;

/// <summary>What a solve or a plan ended with. Every value in it was recomputed by the independent checker.</summary>
public sealed record Result
{
    /// <summary>How the run ended.</summary>
    public required Status Status { get; init; }

    /// <summary>The method that produced the profile, such as <c>gauss-seidel</c> or <c>lemke</c>.</summary>
    public required string Method { get; init; }

    /// <summary>The agents, in the game's order.</summary>
    public required IReadOnlyList<AgentResult> Agents { get; init; }

    /// <summary>The rounds played, over all stages.</summary>
    public int Rounds { get; init; }

    /// <summary>The sum of the values; null if an agent is private.</summary>
    public double? Welfare { get; init; }

    /// <summary>
    /// A certified bound on the share of its best response that any agent forgoes; null if it is not known.
    /// </summary>
    public double? Regret { get; init; }

    /// <summary>The <see cref="RunOptions.Gap"/> that the status was held to, if there was one.</summary>
    public double? Gap { get; init; }

    /// <summary>The stages that ran, in order.</summary>
    public IReadOnlyList<StageResult> Stages { get; init; } = [];

    /// <summary>The limit that cut the run short, if one did.</summary>
    public LimitKind? Limit { get; init; }

    /// <summary>Why the run failed, or what a proof rests on.</summary>
    public string? Reason { get; init; }

    /// <summary>The moves that lead from this profile back to it, when the rounds cycled.</summary>
    public IReadOnlyList<CycleStep>? Cycle { get; init; }

    /// <summary>A bound on the welfare of the plan, or of the selected equilibrium.</summary>
    public double? Bound { get; init; }

    /// <summary>Whether the selected equilibrium, or the lack of any, is proved.</summary>
    public bool? Proved { get; init; }

    /// <summary>The requests and replies that passed between the coordinator and the agents.</summary>
    public long Messages { get; init; }

    /// <summary>One entry for each round, if <see cref="SolveOptions.Trace"/> asked for them.</summary>
    public IReadOnlyList<RoundTrace> Trace { get; init; } = [];

    /// <summary>The agents' moves as a profile.</summary>
    public Profile ToProfile() => new(Agents.SelectMany(agent => agent.Players()).Select(player => player.Move));
}

/// <summary>One stage of a run.</summary>
/// <param name="Method">The stage's method.</param>
/// <param name="Rounds">The rounds that it played.</param>
/// <param name="Pivots">The complementary pivots that it made.</param>
public sealed record StageResult(string Method, int Rounds, long Pivots);

/// <summary>One change of move in a cycle.</summary>
/// <param name="Agent">The position of the agent who moves.</param>
/// <param name="Move">Its new move.</param>
/// <param name="Value">Its value right after moving; null if it is private.</param>
public sealed record CycleStep(int Agent, Move Move, double? Value)
{
    /// <summary>The position of the type that moves, if the agent has types.</summary>
    public int? Type { get; init; }
}

/// <summary>What the agents saw in one round, each at its own turn and before it moved.</summary>
/// <param name="Round">The round's number in the run, from 1.</param>
/// <param name="Stage">The method of the stage that played it.</param>
/// <param name="Movers">How many agents changed their move.</param>
/// <param name="Movement">The sum of the changes in all amounts.</param>
/// <param name="Regret">The largest regret seen; null if an agent is private.</param>
/// <param name="Welfare">The sum of the values seen; null if an agent is private.</param>
public sealed record RoundTrace(int Round, string Stage, int Movers, double Movement, double? Regret, double? Welfare);
