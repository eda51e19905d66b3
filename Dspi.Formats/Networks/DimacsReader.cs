using Dspi.Core.Games;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

/// <summary>
/// Reads the formats of the DIMACS challenges: <c>p sp</c>, <c>p max</c> or <c>p min</c>, then a line for each arc.
/// Interdiction instances add terminals to the first, as a maximum flow has them, and an extension after each length.
/// </summary>
internal static class DimacsReader
{
    /// <summary>Whether the first line that is no comment states a problem.</summary>
    public static bool Recognizes(InputFile file) =>
        Statements(file).FirstOrDefault().Words is ["p" or "P", _, _, ..] words
        && Numbers.ParseWhole(words[1]) is null && !words.Any(word => word.Contains(','));

    public static EdgeTable Read(InputFile file)
    {
        var (first, problem) = Statements(file).First();
        var (kind, nodes, arcs) = Problem(file, first, problem);
        var table = new Table(file);
        Column from = table.AddColumn("from"), to = table.AddColumn("to");
        var capacity = kind is null ? null : table.AddColumn("capacity");
        var length = kind == AdversaryKind.MaxFlow ? null : table.AddColumn("length");
        Column? extension = null;
        Terminals terminals = default;
        var supplies = new Dictionary<string, double>();
        foreach (var (line, words) in Statements(file).Skip(1))
        {
            if (words is not ["n" or "N", ..])
                AddArc(line, words);
            else if (kind != AdversaryKind.MinCostFlow)
                terminals = WithTerminal(terminals, file, line, words, nodes);
            else if (words is not [_, var id, var text] || Numbers.Parse(text) is not { } supply)
                throw file.Error(line, "a node must read \"n ID SUPPLY\", with a negative supply for a demand");
            else if (!supplies.TryAdd(Node(file, line, id, nodes), supply))
                throw file.Error(line, $"the node {id} has a supply already; keep one");
        }

        table.CheckCount(arcs, "arc");
        if (supplies.Count > 0)
            terminals = new(null, null, [.. supplies.Select(supply => (supply.Key, supply.Value))]);
        return new EdgeTable("DIMACS", table, from, to) { Length = length, Terminals = terminals, Problem = kind };

        void AddArc(int line, string[] words)
        {
            var (fits, form) = kind switch
            {
                AdversaryKind.MaxFlow => (words.Length == 4, "CAPACITY"),
                AdversaryKind.MinCostFlow => (words.Length == 6, "LOW CAPACITY COST"),
                _ => (words.Length is 4 or 5, "LENGTH\" or \"a FROM TO LENGTH EXTENSION"),
            };
            if (!fits || words[0] is not ("a" or "A"))
                throw file.Error(line, $"an arc must read \"a FROM TO {form}\"");
            if (words.Length == 6 && Numbers.Parse(words[3]) != 0)
                throw file.Error(line, "a lower bound on a flow is not offered; write 0, and move it to the supplies");
            int row = table.AddRow(line);
            from.TrySet(row, Node(file, line, words[1], nodes));
            to.TrySet(row, Node(file, line, words[2], nodes));
            capacity?.TrySet(row, words[length is null ? 3 : 4]);
            length?.TrySet(row, words[capacity is null ? 3 : 5]);
            if (words.Length == 5)
                (extension ??= table.AddColumn("extension")).TrySet(row, words[4]);
        }
    }

    /// <summary>The words of each line that is neither empty nor a comment.</summary>
    public static IEnumerable<(int Line, string[] Words)> Statements(InputFile file) => file.Lines()
        .Select(line => (line.Number, Words: line.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)))
        .Where(line => line.Words is not ([] or ["c" or "C", ..]));

    private static (AdversaryKind? Flow, long Nodes, long Arcs) Problem(InputFile file, int line, string[] words)
    {
        if (words is not ["p" or "P", var kind, var nodeText, var arcText]
            || kind.ToUpperInvariant() is not ("SP" or "MAX" or "MIN")
            || Numbers.ParseWhole(nodeText) is not { } nodes || Numbers.ParseWhole(arcText) is not { } arcs)
        {
            throw file.Error(line, "a DIMACS network starts with \"p sp NODES ARCS\", or max or min for sp");
        }

        AdversaryKind? flow = kind.ToUpperInvariant() switch
        {
            "MAX" => AdversaryKind.MaxFlow,
            "MIN" => AdversaryKind.MinCostFlow,
            _ => null,
        };
        return nodes <= Limits.Nodes && arcs <= Limits.Arcs
            ? (flow, nodes, arcs)
            : throw file.Error(line, $"it is past the limit of {Limits.Nodes:N0} nodes and {Limits.Arcs:N0} arcs");
    }

    private static Terminals WithTerminal(Terminals known, InputFile file, int line, string[] words, long nodes) =>
        words switch
        {
            [_, var id, "s" or "S"] when known.Source is null => known with { Source = Node(file, line, id, nodes) },
            [_, var id, "t" or "T"] when known.Target is null => known with { Target = Node(file, line, id, nodes) },
            _ => throw file.Error(line, "one line \"n ID s\" may name the source, and one line \"n ID t\" the target"),
        };

    private static string Node(InputFile file, int line, string word, long nodes) =>
        Numbers.ParseWhole(word) is >= 0 and var node && node <= nodes
            ? $"{node}"
            : throw file.Error(line, $"the node {Words.Quote(word)} must be a whole number up to {nodes}");
}
