using Dspi.Core.Games;
using Dspi.Core.Responses.Benders;
using Dspi.Core.Responses.Flows;
using Dspi.Core.Responses.ShortestPath;
using Dspi.Core.Responses.Trips;
using Dspi.Core.Runs;

namespace Dspi.Core.Responses;

/// <summary>All that one kind of adversary supplies to the rounds, the planners and the exact searches.</summary>
internal abstract class AdversarySolvers
{
    /// <summary>The solvers of one agent's responses.</summary>
    public static AdversarySolvers For(Network network, GameRules rules, Agent agent) =>
        For(rules, rules.FacesOnePath(network, agent));

    /// <summary>The solvers for problems in which all agents of a game take part.</summary>
    public static AdversarySolvers For(Game game) => For(game.Rules, game.HasLonePaths);

    /// <summary>The general solvers, which take lone paths too.</summary>
    public static BendersSolvers ByCuts(GameRules rules) =>
        rules.IsOfFlows ? new FlowSolvers(rules) : new TripSolvers(rules);

    /// <summary>The game for solvers that need all its agents on one plain network.</summary>
    public abstract Reduction Reduce(Game game);

    /// <summary>One agent's view. If its game is not plain, that is of a network made for it alone.</summary>
    public abstract AgentView CreateView(Network network, Agent agent, int player);

    /// <summary>Whether every best response is so quick that moving it to another thread would cost more.</summary>
    public abstract bool IsBrief(Network network, Engine engine);

    /// <summary>
    /// Improves a problem that is not concave until its value is within the tolerance of its bound, or the effort is
    /// spent.
    /// </summary>
    public abstract void Maximize(
        InterdictionProblem problem, Engine engine, Accuracy accuracy, CancellationToken cancellation);

    /// <summary>
    /// The ways to find a continuous plan, to be tried in turn. Each returns null if it is cancelled with nothing.
    /// </summary>
    public abstract IReadOnlyList<Func<PlanCandidate?>> ContinuousPlanners(
        Game game, ImmutableArray<BudgetConstraint> buyers, Engine engine, CancellationToken cancellation);

    private static AdversarySolvers For(GameRules rules, bool isLonePath) =>
        isLonePath ? new PathSolvers(rules) : ByCuts(rules);
}
