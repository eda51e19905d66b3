using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

/// <summary>
/// The names of the nodes in a table of edges. Programs that hold ids as numbers spell one in several ways, and write
/// NA for none. That is undone only in a column of numbers, since among other names 1.10 and NA are names too.
/// </summary>
internal sealed class NodeIds
{
    private readonly EdgeTable edges;

    /// <summary>The columns of ends in which a mark such as NA is a missing node.</summary>
    private readonly Column[] numeric;

    /// <summary>The names that differ from their ids: labels, or numbers where one has two spellings.</summary>
    private readonly Dictionary<string, string> renamed;

    public NodeIds(EdgeTable edges, IReadOnlyList<int> kept)
    {
        this.edges = edges;
        (numeric, renamed) = ([], new(edges.Labels));
        if (edges.From.HasOnlyDigits && edges.To.HasOnlyDigits)
            return;
        if (kept.All(row => NumericId.IsPlainFloat(edges.From[row]) && NumericId.IsPlainFloat(edges.To[row])))
            return;
        WarnOfRounding(kept);
        Column[] textless = [.. ((Column[])[edges.From, edges.To])
            .Where(column => kept.All(row => Numbers.IsMissing(column[row]) || IsNumber(column[row])))];
        if (!textless.Any(column => kept.Any(row => IsNumber(column[row]))))
            return;
        numeric = textless;
        MergeSpellings([.. edges.From.Distinct(kept).Union(edges.To.Distinct(kept))]);
    }

    /// <summary>The node at one end of an edge.</summary>
    public ReadOnlySpan<char> End(Column column, int row)
    {
        if (renamed.Count == 0 && column[row] is var cell && !Numbers.IsMissing(cell))
            return cell;
        if (!Numbers.IsMissing(column[row]) || column[row].IsEmpty || !numeric.Contains(column))
            return NameOf(edges.Rows.Text(column, row));
        throw edges.Rows.CellError(
            column, row, $"{Words.Quote(column[row])} in the column {Words.Quote(column.Name)} marks a missing node",
            "fill it in");
    }

    public string NameOf(ReadOnlySpan<char> id) => NameOf(id.ToString());

    public string NameOf(string id) => renamed.GetValueOrDefault(id, id);

    private static bool IsNumber(ReadOnlySpan<char> id) => NumericId.IsPlain(id) || NumericId.IsPlainFloat(id)
        || (id is [(>= '0' and <= '9') or '-', ..] && Numbers.Parse(id.ToString().Replace(',', '.')) is not null);

    private void MergeSpellings(string[] ids)
    {
        var numbers = new Dictionary<string, string>();
        foreach (string id in ids)
        {
            if (NumericId.Parse(id) is { } number)
                numbers[id] = number.Digits;
            else if (IsNumber(id) && id.AsSpan().ContainsAny('.', ','))
                return;
        }

        // Nodes that the file declares one by one are as distinct as it says.
        var shared = numbers.GroupBy(number => number.Value, number => number.Key)
            .Where(spellings => spellings.Count() > 1).ToList();
        var declared = shared.Count == 0 ? [] : edges.DeclaredNodes.ToHashSet();
        if (shared.Count == 0 || shared.Exists(spellings => spellings.Count(declared.Contains) > 1))
            return;
        foreach (var (id, digits) in numbers.Where(number => number.Key != number.Value))
            renamed[id] = digits;
        if (shared.SelectMany(spellings => spellings).FirstOrDefault(LooksGrouped) is { } grouped)
        {
            edges.Rows.File.Warn(
                $"{Words.Quote(grouped)} is read as the node {renamed[grouped]}; if its point groups thousands, save "
                + "the ids as plain digits");
        }

        static bool LooksGrouped(string id) => id is [not '0', .., '.', '0', '0', '0'] && id.Length <= 7;
    }

    private void WarnOfRounding(IReadOnlyList<int> kept)
    {
        static bool IsRounded(ReadOnlySpan<char> id) => id is [>= '0' and <= '9', ..]
            && (id.Contains('+') || id.Length > NumericId.ExactDigits)
            && NumericId.Parse(id.ToString())?.IsRounded == true;

        var rounded = kept.Where(row => IsRounded(edges.From[row]) || IsRounded(edges.To[row])).ToList();
        if (rounded is not [var first, ..])
            return;
        var example = IsRounded(edges.From[first]) ? edges.From[first] : edges.To[first];
        edges.Rows.WarnOf(
            rounded, "edge", $"with an id such as {Words.Quote(example)}, which a spreadsheet seems to have rounded",
            "different nodes may have become one, so save the ids again from their source, as text");
    }
}
