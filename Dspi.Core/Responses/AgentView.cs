using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Responses;

/// <summary>
/// The network as one agent sees it, with everybody's moves but its own, and its adversary's reply to any purchases.
/// Rounds and searches know an adversary only through this. A purchase never lowers a value.
/// </summary>
internal abstract class AgentView(Network network, Agent agent)
{
    public Network Network { get; } = network;

    public Agent Agent { get; } = agent;

    public BudgetConstraint Budget { get; } = BudgetConstraint.Of(agent);

    public abstract bool IsDiscrete { get; }

    /// <summary>A view in a game without types, in which nobody else has acted.</summary>
    public static AgentView Of(Game game, Agent agent) =>
        AdversarySolvers.For(game).CreateView(game.Network, agent, -1);

    /// <summary>
    /// Takes, for some arcs, the sum of what the other agents now buy there, layer after layer if there are types.
    /// </summary>
    public abstract void Apply(ReadOnlySpan<ArcAmount> loads);

    /// <summary>The agent's value if it buys this.</summary>
    /// <param name="purchases">Its own purchases.</param>
    /// <param name="used">Gets the arcs of the adversary's reply. Only a purchase there can raise the value.</param>
    public abstract double ValueOf(ReadOnlySpan<ArcAmount> purchases, List<int>? used = null);

    /// <summary>The most that a discrete purchase of an arc of the last reply adds to the value.</summary>
    public abstract double Rise(int arc);

    /// <summary>By arc, whether a purchase there can matter to a value that is below a ceiling.</summary>
    public abstract bool[] ArcsThatMatter(double ceiling);

    /// <summary>A solver of best responses, which follows this view.</summary>
    public abstract IResponder CreateResponder(Engine engine);

    /// <summary>A solver of regularized steps from a move, which follows this view.</summary>
    public abstract IRegularizedResponder CreateRegularizedResponder(double tau, Penalty penalty, Move start);
}
