using Dspi.Core.Certificates.Flows;
using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Certificates.Trips;
using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Certificates;

/// <summary>What is known of a best response.</summary>
/// <param name="Move">The best affordable move found.</param>
/// <param name="Value">What it reaches.</param>
/// <param name="Bound">A value on which no affordable move gains.</param>
internal readonly record struct ResponseBound(Move Move, double Value, double Bound);

/// <summary>
/// The checker's knowledge of one kind of adversary, taken from its definition. It finds values and bounds, and leaves
/// every verdict to its caller. Wrong evidence may give a poor bound, never a wrong one.
/// </summary>
internal abstract class AdversaryCheck
{
    /// <summary>
    /// The check of one agent's responses. Agents that both face one path, or both do not, can share it.
    /// </summary>
    public static AdversaryCheck For(Network network, GameRules rules, bool isLonePath) =>
        isLonePath ? new PathCheck(network, rules.IsDiscrete)
            : rules.IsOfFlows ? new FlowCheck(network, rules) : new TripCheck(network, rules);

    /// <summary>One check for all agents of a game.</summary>
    public static AdversaryCheck For(Game game) => For(game.Network, game.Rules, game.HasLonePaths);

    /// <summary>The agent's expected value if it makes a move.</summary>
    public double Expected(Agent agent, IReadOnlyList<Outcome> others, Move own) =>
        others.Sum(outcome => outcome.Probability * Value(agent, outcome.Others.Append(own)));

    /// <summary>The agent's value under these moves.</summary>
    public abstract double Value(Agent agent, IEnumerable<Move> moves);

    /// <summary>Adds to a result the agent's expected value, and its adversary's reply.</summary>
    /// <param name="result">The result.</param>
    /// <param name="agent">The agent.</param>
    /// <param name="outcomes">What everybody buys, the agent too.</param>
    /// <param name="scenario">The one possible scenario to look at; null for all.</param>
    public abstract AgentResult WithReply(
        AgentResult result, Agent agent, IReadOnlyList<Outcome> outcomes, int? scenario = null);

    /// <summary>What no affordable move of a concave game passes; infinite if the evidence is of no use.</summary>
    public abstract double BoundResponse(Agent agent, IReadOnlyList<Outcome> others, Witness witness);

    /// <summary>
    /// Bounds a best response in a game that is not concave. The move is the held one unless another gains.
    /// </summary>
    /// <param name="agent">The agent.</param>
    /// <param name="others">What the others do.</param>
    /// <param name="held">An affordable move, and a value that the agent is known to reach.</param>
    /// <param name="witness">The solver's word, if there is one.</param>
    /// <param name="enough">A bound up to this value need not be lowered.</param>
    /// <param name="cancellation">Ends the check by an exception.</param>
    public abstract ResponseBound FindResponse(
        Agent agent, IReadOnlyList<Outcome> others, (Move Move, double Value) held, Witness? witness, double enough,
        CancellationToken cancellation);

    /// <summary>What no continuous plan's welfare passes. Without evidence it uses the replies to a profile.</summary>
    public abstract double BoundPlan(Game game, bool pooled, Certificate measured, PlanWitness? witness);
}
