using System.CommandLine;
using Dspi.Core;

namespace Dspi.Client.Input;

/// <summary>An option that takes one of a few words.</summary>
internal sealed class Choice<T> : Option<string>
    where T : struct
{
    private readonly string[] words;
    private readonly T[] values;

    public Choice(string name, string description, params (string Word, T Value)[] choices)
        : base(name)
    {
        (words, values) = (new string[choices.Length], new T[choices.Length]);
        for (int i = 0; i < choices.Length; i++)
            (words[i], values[i]) = choices[i];
        Description = description;
        HelpName = string.Join('|', words);
    }

    /// <summary>The choice made, or null if the option is absent.</summary>
    public T? Read(ParseResult parsed)
    {
        if (parsed.GetValue(this) is not { } typed)
            return null;
        for (int i = 0; i < words.Length; i++)
        {
            if (words[i].Equals(typed, StringComparison.OrdinalIgnoreCase))
                return values[i];
        }

        string hint = Spelling.DidYouMean(typed, words);
        throw new InputException(Name, $"\"{typed}\" is not one of {HelpName}{hint}");
    }
}
