using System.Text.Json;

namespace Dspi.Formats.Text;

/// <summary>How words from users' files are compared, and shown back in messages.</summary>
internal static class Words
{
    public const int LongestQuoted = 60;

    private const int LongestList = 24;

    /// <summary>A header or key with only its letters and digits, in lower case: "From node" is "fromnode".</summary>
    public static string Fold(string word) => string.Concat(word.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Text without the spaces around it, those of no width included.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text) =>
        text is [> ' ' and <= '~', ..] and [.., > ' ' and <= '~']
            ? text
            : text.Trim().Trim("\u200B\uFEFF\u200E\u200F").Trim();

    public static string Quote(ReadOnlySpan<char> text) =>
        text.Length > LongestQuoted ? $"\"{text[..LongestQuoted]}…\"" : $"\"{text}\"";

    /// <summary>Text as it would be typed after an option: in single quotes if a shell would take it apart.</summary>
    public static string Argument(string text) =>
        text.All(letter => char.IsLetterOrDigit(letter) || "=,.-+_/:".Contains(letter))
            ? text
            : $"'{text.Replace("'", @"'\''")}'";

    /// <summary>The name of a table or a column as SQL takes it.</summary>
    public static string SqlName(string name) => $"\"{name.Replace("\"", "\"\"").Replace('\0', ' ')}\"";

    public static string List(IEnumerable<string> words, int most = LongestList)
    {
        string[] first = [.. words.Take(most + 1)];
        return string.Join(", ", first.Select((word, index) => index < most ? Quote(word) : "…"));
    }

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    /// <summary>
    /// The name of an enum's value in files and on the command line: NoEquilibrium is no-equilibrium.
    /// </summary>
    public static string Kebab(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    public static string Kebab<T>(T value) where T : struct, Enum =>
        Kebab(value.ToString());

    /// <summary>Yes or no as people and programs write them; null for anything else.</summary>
    public static bool? Flag(ReadOnlySpan<char> text) => text.Trim().ToString().ToLowerInvariant() switch
    {
        "1" or "1.0" or "true" or "t" or "yes" or "y" => true,
        "0" or "0.0" or "false" or "f" or "no" or "n" => false,
        _ => null,
    };
}
