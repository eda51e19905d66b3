using System.CommandLine;

namespace Dspi.Client.Commands.Studies;

internal sealed class CancelCommand : DeskCommand
{
    public CancelCommand(Terminal terminal)
        : base("cancel", "Stop a study, and keep its rows", terminal)
    {
        Add(StudyName);
        Add(Json);
    }

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        await using var desk = await OpenAsync(parsed);
        string name = (await FindAsync(desk, parsed.GetValue(StudyName))).Name;
        await desk.CancelAsync(name);
        Print((await FindAsync(desk, name)).Progress(), parsed);
        return ExitCode.Answered;
    }
}
