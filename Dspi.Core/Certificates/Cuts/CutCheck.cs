using Dspi.Core.Games;

namespace Dspi.Core.Certificates.Cuts;

/// <summary>
/// The bounds for any adversary whose value is a weighted sum of commodities, each at most an affine function of the
/// amounts for every reply that it could make. In a concave game no move beats the mean of those functions plus
/// the budget times its steepest slope. In any other a <see cref="BranchProof"/> shows the same case by case.
/// </summary>
internal abstract class CutCheck(Network network, GameRules rules) : AdversaryCheck
{
    public bool IsDiscrete => rules.IsDiscrete;

    /// <summary>An agent's commodities against what the others do.</summary>
    public abstract CommodityCheck Commodities(Agent agent, IReadOnlyList<Outcome> others);

    public sealed override double Value(Agent agent, IEnumerable<Move> moves) =>
        Commodities(agent, [new Outcome(1, moves)]).Value(Move.Empty);

    public sealed override double BoundResponse(Agent agent, IReadOnlyList<Outcome> others, Witness witness)
    {
        var mean = new MeanBound(network.Sites.Count);
        mean.Add(Commodities(agent, others), (witness as ReplyWitness)?.Replies ?? []);
        return mean.Constant + RoundUp.Product(agent.Budget, mean.Steepest(agent.Costs));
    }

    public sealed override ResponseBound FindResponse(
        Agent agent, IReadOnlyList<Outcome> others, (Move Move, double Value) held, Witness? witness, double enough,
        CancellationToken cancellation)
    {
        var commodities = Commodities(agent, others);
        if (witness is ReplyWitness { Proved: { } proof } evidence
            && proof.Holds(agent, ProvedResponse.HeldIn(others, IsDiscrete), commodities)
            && !Precision.IsGain(proof.Bound + commodities.Resolution, held.Value))
        {
            if (!Precision.IsGain(held.Value + commodities.Resolution, proof.Bound))
                return new ResponseBound(held.Move, held.Value, held.Value);
            if (evidence.IsPartial || proof.Bound <= enough || !IsDiscrete)
                return new ResponseBound(held.Move, held.Value, proof.Bound);
        }

        return IsDiscrete
            ? new PlainBranching(commodities, agent, enough, cancellation).Find(held)
            : new ResponseBound(held.Move, held.Value, double.PositiveInfinity);
    }

    public sealed override double BoundPlan(Game game, bool pooled, Certificate measured, PlanWitness? witness)
    {
        var (mean, first) = (new MeanBound(network.Sites.Count), 0);
        var given = (witness as ReplyPlanWitness)?.Replies.OrderBy(entry => entry.Commodity).ToArray();
        int taken = 0;
        foreach (var agent in game.Agents)
        {
            var commodities = Commodities(agent, [new Outcome(1, [])]);
            int count = commodities.Weights.Length;
            WeightedReply[] own = given is null
                ? RepliesUnder(agent, count)
                : [.. given.Skip(taken).TakeWhile(entry => entry.Commodity < first + count)
                    .Select(entry => entry with { Commodity = entry.Commodity - first })];
            mean.Add(commodities, own);
            (first, taken) = (first + count, taken + own.Length);
        }

        double[] steepest = [.. game.Agents.Select(agent => mean.Steepest(agent.Costs))];
        if (pooled)
            Array.Fill(steepest, steepest.Max());
        return mean.Constant + game.Agents.Zip(steepest, (agent, slope) => RoundUp.Product(agent.Budget, slope)).Sum();

        WeightedReply[] RepliesUnder(Agent agent, int count)
        {
            var replies = new AdversaryReply[count];
            Commodities(agent, [new Outcome(1, measured.Agents.Select(result => result.Move))])
                .Values(Move.Empty, replies);
            return [.. replies.Select((reply, commodity) => new WeightedReply(commodity, 1, reply))];
        }
    }
}
