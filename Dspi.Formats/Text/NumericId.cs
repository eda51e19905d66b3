using System.Globalization;
using System.Text.RegularExpressions;

namespace Dspi.Formats.Text;

/// <summary>
/// An id that is a whole number, however a program spelt it: 2, 2.0 or 2e+00. It is compared by its digits, since ids
/// can be longer than a double holds. A leading zero makes an id text.
/// </summary>
/// <param name="Digits">The number in plain digits.</param>
/// <param name="IsRounded">Whether the spelling shows that digits may have been lost.</param>
internal readonly partial record struct NumericId(string Digits, bool IsRounded)
{
    /// <summary>A double holds every whole number of up to this many digits, and a spreadsheet keeps no more.</summary>
    public const int ExactDigits = 15;

    private const int MostDigits = 100;

    /// <summary>The id, or null for text and fractions.</summary>
    public static NumericId? Parse(string text)
    {
        if (IsPlain(text))
            return new NumericId(text, false);
        if (IsPlainFloat(text))
            return new NumericId(text[..^2], false);
        if (text is not [(>= '0' and <= '9') or '-', ..] || Spelling().Match(text) is not { Success: true } match)
            return null;

        // "1,000" is more likely a thousand than one.
        var (fraction, exponent) = (match.Groups["fraction"].Value, match.Groups["exponent"].Value);
        if (exponent == "" && fraction.Length == 3 && text.Contains(','))
            return null;
        string written = (match.Groups["whole"].Value + fraction).TrimStart('0'), significant = written.TrimEnd('0');
        int padding = (exponent == "" ? 0 : int.Parse(exponent, CultureInfo.InvariantCulture)) - fraction.Length;
        int zeros = padding + written.Length - significant.Length;
        if (significant == "")
            return new NumericId("0", false);
        if (zeros is < 0 or > MostDigits)
            return null;

        // R shortens 100000 to 1e+05 and loses nothing. A spreadsheet writes a capital, and printf six digits.
        string digits = significant + new string('0', zeros);
        bool isCut = padding > 0 && exponent is ['+', ..] && (text.Contains('E') || significant.Length > 2);
        bool isPastDouble = (fraction != "" || exponent != "") && digits.Length > ExactDigits
            && Numbers.Parse(digits) > 1L << 53;
        return new NumericId(text[0] == '-' ? $"-{digits}" : digits, isCut || isPastDouble);
    }

    /// <summary>Whether text is a whole number in its usual spelling.</summary>
    public static bool IsPlain(ReadOnlySpan<char> text) =>
        text is not ([] or ['0', _, ..]) && Numbers.HasOnlyDigits(text);

    /// <summary>Whether text is an exact whole number as pandas writes a float, such as 2.0.</summary>
    public static bool IsPlainFloat(ReadOnlySpan<char> text) =>
        text is [.. var digits, '.', '0'] && digits.Length <= ExactDigits && IsPlain(digits);

    [GeneratedRegex("^-?(?<whole>0|[1-9][0-9]*)([.,](?<fraction>[0-9]*))?([eE](?<exponent>[-+]?[0-9]{1,3}))?$")]
    private static partial Regex Spelling();
}
