using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Certificates.Trips;

/// <summary>The check for lists of trips, whether they avoid length or sensors, in any scenarios.</summary>
internal sealed class TripCheck(Network network, GameRules rules) : CutCheck(network, rules)
{
    private readonly TripSearch search = new(network, rules);

    public override CommodityCheck Commodities(Agent agent, IReadOnlyList<Outcome> others) =>
        new TripCommodities(search, agent, others);

    public override AgentResult WithReply(
        AgentResult result, Agent agent, IReadOnlyList<Outcome> outcomes, int? scenario = null)
    {
        var (use, value, givenUp) = (new double[search.Network.ArcCount], 0.0, 0.0);
        foreach (var (probability, moves) in outcomes)
        {
            var commodities = new TripCommodities(search, agent, [new Outcome(1, moves)], scenario);
            var replies = new AdversaryReply[commodities.Weights.Length];
            value += probability * commodities.Value(Move.Empty, replies);
            foreach (var (reply, weight) in replies.Zip(commodities.Weights))
            {
                givenUp += reply.Arcs.IsEmpty ? probability * weight : 0;
                foreach (int arc in reply.Arcs)
                    use[arc] += probability * weight;
            }
        }

        return result with
        {
            Value = value,
            GivenUp = givenUp,
            Use = [.. use.Select((weight, arc) => new ArcAmount(arc, weight)).Where(used => used.Amount > 0)],
        };
    }
}
