using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Runs;

namespace Dspi.Core.WhatIf;

/// <summary>A way to change a game.</summary>
public enum InterventionKind
{
    /// <summary>A binding plan in which each agent keeps its budget, and none has less than before.</summary>
    Deal,

    /// <summary>Each agent gives a share of its budget to a new agent, who values welfare.</summary>
    Fund,

    /// <summary>Two agents become one.</summary>
    Merge,

    /// <summary>Budget moves between agents, and the total stays.</summary>
    Transfer,
}

/// <summary>How an intervention's figures were found.</summary>
public enum Standing
{
    /// <summary>An optimum with a bound, given the yardstick.</summary>
    Exact,

    /// <summary>The worst of some sampled equilibria of the changed game.</summary>
    Sampled,

    /// <summary>The best that a search found, so a better one may exist.</summary>
    Searched,
}

/// <summary>Which interventions to try.</summary>
public sealed record InterventionOptions
{
    /// <summary>The kinds; by default all.</summary>
    public IReadOnlyList<InterventionKind> By { get; init; } = Enum.GetValues<InterventionKind>();

    /// <summary>The shares of each budget that go to a fund, one option for each.</summary>
    public IReadOnlyList<double> Shares { get; init; } = [0.1, 0.25, 0.5];

    /// <summary>How each game's equilibria are sampled. The time limit holds for all games together.</summary>
    public EfficiencyOptions Sampling { get; init; } = new();

    internal void Check(Game game)
    {
        Trials.Check(game, Sampling, "an intervention");
        if (By.Count == 0 || !By.All(Enum.IsDefined))
            throw new InputException("--by", "it needs some of deal, fund, merge and transfer");
        if (Shares.Count == 0 || Shares.Any(share => share is not (>= 0 and <= 1)))
            throw new InputException("--share", "it needs numbers between 0 and 1, such as 0.25");
    }
}

/// <summary>
/// One change to a game, and what comes of it. Without an equilibrium or a plan, its figures are null.
/// </summary>
/// <param name="By">Its kind.</param>
/// <param name="Description">The change, in words.</param>
/// <param name="Status">How its computation ended.</param>
/// <param name="Standing">How its figures were found.</param>
/// <param name="Game">The changed game; for a deal, the game itself.</param>
public sealed record Intervention(
    InterventionKind By, string Description, EfficiencyStatus Status, Standing Standing, Game Game)
{
    /// <summary>Why the status is not <see cref="EfficiencyStatus.Measured"/>.</summary>
    public string? Reason { get; init; }

    /// <summary>The changed game's worst sampled equilibrium, or the deal with its bound.</summary>
    public Result? Result { get; init; }

    /// <summary>The values of the original agents, in their order.</summary>
    public IReadOnlyList<double>? Values { get; init; }

    /// <summary>The sum of those values.</summary>
    public double? Welfare => Values?.Sum();

    /// <summary>
    /// Its share of the way from the yardstick to the pooled plan. It may be negative, and is null if nothing is lost,
    /// or the plan is not proved.
    /// </summary>
    public double? Recovered { get; init; }
}

/// <summary>What some changes would make of a game.</summary>
/// <param name="Status">That of the game as it is, unless a limit or a failure came later.</param>
/// <param name="Before">
/// The game as it is, whose worst equilibrium is the yardstick; null if a limit came first.
/// </param>
/// <param name="Options">By falling welfare; none if there is no yardstick.</param>
public sealed record Interventions(EfficiencyStatus Status, Efficiency? Before, IReadOnlyList<Intervention> Options)
{
    /// <summary>Why the status is not <see cref="EfficiencyStatus.Measured"/>.</summary>
    public string? Reason { get; init; }

    /// <summary>The limit that cut it short, if one did.</summary>
    public LimitKind? Limit { get; init; }
}
