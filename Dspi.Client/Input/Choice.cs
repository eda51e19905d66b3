using System.CommandLine;
using Dspi.Core;

namespace Dspi.Client.Input;

/// <summary>An option that takes one of a few words.</summary>
internal sealed class Choice<T> : Option<string>
    where T : struct
{
    private readonly (string Word, T Value)[] choices;

    public Choice(string name, string description, params (string Word, T Value)[] choices)
        : base(name)
    {
        this.choices = choices;
        Description = description;
        HelpName = string.Join('|', choices.Select(choice => choice.Word));
    }

    /// <summary>The choice made, or null if the option is absent.</summary>
    public T? Read(ParseResult parsed)
    {
        if (parsed.GetValue(this) is not { } typed)
            return null;
        foreach (var (word, value) in choices)
        {
            if (word.Equals(typed, StringComparison.OrdinalIgnoreCase))
                return value;
        }

        string hint = Spelling.DidYouMean(typed, choices.Select(choice => choice.Word));
        throw new InputException(Name, $"\"{typed}\" is not one of {HelpName}{hint}");
    }
}
