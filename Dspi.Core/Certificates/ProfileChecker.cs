using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Certificates;

/// <summary>Makes the certificate of a pure profile, from the <see cref="Checker"/>'s verdict on each agent.</summary>
internal sealed class ProfileChecker(Game game)
{
    private readonly Checker checker = new(game.Network, game.Rules);

    /// <summary>The values under a profile, with no verdict on it.</summary>
    public Certificate Measure(Profile profile)
    {
        var moves = new ProfileMoves(profile, game.Rules.Types);
        return new Certificate(
            [.. game.Players.Select((agent, player) => agent.IsPrivate
                ? new AgentResult { Name = agent.Name, Move = moves[player] }
                : checker.Measure(agent, player, moves))],
            null).ByAgent(game);
    }

    public async Task<Certificate> CheckAsync(
        Profile profile, IWitnessSource agents, Accuracy accuracy, CancellationToken cancellation)
    {
        var (moves, verdicts) = (new ProfileMoves(profile, game.Rules.Types), new List<AgentVerdict>());
        foreach (var (player, agent) in game.Players.Index())
        {
            if (agent.IsPrivate)
            {
                bool content = await agents.AttestAsync(player, profile, accuracy, cancellation);
                verdicts.Add(new(new AgentResult { Name = agent.Name, Move = moves[player], Content = content }));
                continue;
            }

            var witness = await agents.WitnessAsync(player, accuracy, cancellation);
            verdicts.Add(checker.Check(agent, player, moves, witness, accuracy.Tolerance, cancellation));
        }

        return Certificate.Of(verdicts).ByAgent(game);
    }

    /// <summary>The same, but if the check cannot finish, only the values.</summary>
    public async Task<Certificate> CheckOrMeasureAsync(
        Profile profile, IWitnessSource agents, Accuracy accuracy, CancellationToken cancellation)
    {
        try
        {
            return await CheckAsync(profile, agents, accuracy, cancellation);
        }
        catch (Exception failure) when (Checker.IsUnfinished(failure, cancellation))
        {
            return Measure(profile) with { Reason = (failure as SolverException)?.Message };
        }
    }
}
