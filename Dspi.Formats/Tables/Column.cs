using System.Runtime.CompilerServices;
using Dspi.Formats.Text;

namespace Dspi.Formats.Tables;

/// <summary>
/// The cells of one column, trimmed and packed end to end in pages, so that a cell costs no object and is never moved.
/// </summary>
internal sealed class Column(string name)
{
    /// <summary>Pages double in size up to this, unless one cell needs more.</summary>
    private const int LargestPage = 1 << 16;

    private readonly List<char[]> pages = [[]];

    /// <summary>By row, its page and its end there. It starts at the end of the row above, or at 0.</summary>
    private readonly List<(int Page, int End)> ends = [];

    private int used;

    public string Name { get; } = name;

    /// <summary>The name as it is compared.</summary>
    public string Key { get; } = Words.Fold(name);

    public bool HasOnlyDigits { get; private set; } = true;

    /// <summary>What a cell reads as when it is empty.</summary>
    public string Default { get; set; } = "";

    public ReadOnlySpan<char> this[int row]
    {
        get
        {
            if (row >= ends.Count)
                return Default;
            var (page, end) = ends[row];
            int start = row > 0 && ends[row - 1].Page == page ? ends[row - 1].End : 0;
            return start == end ? Default : pages[page].AsSpan(start, end - start);
        }
    }

    public void Reserve(int rows) => ends.Capacity = rows;

    /// <summary>Fills a cell below all that are filled so far. A second value for one cell is refused.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySet(int row, ReadOnlySpan<char> value)
    {
        if (row < ends.Count)
            return false;
        while (ends.Count < row)
            ends.Add((pages.Count - 1, used));
        value = value.Trim();
        if (pages[^1].Length - used < value.Length)
        {
            pages.Add(new char[Math.Max(value.Length, Math.Clamp(2 * pages[^1].Length, 64, LargestPage))]);
            used = 0;
        }

        value.CopyTo(pages[^1].AsSpan(used));
        ends.Add((pages.Count - 1, used += value.Length));
        HasOnlyDigits = HasOnlyDigits && Numbers.HasOnlyDigits(value);
        return true;
    }

    /// <summary>The different cells of some rows, in order of appearance.</summary>
    public List<string> Distinct(IEnumerable<int> rows)
    {
        var seen = new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (int row in rows)
            seen.Add(this[row]);
        return [.. seen.Set];
    }
}
