using System.Globalization;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Responses;
using Dspi.Formats.Text;

namespace Dspi.Formats.Exports;

/// <summary>
/// Writes a discrete game's whole payoff table in Gambit's format. A strategy is any affordable set of sites.
/// </summary>
internal static class NfgWriter
{
    /// <summary>The most payoffs in a table: its profiles times its agents.</summary>
    public const int MostPayoffs = 2_000_000;

    public static void Write(Game game, TextWriter text)
    {
        if (!game.IsDiscrete)
            throw new InputException("--to nfg", "a payoff table needs a discrete game, and this one is continuous");
        game.RequireOpenAgents("a payoff table");
        game.RequireKnownTypes("--to nfg", "a payoff table is offered only where all agents know each other");
        var strategies = Strategies(game);
        text.WriteLine($"NFG 1 R {Quote(game.Name ?? "Dspi game")} {List(game.Agents.Select(agent => agent.Name))}");
        text.WriteLine("{");
        foreach (var own in strategies)
            text.WriteLine(List(own.Select(Label)));
        text.WriteLine("}\n");

        Commodity[] commodities =
            [.. game.Agents.Select(agent => new Commodity(AgentView.Of(game, agent)))];
        int[] chosen = new int[strategies.Count];
        do
        {
            int[] bought = [.. chosen.SelectMany((strategy, player) => strategies[player][strategy])];
            text.WriteLine(string.Join(' ', commodities.Select(commodity => Payoff(commodity.ValueWith(bought)))));
        }
        while (Advance(chosen, strategies));

        string Label(int[] sites) =>
            sites.Length == 0 ? "nothing" : string.Join(", ", sites.Select(game.Network.Sites.Id));
    }

    /// <summary>
    /// Each agent's strategies, the smaller ones first. It stops as soon as the table would be too large.
    /// </summary>
    private static List<List<int[]>> Strategies(Game game)
    {
        var all = new List<List<int[]>>();
        long room = MostPayoffs / game.Agents.Length;
        foreach (var agent in game.Agents)
        {
            var sets = StrategiesOf(agent, room);
            room /= sets.Count;
            all.Add(sets);
        }

        return all;
    }

    private static List<int[]> StrategiesOf(Agent agent, long room)
    {
        int[] cheapestFirst = [.. Enumerable.Range(0, agent.Costs.Length).OrderBy(site => agent.Costs[site])];
        List<(int[] Sites, double Spent, int Next)> sets = [([], 0, 0)];
        for (int grown = 0; grown < sets.Count; grown++)
        {
            var (sites, spent, next) = sets[grown];
            foreach (int site in cheapestFirst.AsSpan(next))
            {
                if (!Precision.IsAffordable(spent + agent.Costs[site], agent.Budget))
                    break;
                if (sets.Count >= room)
                    throw new InputException("--to nfg", $"the table is past the limit of {MostPayoffs:N0} payoffs");
                sets.Add(([.. sites.Append(site).Order()], spent + agent.Costs[site], ++next));
            }
        }

        return [.. sets.Select(set => set.Sites)];
    }

    /// <summary>Steps to the next profile, the first agent's strategy changing fastest; false after the last.</summary>
    private static bool Advance(int[] chosen, List<List<int[]>> strategies)
    {
        for (int player = 0; player < chosen.Length; player++)
        {
            if (++chosen[player] < strategies[player].Count)
                return true;
            chosen[player] = 0;
        }

        return false;
    }

    /// <summary>The shortest exact digits, written out in full: Gambit refuses the plus sign of an exponent.</summary>
    private static string Payoff(double value)
    {
        if (Numbers.Exact(value).Split('E') is not [var mantissa, var power])
            return Numbers.Exact(value);
        var (digits, exponent) =
            (mantissa.Replace(".", "", StringComparison.Ordinal), int.Parse(power, CultureInfo.InvariantCulture));
        return exponent < 0 ? $"0.{new string('0', -exponent - 1)}{digits}"
            : digits.Length > exponent + 1 ? digits.Insert(exponent + 1, ".")
            : digits.PadRight(exponent + 1, '0');
    }

    /// <summary>Labels in braces. Those that come out alike in plain ASCII are numbered apart.</summary>
    private static string List(IEnumerable<string> labels)
    {
        var taken = new HashSet<string>();
        return $"{{ {string.Join(' ', labels.Select((label, index) => Distinct(Quote(label), index)))} }}";

        string Distinct(string quoted, int index) =>
            taken.Add(quoted) ? quoted : Distinct($"{quoted[..^1]} #{index + 1}\"", index);
    }

    /// <summary>A label of printable ASCII with single spaces, and no quote or backslash.</summary>
    private static string Quote(string label)
    {
        string plain = string.Concat(label.Select(c => c is >= ' ' and <= '~' and not ('"' or '\\') ? c : '_'));
        return $"\"{string.Join(' ', plain.Split(' ', StringSplitOptions.RemoveEmptyEntries))}\"";
    }
}
