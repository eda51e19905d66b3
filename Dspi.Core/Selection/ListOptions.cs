using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Selection;

/// <summary>How to list the pure equilibria of a discrete game.</summary>
public sealed record ListOptions : RunOptions
{
    /// <summary>The most equilibria to list. Useless purchases count, so even a small game can have millions.</summary>
    public int Limit { get; init; } = 1000;

    internal override void Check(Game game)
    {
        base.Check(game);
        game.RequireKnownTypes(null, "equilibria are listed only where all agents know each other; use solve");
        game.RequireOpenAgents("the exact search");
        if (!game.IsDiscrete)
            throw new InputException("interdiction", "only a discrete game has a list; try solve --select");
        if (Gap > 0)
            throw new InputException("--gap", "the list is of exact equilibria; leave it out");
        if (Limit < 1)
            throw new InputException("--limit", $"it is {Limit}, but it must be at least 1");
    }
}
