using Dspi.Core.Certificates;
using Dspi.Core.Games;

namespace Dspi.Core.Responses;

/// <summary>
/// A game in the plain terms that its solvers know. Its first arcs are the sites of the user's game, and nobody can buy
/// any other, so a move means the same in both. Nothing else of it may reach a user or the checker unchecked.
/// </summary>
/// <param name="Game">The plain game, which is the user's own if that is plain.</param>
/// <param name="Restate">Puts a planner's evidence in the user's terms.</param>
internal sealed record Reduction(Game Game, Func<PlanWitness, PlanWitness> Restate)
{
    public static Reduction Of(Game game) => AdversarySolvers.For(game).Reduce(game);
}
