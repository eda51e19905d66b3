using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Planning;

/// <summary>The profiles that sampled runs start from. Every run has a random order of turns.</summary>
public enum StartingProfiles
{
    /// <summary>The zero profile and random ones, in turn.</summary>
    Both,

    /// <summary>The profile in which nobody acts, as in the paper's random graphs.</summary>
    Zero,

    /// <summary>Random affordable profiles.</summary>
    Random,
}

/// <summary>How to measure a game's loss of efficiency.</summary>
public sealed record EfficiencyOptions
{
    /// <summary>How many runs to sample equilibria from.</summary>
    public int Starts { get; init; } = 10;

    /// <summary>Where those runs start.</summary>
    public StartingProfiles StartFrom { get; init; } = StartingProfiles.Both;

    /// <summary>Whether to go on and prove the worst and the best equilibrium.</summary>
    public bool Exact { get; init; }

    /// <summary>
    /// The method and settings of each run. Its engine, tolerance, seed and time limit hold for the whole computation.
    /// Its order and start are replaced.
    /// </summary>
    public SolveOptions Solve { get; init; } = new();

    internal void Check(Game game)
    {
        game.RequireOpenAgents("a planner");
        Solve.Check(game);
        if (Starts < 1)
            throw new InputException("--starts", $"it is {Starts}, but at least 1 is needed");
        if ((Solve.Mixed ? "--mixed" : Solve.Select is null ? null : "--select") is { } option)
            throw new InputException(option, "efficiency samples pure equilibria; use --exact for the extremes");
        if (Exact)
            game.RequireKnownTypes("--exact", "this is offered only where all agents know each other");
        if (Exact && !game.HasLonePaths && !game.IsDiscrete)
        {
            throw new InputException(
                "--exact", $"the exact extremes of a continuous game are {SolveOptions.OnePathOnly}");
        }

        if (Exact && Solve.Gap > 0)
            throw new InputException("--gap", "--exact ranks exact equilibria; leave one of the two out");
        if (Exact && Solve.Decentralized)
        {
            throw new InputException(
                "--exact", "it needs every agent's data in one place, so it cannot run decentralized");
        }
    }
}
