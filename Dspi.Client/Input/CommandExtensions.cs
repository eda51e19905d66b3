using System.CommandLine;

namespace Dspi.Client.Input;

internal static class CommandExtensions
{
    public static void AddOptions(this Command command, params ReadOnlySpan<Option> options)
    {
        foreach (var option in options)
            command.Add(option);
    }
}
