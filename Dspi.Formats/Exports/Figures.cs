using Dspi.Core.Games;
using Dspi.Formats.Games;
using Dspi.Formats.Results;
using Dspi.Formats.Text;

namespace Dspi.Formats.Exports;

/// <summary>One number for each arc or each junction, or null where it has none.</summary>
internal sealed record Figure(string Name, Func<int, double?> Of);

/// <summary>A profile in an export.</summary>
/// <param name="Name">What tells it from the others, which then goes before its columns; null if it is alone.</param>
/// <param name="Effect">What it does.</param>
internal sealed record ExportedProfile(string? Name, ProfileEffect Effect)
{
    public string Column(string name) => Name is null ? name : $"{Name}_{name}";
}

/// <summary>What every export holds: the game's data and, with profiles, what they do. No figure is infinite.</summary>
internal static class Figures
{
    public static List<Figure> OfArcs(Game game, IReadOnlyList<ExportedProfile> profiles)
    {
        var (network, sites) = (game.Network, game.Network.Sites);
        var untouched = new Lazy<ProfileEffect>(() => ProfileEffect.OfNothing(game));
        bool areSites = sites.Kind != SiteKind.Junctions;
        List<Figure> figures =
            [.. Numbers(game), .. areSites ? Terms(game).Select(ByArc) : []];
        foreach (var profile in profiles)
        {
            if (areSites)
            {
                figures.AddRange(Totals(game, profile).Select(ByArc));
                if (game.Adversary.GoesByLength())
                    figures.Add(new(profile.Column("length_after"), arc => Finite(profile.Effect.Lengths[arc])));
            }

            foreach (var (player, agent) in game.Agents.Index())
            {
                if (areSites)
                    figures.Add(ByArc(Amounts(game, profile, player)));
                if (agent.IsPrivate)
                    continue;
                if (!game.HasLonePaths)
                {
                    if (profile == profiles[0])
                        figures.Add(Use($"use_before_{agent.Name}", untouched.Value.Reply(player).Use));
                    var (_, use, cut) = profile.Effect.Reply(player);
                    figures.Add(Use(profile.Column($"use_after_{agent.Name}"), use));
                    if (game.Adversary == AdversaryKind.MaxFlow)
                        figures.Add(Indicator(profile.Column($"cut_{agent.Name}"), [.. cut]));
                    continue;
                }

                if (profile == profiles[0])
                    figures.Add(Indicator($"route_before_{agent.Name}", [.. profile.Effect.RouteBefore(agent)]));
                var after = profile.Effect.RouteAfter(agent);
                figures.Add(Indicator(profile.Column($"route_after_{agent.Name}"), [.. after]));
            }
        }

        return figures;

        Figure ByArc(Figure bySite) => bySite with { Of = arc => bySite.Of(sites.OfArc(arc)) };
    }

    /// <summary>By site; none unless the sites are junctions.</summary>
    public static List<Figure> OfJunctions(Game game, IReadOnlyList<ExportedProfile> profiles) =>
        game.Network.Sites.Kind != SiteKind.Junctions ? [] :
        [
            .. Terms(game),
            .. profiles.SelectMany(profile =>
                Totals(game, profile).Concat(game.Agents.Select((_, player) => Amounts(game, profile, player)))),
        ];

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    /// <summary>
    /// The numbers that the adversary goes by: the network's, and then those that differ in a scenario.
    /// </summary>
    private static IEnumerable<Figure> Numbers(Game game)
    {
        var usual = Of(game.Network);
        var arcs = Enumerable.Range(0, game.Network.ArcCount);
        return usual.Concat(game.Network.Scenarios.SelectMany(scenario => Of(scenario.Network).Zip(usual)
            .Where(pair => arcs.Any(arc => pair.First.Of(arc) != pair.Second.Of(arc)))
            .Select(pair => pair.First with { Name = $"{pair.First.Name}_{scenario.Name}" })));

        Figure[] Of(Network network) => Array.ConvertAll(
            AdversaryNumbers.On(network, game.Adversary),
            number => new Figure(Words.Kebab(number.Key).Replace('-', '_'), arc => Finite(number.Of(arc))));
    }

    private static Figure Use(string name, SortedDictionary<int, double> use) =>
        new(name, arc => use.GetValueOrDefault(arc));

    /// <summary>What a purchase at each site does and costs.</summary>
    private static IEnumerable<Figure> Terms(Game game)
    {
        var sites = game.Network.Sites;
        if (game.IsDiscrete && game.Adversary.GoesByLength())
            yield return new("extension", site => Finite(sites.Extensions[site]));
        if (sites.HasClosures)
            yield return new("closure", site => sites.Extensions[site] == Sites.Closed ? 1 : 0);
        if (!game.IsDiscrete && !sites.Caps.IsEmpty)
            yield return new("cap", site => Finite(sites.Caps[site]));
        Agent[] agents = [.. game.Agents.Where(agent => !agent.IsPrivate)];
        bool areAlike = agents.All(agent => agent.Costs.AsSpan().SequenceEqual(agents[0].Costs.AsSpan()));
        foreach (var agent in areAlike ? agents.Take(1) : agents)
            yield return new(areAlike ? "cost" : $"cost_{agent.Name}", site => Finite(agent.Costs[site]));
    }

    private static IEnumerable<Figure> Totals(Game game, ExportedProfile profile)
    {
        var effect = profile.Effect;
        if (!game.Adversary.GoesByLength())
        {
            string name = game.Adversary == AdversaryKind.Evader ? "has_sensor"
                : game.IsDiscrete ? "is_closed" : "removed";
            yield return new(profile.Column(name), site => game.IsDiscrete ? ChanceBought(site) : effect.Added[site]);
            yield break;
        }

        yield return new(profile.Column("added"), site => Finite(effect.Added[site]));
        if (game.Network.HasClosures)
        {
            yield return new(
                profile.Column("is_closed"), site => double.IsFinite(effect.Added[site]) ? 0 : ChanceBought(site));
        }

        double ChanceBought(int site) =>
            1 - effect.Amounts.Aggregate(1.0, (untouched, own) => untouched * (1 - own.GetValueOrDefault(site)));
    }

    private static Figure Amounts(Game game, ExportedProfile profile, int player) => new(
        profile.Column($"interdiction_{game.Agents[player].Name}"),
        site => profile.Effect.Amounts[player].GetValueOrDefault(site));

    private static Figure Indicator(string name, HashSet<int> arcs) => new(name, arc => arcs.Contains(arc) ? 1 : 0);
}
