using System.Globalization;

namespace Dspi.Formats.Text;

/// <summary>Numbers as text, the same under every locale.</summary>
internal static class Numbers
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarks =
        new HashSet<string>(["NA", "NaN", "null", "N/A", "#N/A", "<NA>", @"\N"], StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// A number with a decimal point, or <c>inf</c>; null for anything else, NaN and overflow included.
    /// </summary>
    public static double? Parse(ReadOnlySpan<char> text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value))
        {
            return value;
        }

        var word = text.Trim().TrimStart('+');
        return word.Equals("inf", StringComparison.OrdinalIgnoreCase) || word is "∞"
            || word.Equals("infinity", StringComparison.OrdinalIgnoreCase) ? double.PositiveInfinity : null;
    }

    /// <summary>Whether a cell is empty, or says so as R, pandas, databases and spreadsheets do.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (cell[0] is 'n' or 'N' or '#' or '<' or '\\' && MissingMarks.Contains(cell));

    public static long? ParseWhole(ReadOnlySpan<char> text) =>
        long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long value) ? value : null;

    /// <remarks>The framework's search for a range boxes its bounds until the runtime has optimised it.</remarks>
    public static bool HasOnlyDigits(ReadOnlySpan<char> text)
    {
        foreach (char letter in text)
        {
            if (letter is < '0' or > '9')
                return false;
        }

        return true;
    }
}
