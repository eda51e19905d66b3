using System.Text.Json;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Formats.Json;
using Dspi.Formats.Results;

namespace Dspi.Formats.Reports;

/// <summary>
/// For a game that has more than lone paths, how heavily each arc is used before and after: on average, and in each
/// case that the reader can pick, which is a scenario or an agent's type.
/// </summary>
internal sealed class UseViews
{
    /// <summary>Each case holds every agent's use under every profile, so a page has only the likeliest.</summary>
    private const int MostCases = 24;

    private readonly Game game;
    private readonly (string Label, int? Scenario, (int Agent, int Type)? Type)[] cases;
    private readonly Reply[][] before;
    private readonly Dictionary<Result, (ProfileEffect Effect, Reply[] Replies)[]> after =
        new(ReferenceEqualityComparer.Instance);

    public UseViews(Game game, IEnumerable<Result> results)
    {
        this.game = game;
        var scenarios = game.Network.Possible.Length > 1 ? game.Network.Possible : [];
        var all = scenarios.Select((one, index) =>
            (Label: one.Name, one.Probability, Scenario: (int?)index, Type: ((int, int)?)null))
            .Concat(game.Roles.Where(role => role is { Type: not null, Probability: < 1 }).Select(role => (
                Label: $"{game.Agents[role.Agent].Name} is {game.Agents[role.Agent].Types[role.Type!.Value].Name}",
                role.Probability,
                Scenario: (int?)null, Type: ((int, int)?)(role.Agent, role.Type.Value)))).ToList();
        Omitted = Math.Max(0, all.Count - MostCases);
        cases =
        [
            ("On average", null, null),
            .. all.Index().OrderByDescending(one => one.Item.Probability).Take(MostCases).OrderBy(one => one.Index)
                .Select(one =>
                    ($"{one.Item.Label} ({one.Item.Probability * 100:g3}%)", one.Item.Scenario, one.Item.Type)),
        ];
        before = Array.ConvertAll(cases, one => RepliesTo(ProfileEffect.OfNothing(game, one.Type), one.Scenario));
        foreach (var result in results)
        {
            after[result] = Array.ConvertAll(
                cases,
                one => ProfileEffect.Of(game, result, one.Type) is var effect
                    ? (effect, RepliesTo(effect, one.Scenario))
                    : default);
        }
    }

    /// <summary>The cases that the page leaves out.</summary>
    public int Omitted { get; }

    /// <summary>The arcs that anybody uses, on average.</summary>
    public IEnumerable<int> Arcs =>
        before[0].Concat(after.Values.SelectMany(views => views[0].Replies))
            .SelectMany(reply => reply.Use.Keys.Concat(reply.Cut));

    public void WriteCases(Utf8JsonWriter json, MapData map)
    {
        json.WriteNumber("omittedCases", Omitted);
        json.WriteObjects("cases", cases.Zip(before), one =>
        {
            json.WriteString("label", one.First.Label);
            json.WriteObjects("agents", one.Second, reply => reply.Write(json, map));
        });
    }

    /// <summary>Writes a result's figures in each case. The caller writes an agent's purchases.</summary>
    public void WriteResult(
        Utf8JsonWriter json, MapData map, Result result, Action<SortedDictionary<int, double>> writePurchases) =>
        json.WriteObjects("cases", after[result], one => json.WriteObjects("agents", one.Replies.Index(), reply =>
        {
            reply.Item.Write(json, map);
            writePurchases(one.Effect.Amounts[reply.Index]);
        }));

    private Reply[] RepliesTo(ProfileEffect effect, int? scenario) => [.. game.Agents.Select((agent, position) =>
        !agent.IsPrivate && effect.Reply(position, scenario) is var (value, use, cut)
            ? new Reply(value, use, cut)
            : new Reply(null, [], []))];

    private sealed record Reply(double? Value, SortedDictionary<int, double> Use, SortedSet<int> Cut)
    {
        public void Write(Utf8JsonWriter json, MapData map)
        {
            var shown = Use.Where(used => map.Map.IndexOfArc(used.Key) >= 0).ToList();
            json.WriteFigure("value", Value);
            map.WriteArcs(json, "cut", Cut.Where(arc => map.Map.IndexOfArc(arc) >= 0));
            map.WriteArcs(json, "arcs", shown.Select(used => used.Key));
            json.WriteNumbers("weights", shown.Select(used => used.Value));
        }
    }
}
