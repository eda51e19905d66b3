using System.CommandLine;
using Dspi.Client.Input;
using Dspi.Client.Views;
using Dspi.Core.Games;
using Dspi.Core.Selection;
using Dspi.Formats.Results;

namespace Dspi.Client.Commands;

internal sealed class EquilibriaCommand : GameCommand
{
    private readonly NumberOption<int> limit = new("--limit", "N", "The most equilibria to list (default 1000)");

    public EquilibriaCommand(Terminal terminal)
        : base("equilibria", "List the pure equilibria of a discrete game", terminal) => Add(limit);

    protected override async Task<int> RunAsync(ParseResult parsed, Game game)
    {
        var options = RunInput.Read(parsed, new ListOptions());
        var list = await ComputeAsync(parsed, game, new EquilibriaJob(options with { Limit = limit.Read(parsed) ?? options.Limit }));
        if (WantsJson(parsed))
            EquilibriaWriter.Write(list, game, Terminal.Output);
        else
            new EquilibriaView(Terminal, game).Show(list);
        return ExitCode.Of(list.Complete);
    }
}
