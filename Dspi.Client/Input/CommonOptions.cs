using System.CommandLine;
using Dspi.Core.Games;
using Dspi.Formats.Text;

namespace Dspi.Client.Input;

/// <summary>What the commands share in declaring their options.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON document and nothing else" };

    public static void AddOptions(this Command command, params ReadOnlySpan<Option> options)
    {
        foreach (var option in options)
            command.Add(option);
    }

    public static Choice<AdversaryKind> Adversary() => new(
        "--adversary", "What the adversaries do (default shortest-path)",
        [.. Enum.GetValues<AdversaryKind>().Select(kind => (Words.Kebab(kind), kind))]);
}
