using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Certificates.ShortestPath;

/// <summary>The check for adversaries who take shortest paths. It adds up the lengths by a rule of its own.</summary>
internal sealed class PathCheck(Network network, bool isDiscrete) : AdversaryCheck
{
    private const int MostRemembered = 4096;

    private readonly PlainDijkstra dijkstra = new(network);

    /// <summary>
    /// An agent, the sites that the others hold, and a value on which no move gains. A list of equilibria, or
    /// many starts on one game, put the same question again and again.
    /// </summary>
    private readonly HashSet<(Agent, Move, double)> proved = [];

    private FlowBound FlowBound => field ??= new(network);

    private double[] Lengths => field ??= new double[network.ArcCount];

    public override double Value(Agent agent, IEnumerable<Move> moves) =>
        dijkstra.Distance(agent, moves.Any() ? LengthsUnder(agent, moves) : network.Lengths.AsSpan());

    public override AgentResult WithReply(
        AgentResult result, Agent agent, IReadOnlyList<Outcome> outcomes, int? scenario = null) => result with
        {
            Value = Value(agent, outcomes.Single().Others),
            Path = dijkstra.LastPath(),
            GivesUp = dijkstra.GivesUp,
            IsCutOff = dijkstra.IsCutOff,
        };

    public override double BoundResponse(Agent agent, IReadOnlyList<Outcome> others, Witness witness) =>
        FlowBound.Of(agent, LengthsUnder(agent, others.Single().Others), (witness as PathWitness)?.Paths ?? []);

    public override ResponseBound FindResponse(
        Agent agent, IReadOnlyList<Outcome> others, (Move Move, double Value) held, Witness? witness, double enough,
        CancellationToken cancellation)
    {
        var unbeaten = new ResponseBound(held.Move, held.Value, held.Value);
        if (others is not [var only])
            return Solve(agent, others, held, enough, cancellation);
        if (witness is PathWitness { Proved: { } proof } evidence
            && proof.Holds(agent, only.Others) && proof.Bound >= held.Value)
        {
            if (!Precision.IsGain(held.Value, proof.Bound))
                return unbeaten;
            if (evidence.IsPartial || proof.Bound <= enough)
                return unbeaten with { Bound = proof.Bound };
        }

        if (!Precision.IsGain(held.Value, ValueIfAllBought(agent, only.Others)))
            return unbeaten;
        var extended =
            Move.OfArcs(only.Others.SelectMany(move => move.Purchases).Select(bought => bought.Arc).Distinct());
        if (proved.Contains((agent, extended, held.Value)))
            return unbeaten;
        var found = Solve(agent, others, held, enough, cancellation);
        if (proved.Count == MostRemembered)
            proved.Clear();
        proved.Add((agent, extended, found.Bound));
        return found;
    }

    public override double BoundPlan(Game game, bool pooled, Certificate measured, PlanWitness? witness) =>
        MulticommodityBound.Of(
            game, (witness as MulticommodityFlow)?.Flows ?? [.. measured.Agents.Select(OnItsPath)], pooled);

    private static ImmutableArray<WeightedPath> OnItsPath(AgentResult agent) =>
        [new WeightedPath([.. agent.Path ?? []], 1)];

    /// <summary>The value if the agent could buy at once every site that it can afford alone.</summary>
    private double ValueIfAllBought(Agent agent, IEnumerable<Move> others)
    {
        LengthsUnder(agent, others);
        for (int site = 0; site < agent.Costs.Length; site++)
        {
            if (Precision.IsAffordable(agent.Costs[site], agent.Budget))
                network.Extend(agent, site, Lengths);
        }

        return dijkstra.Distance(agent, Lengths);
    }

    /// <summary>Bounds a response without evidence, by the checker's own program.</summary>
    private ResponseBound Solve(
        Agent agent, IReadOnlyList<Outcome> others, (Move Move, double Value) held, double enough,
        CancellationToken cancellation)
    {
        LengthScenario[] outcomes = [.. others.Select(
            outcome => new LengthScenario(outcome.Probability, [.. LengthsUnder(agent, outcome.Others)]))];
        return new DiscreteBound(network, dijkstra, agent, outcomes).Find(held, enough, cancellation);
    }

    /// <summary>Valid until the next call.</summary>
    private double[] LengthsUnder(Agent agent, IEnumerable<Move> moves)
    {
        network.Lengths.CopyTo(Lengths);
        foreach (var move in moves)
        {
            foreach (var (site, amount) in move.Purchases)
            {
                if (isDiscrete)
                    network.Extend(agent, site, Lengths);
                else
                    network.Lengthen(agent, site, amount, Lengths);
            }
        }

        return Lengths;
    }
}
