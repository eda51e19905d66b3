using System.CommandLine;
using System.Globalization;
using System.Numerics;
using Dspi.Core;

namespace Dspi.Client.Input;

/// <summary>
/// An option that takes a finite number. A comma is refused: it could be a decimal mark or a separator.
/// </summary>
internal sealed class NumberOption<T> : Option<string>
    where T : struct, INumber<T>
{
    public NumberOption(string name, string helpName, string description)
        : base(name)
    {
        Description = description;
        HelpName = helpName;
    }

    /// <summary>The number given, or null if the option is absent.</summary>
    public T? Read(ParseResult parsed) => parsed.GetValue(this) is { } typed ? Parse(typed) : null;

    /// <summary>The same for an option that takes a list, whose commas are separators.</summary>
    public T[]? ReadList(ParseResult parsed) => parsed.GetValue(this) is not { } typed ? null
        : typed.Split(',') is var parts && parts.Any(part => part is ['0', >= '0' and <= '9', ..])
            ? throw new InputException(Name, $"\"{typed}\" may have a decimal comma; write numbers as in 0.5,1,2")
        : Array.ConvertAll(parts, Parse);

    private T Parse(string typed)
    {
        if (T.TryParse(typed, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && T.IsFinite(number))
            return number;
        string wanted = typeof(T) == typeof(double) ? "a number such as 0.5 or 1e-6" : "a whole number within range";
        throw new InputException(Name, $"\"{typed}\" is not {wanted}");
    }
}
