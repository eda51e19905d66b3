using Dspi.Core.Certificates;
using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Formats.Results;

/// <summary>
/// What a profile does to each site, for pictures and exports. Under mixes, types or scenarios, every figure is the
/// expected one.
/// </summary>
internal sealed class ProfileEffect
{
    private readonly Game game;
    private readonly PlainDijkstra search;
    private readonly Lazy<AdversaryCheck> check;

    /// <summary>By agent, who it may be, and what it then may buy.</summary>
    private readonly (Agent Player, double Probability, IReadOnlyList<MixEntry> Mix)[][] roles;

    /// <param name="game">The game.</param>
    /// <param name="mixes">A mix for each agent or type.</param>
    /// <param name="given">An agent's type that is taken as certain.</param>
    public ProfileEffect(Game game, IReadOnlyList<IReadOnlyList<MixEntry>> mixes, (int Agent, int Type)? given = null)
    {
        (this.game, search, check) = (game, new PlainDijkstra(game.Network), new(() => AdversaryCheck.For(game)));
        roles = [.. game.Roles.Index().Where(role => role.Item.Agent != given?.Agent || role.Item.Type == given?.Type)
            .GroupBy(
                role => role.Item.Agent,
                role => (game.Players[role.Index], role.Item.Agent == given?.Agent ? 1 : role.Item.Probability,
                    mixes[role.Index]))
            .Select(own => own.ToArray())];
        Amounts = [.. roles.Select((_, agent) => Expected(MixOf(agent)))];
        Added = new double[game.Network.Sites.Count];
        foreach (var (_, probability, numbers) in game.Network.Possible)
        {
            var (rule, added) = (new PurchaseRule(numbers, game.Interdiction), new Dictionary<int, double>());
            foreach (var (site, amount) in Amounts.SelectMany(amounts => amounts))
                added[site] = rule.AddExpected(site, added.GetValueOrDefault(site), amount);
            foreach (var (site, length) in added)
                Added[site] += probability * length;
        }

        Lengths = LengthsWith(game.Network.Sites.OfArc);
    }

    /// <summary>By agent, its amount on each site that it buys.</summary>
    public IReadOnlyList<SortedDictionary<int, double>> Amounts { get; }

    /// <summary>By site, the length that all agents add; infinite if it is closed, or under a mix may be.</summary>
    public double[] Added { get; }

    /// <summary>By arc, the length afterwards, without what junctions add.</summary>
    public double[] Lengths { get; }

    public static ProfileEffect Of(Game game, Result result, (int Agent, int Type)? given = null) => new(
        game,
        [.. result.Agents.SelectMany(agent => agent.Players())
            .Select(player => player.Mix ?? [new MixEntry(1, player.Move)])],
        given);

    /// <summary>The effect of no purchases at all.</summary>
    public static ProfileEffect OfNothing(Game game, (int Agent, int Type)? given = null) =>
        new(game, [.. game.Players.Select(_ => (MixEntry[])[new(1, Move.Empty)])], given);

    /// <summary>
    /// An agent's expected value, its adversaries' use of each arc and their minimum cuts, in a game that has more than
    /// lone paths.
    /// </summary>
    /// <param name="agent">Its position. It must not be private.</param>
    /// <param name="scenario">The one possible scenario to look at; null for all.</param>
    public (double Value, SortedDictionary<int, double> Use, SortedSet<int> Cut) Reply(int agent, int? scenario = null)
    {
        var (value, use, cut) = (0.0, new SortedDictionary<int, double>(), new SortedSet<int>());
        foreach (var (player, probability, mix) in roles[agent].Where(role => role.Probability > 0))
        {
            var outcomes =
                Core.Certificates.Outcome.Of(roles.Select((_, other) => other == agent ? mix : MixOf(other)));
            var reply = check.Value.WithReply(
                new AgentResult { Name = player.Name, Move = Move.Empty }, player, outcomes, scenario);
            cut.UnionWith(reply.Cut ?? []);
            value += probability * reply.Value.GetValueOrDefault();
            foreach (var (arc, weight) in reply.Use ?? [])
                use[arc] = use.GetValueOrDefault(arc) + (probability * weight);
        }

        return (value, use, cut);
    }

    /// <summary>
    /// A shortest path of the agent's adversary when nobody acts; empty if it is private, gives up, or has several.
    /// </summary>
    public List<int> RouteBefore(Agent agent) => Route(agent, game.Network.Lengths.AsSpan());

    public List<int> RouteAfter(Agent agent) => Route(
        agent,
        game.Network.Sites.Kind == SiteKind.Junctions ? LengthsWith(arc => game.Network.SiteOn(agent, arc)) : Lengths);

    private static SortedDictionary<int, double> Expected(IReadOnlyList<MixEntry> mix)
    {
        var amounts = new SortedDictionary<int, double>();
        foreach (var (probability, move) in mix.Where(entry => entry.Probability > 0))
        {
            foreach (var (site, amount) in move.Purchases)
                amounts[site] = amounts.GetValueOrDefault(site) + (probability * amount);
        }

        return amounts;
    }

    private MixEntry[] MixOf(int agent) =>
        [.. roles[agent].SelectMany(
            role => role.Mix, (role, entry) => entry with { Probability = role.Probability * entry.Probability })];

    private double[] LengthsWith(Func<int, int> siteOn) => [.. Enumerable.Range(0, game.Network.ArcCount).Select(arc =>
        game.Network.Possible.Sum(scenario => scenario.Probability * scenario.Network.Lengths[arc])
            + (siteOn(arc) is >= 0 and var site ? Added[site] : 0))];

    private List<int> Route(Agent agent, ReadOnlySpan<double> lengths)
    {
        if (agent.IsPrivate || !game.HasLonePaths)
            return [];

        search.Distance(agent, lengths);
        return search.LastPath();
    }
}
