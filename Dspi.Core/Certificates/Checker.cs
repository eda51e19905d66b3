using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Certificates;

/// <summary>
/// The only code that may call an agent content. It shares no logic with the solvers: it adds up budgets again, finds
/// values by its own <see cref="AdversaryCheck"/>, and bounds each best response from evidence that it checks first. It
/// looks at one agent at a time, so a private agent can run it at home.
/// </summary>
internal sealed class Checker(Network network, GameRules rules)
{
    private readonly AdversaryCheck?[] checks = new AdversaryCheck?[2];
    private readonly Dictionary<Agent, Lazy<double>> baselines = [];

    /// <summary>Whether an exception only says that a check gave up, or was stopped by this token.</summary>
    public static bool IsUnfinished(Exception failure, CancellationToken cancellation) =>
        failure is SolverException || (failure is OperationCanceledException && cancellation.IsCancellationRequested);

    public static double Spending(Agent agent, Move move)
    {
        double spent = 0;
        foreach (var purchase in move.Purchases)
            spent += RoundUp.Product(purchase.Amount, agent.Costs[purchase.Arc]);
        return spent;
    }

    /// <summary>A bound that leaves a value within a gap, even if a move passes it by less than a gain.</summary>
    public static double Enough(double value, double gap) => value / (1 - Math.Max(0, gap - (2 * Precision.Gain)));

    /// <summary>
    /// The verdict in a game that is not concave. It is open while the gap lies between the best move and the bound.
    /// </summary>
    public static AgentVerdict JudgeDiscrete(
        int player, AgentResult measured, bool affordable, ResponseBound found, double gap)
    {
        double value = measured.Value.GetValueOrDefault();
        bool refuted = !affordable || IsBeyondGap(found.Value);
        bool? content = refuted ? false : IsBeyondGap(found.Bound) ? null : true;
        return new AgentVerdict(
            measured with { BestResponse = found.Bound, Content = content },
            content != true
                && Precision.IsGain(value, found.Value) ? new Deviation(player, found.Move, found.Value) : null,
            refuted)
        {
            IsBounded = content is null || Precision.Regret(found.Value, found.Bound) > Math.Max(gap, Precision.Gain),
        };

        bool IsBeyondGap(double better) => Precision.IsGain(value, better) && Precision.Regret(value, better) > gap;
    }

    /// <summary>Has a spare thread find an agent's value when nobody acts.</summary>
    public void PrefetchBaseline(Agent agent)
    {
        if (!baselines.ContainsKey(agent))
            baselines[agent] = Prefetch.Of(() => new Checker(network, rules).CheckOf(agent).Value(agent, []));
    }

    /// <summary>An agent's value, path and spending, with no word on whether it could do better.</summary>
    public AgentResult Measure(Agent agent, int player, ProfileMoves profile)
    {
        var (adversary, move) = (CheckOf(agent), profile[player]);
        var outcomes = profile.With(player, move);
        var result = adversary.WithReply(
            new AgentResult { Name = agent.Name, Move = move, Spent = Spending(agent, move) }, agent, outcomes);
        if (!baselines.TryGetValue(agent, out var baseline))
        {
            bool isUntouched = outcomes is [{ Probability: 1 } only] && only.Others.All(Move.Empty.Equals);
            baselines[agent] = baseline = new(isUntouched ? result.Value!.Value : adversary.Value(agent, []));
        }

        result = result with { Baseline = baseline.Value };

        // Whoever gave a list of trips or scenarios reads the use of the arcs, even if the list has one entry.
        return result.Path is { } path && (agent.HasTrips || !network.Scenarios.IsEmpty)
            ? result with
            {
                Use = [.. path.Order().Select(arc => new ArcAmount(arc, 1))],
                GivenUp = result.GivesUp ? 1 : 0,
            }
            : result;
    }

    /// <summary>Whether an agent is content with the profile, and if not, what it should do.</summary>
    /// <param name="agent">The agent.</param>
    /// <param name="player">Its position in the profile.</param>
    /// <param name="profile">The profile.</param>
    /// <param name="witness">A solver's evidence.</param>
    /// <param name="tolerance">The regret that is allowed; in a discrete game 0 allows no gain.</param>
    /// <param name="cancellation">Ends the check by an exception.</param>
    public AgentVerdict Check(
        Agent agent, int player, ProfileMoves profile, Witness witness, double tolerance,
        CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var measured = Measure(agent, player, profile);
        double value = measured.Value.GetValueOrDefault();
        bool affordable = IsAllowed(agent, measured.Move);
        var (adversary, others) = (CheckOf(agent), profile.With(player, Move.Empty));
        if (!rules.IsConcave)
        {
            var held = affordable
                ? (measured.Move, value)
                : (Move.Empty, adversary.Expected(agent, others, Move.Empty));
            if (Confirm(agent, player, profile, witness.Response, held.Item2) is { } better)
                held = (better.Move, better.Value);
            var found = adversary.FindResponse(
                agent, others, held, witness, Enough(value, tolerance), cancellation);
            return JudgeDiscrete(player, measured, affordable, found, tolerance);
        }

        double bound = adversary.BoundResponse(agent, others, witness);
        bool content = affordable && double.IsFinite(bound) && Precision.Regret(value, bound) <= tolerance;
        var deviation = content ? null : Confirm(agent, player, profile, witness.Response, value);
        return new AgentVerdict(
            measured with { BestResponse = affordable ? Math.Max(value, bound) : bound, Content = content },
            deviation,
            !affordable || Precision.Regret(value, deviation?.Value ?? 0) > tolerance);
    }

    private AdversaryCheck CheckOf(Agent agent)
    {
        bool isLonePath = rules.FacesOnePath(network, agent);
        return checks[isLonePath ? 1 : 0] ??= AdversaryCheck.For(network, rules, isLonePath);
    }

    private bool IsAllowed(Agent agent, Move move) =>
        move.Purchases.All(bought =>
            (uint)bought.Arc < network.Sites.Count && (rules.IsDiscrete ? bought.Amount == 1 : bought.Amount >= 0))
        && Precision.IsAffordable(Spending(agent, move), agent.Budget);

    private Deviation? Confirm(Agent agent, int player, ProfileMoves profile, Move proposed, double value)
    {
        if (!IsAllowed(agent, proposed) || proposed.Equals(profile[player]))
            return null;
        double reached = CheckOf(agent).Expected(agent, profile.With(player, proposed), Move.Empty);
        return Precision.IsGain(value, reached) ? new Deviation(player, proposed, reached) : null;
    }
}
