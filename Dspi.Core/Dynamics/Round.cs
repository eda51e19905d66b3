using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Dynamics;

/// <summary>One turn for each agent, and what the coordinator learns from them.</summary>
internal sealed class Round
{
    private Round()
    {
    }

    /// <summary>The changes of move, in the order played.</summary>
    public List<CycleStep> Steps { get; } = [];

    public bool AllContent { get; private set; } = true;

    /// <summary>Whether some agent's effort ran out.</summary>
    public bool NeedsEffort { get; private set; }

    /// <summary>The sum of the changes in all amounts.</summary>
    public double Movement { get; private set; }

    /// <summary>The largest regret that an agent had at its turn; null if one is private.</summary>
    public double? Regret { get; private set; } = 0;

    /// <summary>The sum of the values that the agents had at their turns; null if one is private.</summary>
    public double? Welfare { get; private set; } = 0;

    public static async ValueTask<Round> PlayAsync(
        GameSession session, Stage stage, Accuracy accuracy, CancellationToken cancellation)
    {
        var round = new Round();
        if (stage.IsSimultaneous)
        {
            var replies = await Task.WhenAll(
                stage.Order.Select(player => session.AskAsync(player, stage.Step, accuracy, cancellation).AsTask()));
            foreach (var (player, reply) in stage.Order.Zip(replies))
                round.Take(session, player, reply);
            return round;
        }

        foreach (int player in stage.Order)
        {
            cancellation.ThrowIfCancellationRequested();
            round.Take(session, player, await session.AskAsync(player, stage.Step, accuracy, cancellation));
        }

        return round;
    }

    private void Take(GameSession session, int player, Reply reply)
    {
        AllContent &= reply.Content;
        NeedsEffort |= reply.NeedsEffort;
        Welfare += session.Game.HasTypes ? session.Game.Roles[player].Probability * reply.Value : reply.Value;
        Regret = (Regret, reply) is ({ } largest, { Value: { } value, BestResponse: { } best })
            ? Math.Max(largest, Precision.Regret(value, best))
            : null;
        if (reply.Move is not { } move)
            return;
        Movement += session.Play(player, move);
        Steps.Add(new CycleStep(player, move, reply.BestResponse));
    }
}
