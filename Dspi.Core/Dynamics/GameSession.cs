using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Responses;
using Dspi.Core.Runs;

namespace Dspi.Core.Dynamics;

/// <summary>
/// A game with an interdictor for each agent: all that a coordinator needs to play it. One session serves any number of
/// runs, one at a time, and its agents stay warm between them.
/// </summary>
internal sealed class GameSession : IDisposable
{
    private readonly IReadOnlyList<IInterdictor> interdictors;
    private readonly ProfileState state;
    private readonly InterdictorChannel channel;

    public GameSession(Game game, IReadOnlyList<IInterdictor> interdictors)
    {
        (Game, Checker, this.interdictors) = (game, new ProfileChecker(game), interdictors);
        state = new ProfileState(game);
        channel = new InterdictorChannel(state, interdictors);
    }

    public Game Game { get; }

    /// <summary>The game for solvers that have every agent's data. See <see cref="Reduction"/>.</summary>
    public Game PlainGame => field ??= Reduction.Of(Game).Game;

    public ProfileChecker Checker { get; }

    /// <summary>The moves as they stand.</summary>
    public Profile Profile => state.Profile;

    /// <summary>The requests and replies so far.</summary>
    public long Messages => channel.Messages;

    /// <summary>A session whose agents all answer in this process.</summary>
    public static GameSession InProcess(Game game, Engine engine)
    {
        if (game.Agents.FirstOrDefault(agent => agent.IsPrivate) is { } absent)
        {
            throw new InputException(
                Agent.PlaceOf(absent.Name), "it is private, so it plays only in its own silo; use --cluster");
        }

        return new GameSession(game, [.. game.Players.Select(InterdictorOf)]);

        Interdictor InterdictorOf(Agent agent, int player) => new(game.Network, game.Rules, agent, player, engine);
    }

    /// <summary>Replaces one agent's move, and returns the sum of the changes in its amounts.</summary>
    public double Play(int player, Move move) => state.Play(player, move);

    /// <summary>Replaces every move.</summary>
    public void Play(Profile profile)
    {
        for (int player = 0; player < profile.Moves.Length; player++)
        {
            if (!ReferenceEquals(state[player], profile.Moves[player]))
                state.Play(player, profile.Moves[player]);
        }
    }

    /// <summary>Asks an agent what it would do now. Its move is not played.</summary>
    public ValueTask<Reply> AskAsync(int player, Step step, Accuracy accuracy, CancellationToken cancellation) =>
        channel.AskAsync(player, step, accuracy, cancellation);

    /// <summary>Plays a profile and has the independent checker judge it.</summary>
    public Task<Certificate> CertifyAsync(Profile profile, Accuracy accuracy, CancellationToken cancellation)
    {
        Play(profile);
        return Checker.CheckAsync(profile, channel, accuracy, cancellation);
    }

    /// <summary>The same, but if the check cannot finish, only the values.</summary>
    public Task<Certificate> CertifyOrMeasureAsync(Profile profile, Accuracy accuracy, CancellationToken cancellation)
    {
        Play(profile);
        return Checker.CheckOrMeasureAsync(profile, channel, accuracy, cancellation);
    }

    public void Dispose()
    {
        foreach (var interdictor in interdictors.OfType<IDisposable>())
            interdictor.Dispose();
    }
}
