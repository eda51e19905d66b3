using System.CommandLine;
using Dspi.Core.Games;
using Dspi.Formats;

namespace Dspi.Client.Input;

/// <summary>The GAME argument of a command.</summary>
internal sealed class GameInput
{
    private readonly Argument<string> path = new("GAME") { Description = "A game file" };

    public GameInput(Command command) => command.Add(path);

    public Game Load(ParseResult parsed, Terminal terminal) => GameFile.Load(parsed.GetRequiredValue(path), terminal.Warn);
}
