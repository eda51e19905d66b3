using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Certificates;

/// <summary>Makes the certificate of a pure profile, from the <see cref="Checker"/>'s verdict on each agent.</summary>
internal sealed class ProfileChecker(Game game)
{
    private const int MostThreads = 4;

    /// <summary>One for each thread. An agent always has the same, which remembers its baseline.</summary>
    private readonly Checker?[] checkers = game.Rules.IsConcave && Cores.AreWorthSharing(game.Network.ArcCount)
        ? new Checker[Math.Min(MostThreads, Environment.ProcessorCount)]
        : new Checker[1];

    /// <summary>Starts on what no profile changes, if there is a core to spare.</summary>
    public void Prepare()
    {
        for (int player = 0; checkers.Length > 1 && game.HasLonePaths && player < game.Players.Length; player++)
        {
            if (!game.Players[player].IsPrivate)
                CheckerOf(player).PrefetchBaseline(game.Players[player]);
        }
    }

    /// <summary>The values under a profile, with no verdict on it.</summary>
    public Certificate Measure(Profile profile)
    {
        var moves = new ProfileMoves(profile, game.Rules.Types);
        return new Certificate(
            [.. game.Players.Select((agent, player) => agent.IsPrivate
                ? new AgentResult { Name = agent.Name, Move = moves[player] }
                : CheckerOf(player).Measure(agent, player, moves))],
            null).ByAgent(game);
    }

    public async Task<Certificate> CheckAsync(
        Profile profile, IWitnessSource agents, Accuracy accuracy, CancellationToken cancellation)
    {
        var (moves, verdicts) = (new ProfileMoves(profile, game.Rules.Types), new AgentVerdict[game.Players.Length]);
        var witnesses = new Witness?[checkers.Length];
        var check = Check;
        for (int first = 0; first < verdicts.Length; first += checkers.Length)
        {
            int end = Math.Min(verdicts.Length, first + checkers.Length);
            for (int player = first; player < end; player++)
            {
                var agent = game.Players[player];
                witnesses[player - first] =
                    agent.IsPrivate ? null : await agents.WitnessAsync(player, accuracy, cancellation);
                if (!agent.IsPrivate)
                    continue;
                bool content = await agents.AttestAsync(player, profile, accuracy, cancellation);
                verdicts[player] = new(new AgentResult { Name = agent.Name, Move = moves[player], Content = content });
            }

            Cores.For(first, end, check);
        }

        return Certificate.Of(verdicts).ByAgent(game);

        void Check(int player)
        {
            if (witnesses[player % checkers.Length] is { } witness)
            {
                verdicts[player] = CheckerOf(player)
                    .Check(game.Players[player], player, moves, witness, accuracy.Tolerance, cancellation);
            }
        }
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

    private Checker CheckerOf(int player) => checkers[player % checkers.Length] ??= new(game.Network, game.Rules);
}
