using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Certificates;

/// <summary>Puts the verdicts on a game's players together as verdicts on its agents.</summary>
internal static class TypeMeans
{
    /// <summary>The certificate with a result for each agent, from one with a result for each player.</summary>
    public static Certificate ByAgent(this Certificate certificate, Game game)
    {
        if (!game.HasTypes)
            return certificate;

        var results = certificate.Agents.Zip(game.Roles).ToLookup(pair => pair.Second.Agent, pair => pair.First);
        return certificate with
        {
            Agents = [.. game.Agents.Select((agent, position) => Of(agent, [.. results[position]]))],
            Deviation = certificate.Deviation is { } better
                ? better with { Agent = game.Roles[better.Agent].Agent, Type = game.Roles[better.Agent].Type }
                : null,
        };
    }

    private static AgentResult Of(Agent agent, AgentResult[] players)
    {
        if (agent.Types.IsEmpty)
            return players[0];

        AgentResult[] types = [.. players.Zip(
            agent.Types, (result, type) => result with { Name = type.Name, Probability = type.Probability })];
        return new AgentResult
        {
            Name = agent.Name,
            Move = Move.Empty,
            Types = types,
            Baseline = Mean(type => type.Baseline),
            Value = Mean(type => type.Value),
            BestResponse = Mean(type => type.BestResponse),
            Spent = Mean(type => type.Spent),
            GivenUp = Mean(type => type.Path is null ? type.GivenUp : type.GivesUp ? 1 : 0),
            FlowBefore = Mean(type => type.FlowBefore),
            FlowAfter = Mean(type => type.FlowAfter),
            Unmet = Mean(type => type.Unmet),
            Cut = types[0].Cut is null ? null : [.. types.SelectMany(type => type.Cut ?? []).Distinct().Order()],
            Use = [.. types.SelectMany(UseOf).AggregateBy(used => used.Arc, 0.0, (sum, used) => sum + used.Amount)
                .Where(sum => sum.Value > 0).OrderBy(sum => sum.Key).Select(sum => new ArcAmount(sum.Key, sum.Value))],
            Content = types.Aggregate((bool?)true, (all, type) => all & type.Content),
        };

        double? Mean(Func<AgentResult, double?> figure) => types.Where(type => type.Probability > 0)
            .Aggregate((double?)0, (sum, type) => sum + (type.Probability * figure(type)));
    }

    private static IEnumerable<ArcAmount> UseOf(AgentResult type) =>
        (type.Use ?? [.. (type.Path ?? []).Select(arc => new ArcAmount(arc, 1))])
            .Select(used => used with { Amount = used.Amount * type.Probability.GetValueOrDefault() });
}
