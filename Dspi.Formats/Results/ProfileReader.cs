using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Games;
using Dspi.Formats.Json;
using Dspi.Formats.Text;

namespace Dspi.Formats.Results;

/// <summary>
/// Reads the moves in a result, as a mix for each agent or type. Its other keys are claims to recompute, so they are
/// passed over.
/// </summary>
internal static class ProfileReader
{
    public static IReadOnlyList<IReadOnlyList<MixEntry>> Read(InputFile file, Game game) =>
        Read(JsonInput.Parse(file), game);

    public static IReadOnlyList<IReadOnlyList<MixEntry>> Read(JsonInput json, Game game)
    {
        json.CheckFormat(ResultFile.Format);
        var top = json.SomeFields("agents", "sites");
        var list = top.Required("agents");

        // Ids of arcs, roads and nodes often look alike, so moves of another kind would be read without complaint.
        var kind = top["sites"]?.OneOf<SiteKind>();
        if (kind is not null && kind != game.Network.Sites.Kind)
        {
            throw top.Required("sites").Error(
                $"its purchases are of {Words.Kebab(kind.Value)}, but the game's sites are "
                + $"{Words.Kebab(game.Network.Sites.Kind)}; set them with --sites, or \"sites\" in a game file");
        }

        var mixes = new IReadOnlyList<MixEntry>[game.Agents.Length][];
        foreach (var item in list.Items())
        {
            var fields = item.SomeFields("name", "interdiction", "mix", "types");
            string name = fields.Required("name").Name();
            int agent = GameReader.Located(item, () => game.IndexOfAgent(name, ""));
            if (mixes[agent] is not null)
                throw item.Error($"{Agent.PlaceOf(name)} is listed twice");
            if (game.Agents[agent].Types.IsEmpty)
                fields.Forbid($"are given, but in the game {Agent.PlaceOf(name)} has none", "types");
            mixes[agent] = fields["types"] is { } types
                ? ReadTypes(types, game, game.Agents[agent])
                : [.. game.Agents[agent].Players.Select(_ => fields["mix"] is { } mix
                    ? ReadMix(mix, game, name)
                    : [new MixEntry(1, ReadMove(fields.Required("interdiction"), game, name))])];
        }

        int missing = Array.IndexOf(mixes, null);
        return missing < 0 ? [.. mixes.SelectMany(own => own)] : throw list.Error(
            $"{Agent.PlaceOf(game.Agents[missing].Name)} is missing; \"interdiction\": {{}} has it do nothing");
    }

    private static IReadOnlyList<MixEntry>[] ReadTypes(JsonInput list, Game game, Agent agent)
    {
        var (names, moves) =
            (agent.Types.Select(type => type.Name).ToList(), new IReadOnlyList<MixEntry>[agent.Types.Length]);
        foreach (var fields in list.Items().Select(item => item.SomeFields("name", "interdiction")))
        {
            string name = fields.Required("name").Name();
            int type = names.IndexOf(name);
            moves[type >= 0 ? type : 0] = type >= 0 && moves[type] is null
                ? [new MixEntry(1, ReadMove(fields.Required("interdiction"), game, agent.Name))]
                : throw fields.Owner.Error(type >= 0
                    ? $"the type {Words.Quote(name)} is listed twice"
                    : $"{Agent.PlaceOf(agent.Name)} has no type {Words.Quote(name)}{Spelling.DidYouMean(name, names)}");
        }

        int missing = Array.IndexOf(moves, null);
        return missing < 0
            ? moves
            : throw list.Error($"the type {Words.Quote(names[missing])} of {Agent.PlaceOf(agent.Name)} is missing");
    }

    private static List<MixEntry> ReadMix(JsonInput json, Game game, string agent)
    {
        var mix = new List<MixEntry>();
        foreach (var item in json.Items())
        {
            var fields = item.SomeFields("probability", "interdiction");
            var probability = fields.Required("probability");
            if (probability.Number() is not (>= 0 and <= 1 + Precision.ProbabilitySlack))
                throw probability.Expected("between 0 and 1");
            mix.Add(new MixEntry(probability.Number(), ReadMove(fields.Required("interdiction"), game, agent)));
        }

        double total = mix.Sum(entry => entry.Probability);
        return Math.Abs(total - 1) <= Precision.ProbabilitySlack
            ? mix
            : throw json.Error($"{Agent.PlaceOf(agent)}: its probabilities add up to {total}, not 1");
    }

    private static Move ReadMove(JsonInput json, Game game, string agent) => new(json.Members().Select(member =>
    {
        int site = GameReader.Located(
            member.Value, () => AgentEntry.SiteNamed(game.Network, member.Key, Agent.PlaceOf(agent)));
        double amount = member.Value.Number();
        string? fault = game.IsDiscrete && amount is not (0 or 1)
            ? $"the amount is {amount}, but in a discrete game it is 0 or 1"
            : amount is < 0 or double.PositiveInfinity ? Limits.FaultOfAmount("amount", amount) : null;
        return fault is null
            ? new ArcAmount(site, amount)
            : throw member.Value.Error($"{Agent.PlaceOf(agent)}: on {game.Network.Sites.PlaceOf(site)} {fault}");
    }));
}
