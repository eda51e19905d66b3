namespace Dspi.Core.Studies;

/// <summary>
/// The instances of one cell from <paramref name="First"/> up to, but not including, <paramref name="End"/>.
/// </summary>
internal readonly record struct Stretch(int Cell, int First, int End)
{
    public int Count() => End - First;

    /// <summary>The same instances as the fewest stretches, in order.</summary>
    public static List<Stretch> Merge(IEnumerable<Stretch> stretches)
    {
        var merged = new List<Stretch>();
        foreach (var next in stretches.OrderBy(stretch => (stretch.Cell, stretch.First)))
        {
            if (merged is [.., var last] && last.Cell == next.Cell && next.First <= last.End)
                merged[^1] = last with { End = Math.Max(last.End, next.End) };
            else
                merged.Add(next);
        }

        return merged;
    }
}
