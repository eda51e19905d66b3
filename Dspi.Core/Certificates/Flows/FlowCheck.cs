using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Certificates.Flows;

/// <summary>The check for adversaries who move goods, as much as they can or at the least cost.</summary>
internal sealed class FlowCheck(Network network, GameRules rules) : CutCheck(network, rules)
{
    private readonly Dictionary<(Agent, Network, int), double> untouched = [];

    public Network Network { get; } = network;

    public bool IsMaxFlow { get; } = rules.Adversary == AdversaryKind.MaxFlow;

    /// <summary>The untouched flow of an agent's trip in a scenario, which is found once.</summary>
    public double Untouched((Agent, Network, int) trip, Func<double> find) =>
        untouched.TryGetValue(trip, out double known) ? known : untouched[trip] = find();

    public override CommodityCheck Commodities(Agent agent, IReadOnlyList<Outcome> others) =>
        new FlowCommodities(this, agent, others);

    public override AgentResult WithReply(
        AgentResult result, Agent agent, IReadOnlyList<Outcome> outcomes, int? scenario = null)
    {
        var (use, cut) = (new double[Network.ArcCount], new SortedSet<int>());
        var (value, missing, before) = (0.0, 0.0, 0.0);
        foreach (var (probability, moves) in outcomes)
        {
            var (commodities, sum) = (new FlowCommodities(this, agent, [new Outcome(1, moves)], scenario), 0.0);
            foreach (var (commodity, weight) in commodities.Weights.Index())
            {
                var flow = commodities.Solve(commodity, Move.Empty);
                (sum, missing) = (sum + (flow.Value * weight), missing + (probability * weight * flow.Missing));
                before += IsMaxFlow ? probability * weight * commodities.Untouched(commodity) : 0;
                for (int arc = 0; arc < use.Length; arc++)
                    use[arc] += probability * weight * flow.Graph.FlowOn(arc);
                cut.UnionWith(IsMaxFlow ? Enumerable.Range(0, use.Length).Where(flow.Graph.IsInCut) : []);
            }

            value += probability * sum;
        }

        result = result with
        {
            Value = value,
            Use = [.. use.Select((flow, arc) => new ArcAmount(arc, flow)).Where(used => used.Amount > 0)],
        };
        return IsMaxFlow
            ? result with { FlowBefore = before, FlowAfter = before - missing, Cut = [.. cut] }
            : result with { Unmet = missing };
    }
}
