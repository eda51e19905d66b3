using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Certificates;

/// <summary>The independent checker's verdict on a profile.</summary>
/// <param name="Agents">What it found for each agent, in the game's order.</param>
/// <param name="Deviation">The better move of the agent who forgoes the largest share, if it confirmed one.</param>
public sealed record Certificate(IReadOnlyList<AgentResult> Agents, Deviation? Deviation)
{
    /// <summary>Whether every move is affordable and no agent can do better than the tolerance allows.</summary>
    public bool IsEquilibrium => Agents.All(agent => agent.Content == true);

    /// <summary>
    /// Whether an agent is shown to overspend, or to gain more than the tolerance allows. A profile that is neither
    /// refuted nor an equilibrium is undecided.
    /// </summary>
    public bool IsRefuted { get; init; }

    /// <summary>The limit that cut the check short, if one did.</summary>
    public LimitKind? Limit { get; init; }

    /// <summary>Why the check gave up, if it did.</summary>
    public string? Reason { get; init; }

    /// <summary>The <see cref="RunOptions.Gap"/> that the profile was held to, if there was one.</summary>
    public double? Gap { get; init; }

    /// <summary>The sum of the values; null if an agent is private.</summary>
    public double? Welfare => Agents.All(agent => agent.Value is not null) ? Agents.Sum(agent => agent.Value) : null;

    /// <summary>
    /// The largest share of its best response that an agent or a type forgoes; null if one is not known.
    /// </summary>
    public double? Regret => Agents.All(agent => agent.BestResponse is not null)
        ? Agents.SelectMany(agent => agent.Players())
            .Max(agent => Precision.Regret(agent.Value.GetValueOrDefault(), agent.BestResponse.GetValueOrDefault()))
        : null;

    /// <summary>Whether more effort would tell more: some best move found is far from its bound.</summary>
    internal bool IsBounded { get; init; }

    internal static Certificate Of(IReadOnlyList<AgentVerdict> verdicts)
    {
        var worst = verdicts.MaxBy(
            verdict => Precision.Regret(verdict.Result.Value.GetValueOrDefault(), verdict.Deviation?.Value ?? 0));
        return new Certificate([.. verdicts.Select(verdict => verdict.Result)], worst?.Deviation)
        {
            IsRefuted = verdicts.Any(verdict => verdict.IsRefuted),
            IsBounded = verdicts.Any(verdict => verdict.IsBounded),
        };
    }

    /// <summary>The certificate as a job returns it: with its gap, and with the limit if one left it open.</summary>
    internal Certificate Under(RunOptions options, RunControl control) => this with
    {
        Gap = options.StatedGap,
        Limit = control.Token.IsCancellationRequested && !IsEquilibrium ? control.Limit : null,
    };

    /// <summary>
    /// A result for this profile: an equilibrium if the verdict says so, and else of the given status.
    /// </summary>
    internal Result ToResult(string method, Status otherwise) => new()
    {
        Status = IsEquilibrium ? Status.Equilibrium : otherwise,
        Method = method,
        Agents = Agents,
        Welfare = Welfare,
        Regret = Regret,
    };
}

/// <summary>An affordable move that would raise an agent's value.</summary>
/// <param name="Agent">The agent's position in the game.</param>
/// <param name="Move">What it should buy instead.</param>
/// <param name="Value">The value that it would then have.</param>
public sealed record Deviation(int Agent, Move Move, double Value)
{
    /// <summary>The position of the type that would gain, if the agent has types.</summary>
    public int? Type { get; init; }
}
