using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Responses;
using Dspi.Core.Runs;

namespace Dspi.Core.Dynamics;

/// <summary>One agent at play: its own data and its warm solver. It answers at once, on the caller's thread.</summary>
/// <param name="network">The shared network.</param>
/// <param name="rules">The kind of game.</param>
/// <param name="agent">The agent's full data.</param>
/// <param name="player">Its position among the game's agents.</param>
/// <param name="engine">Who solves its responses.</param>
/// <param name="isPrivate">Whether nothing but its moves and its contentment may leave it.</param>
internal sealed class Interdictor(
    Network network, GameRules rules, Agent agent, int player, Engine engine, bool isPrivate = false)
    : IInterdictor, IDisposable
{
    private readonly AgentView view = AdversarySolvers.For(network, rules, agent).CreateView(network, agent, player);
    private IResponder? responder;
    private IRegularizedResponder? regularized;
    private (Step Step, Move? Move) last;

    /// <summary>The best value of a concave game, or null if the loads have changed since it was solved.</summary>
    private double? bestResponse;

    public ValueTask<Reply> RespondAsync(Turn turn, CancellationToken cancellation)
    {
        // Only a private agent knows its budget, so only it can refuse a start. Its figures stay out of the message.
        if (isPrivate && !view.Budget.CanAfford(turn.Current))
            throw new InputException("--start", $"{Agent.PlaceOf(agent.Name)} cannot afford its move");
        var (solved, best, bound) = Solve(turn, judgesCurrent: false, cancellation);
        var held = turn.Current.Purchases.AsSpan();
        double value = held.SequenceEqual(solved.Purchases) ? best : view.ValueOf(held);
        double tolerance = turn.Accuracy.Tolerance;
        var move = turn.Step.Tau > 0 ? Regularize(turn, best, cancellation)
            : Precision.IsGain(value, best) ? Move.Of(solved.Purchases)
            : null;
        if (turn.Step.Share < 1 && move is not null)
            move = turn.Current.Toward(move, turn.Step.Share);
        last = (turn.Step, move);
        return new(new Reply(
            turn.Current.Equals(move) ? null : move, IsWithinTolerance(value), isPrivate ? null : value,
            isPrivate ? null : best)
        {
            NeedsEffort = bound > best && !IsWithinTolerance(best),
        });

        bool IsWithinTolerance(double reached) =>
            (rules.IsDiscrete && !Precision.IsGain(reached, bound)) || Precision.Regret(reached, bound) <= tolerance;
    }

    public ValueTask<Witness> WitnessAsync(Turn turn, CancellationToken cancellation) => isPrivate
        ? throw new InvalidOperationException("A private agent's witness would reveal its costs.")
        : new(Solve(turn, judgesCurrent: true, cancellation).Responder.Witness(cancellation));

    public ValueTask<bool> AttestAsync(Turn turn, Profile profile, CancellationToken cancellation)
    {
        var witness = Solve(turn, judgesCurrent: true, cancellation).Responder.Witness(cancellation);
        var checker = new Checker(network, rules);
        var verdict =
            checker.Check(
                agent, player, new ProfileMoves(profile, rules.Types), witness, turn.Accuracy.Tolerance, cancellation);
        return new(verdict.Result.Content == true);
    }

    public void Dispose() => responder?.Dispose();

    /// <summary>A regularized step goes on from the last one, unless something else has set the move since.</summary>
    private Move Regularize(Turn turn, double best, CancellationToken cancellation)
    {
        if (regularized is null || last.Step != turn.Step || !turn.Current.Equals(last.Move))
            regularized = view.CreateRegularizedResponder(turn.Step.Tau, turn.Step.Penalty, turn.Current);
        last = default;
        return regularized.Respond(turn.Current, best, cancellation);
    }

    private (IResponder Responder, double Best, double Bound) Solve(
        Turn turn, bool judgesCurrent, CancellationToken cancellation)
    {
        if (!turn.Loads.IsEmpty)
        {
            view.Apply(turn.Loads.Span);
            responder?.Update(turn.Loads.Span);
            bestResponse = null;
        }

        responder ??= view.CreateResponder(engine);
        var (best, bound) = rules.IsConcave
            ? (bestResponse ??= responder.Respond(cancellation), bestResponse.Value)
            : responder.RespondWithin(turn.Accuracy, turn.Current, judgesCurrent, cancellation);
        return (responder, best, bound);
    }
}
