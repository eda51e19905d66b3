using System.CommandLine;

namespace Dspi.Client.Commands.Studies;

internal sealed class StatusCommand : DeskCommand
{
    public StatusCommand(Terminal terminal)
        : base("status", "Show how far a study has come, and its summary so far", terminal)
    {
        Add(StudyName);
        Add(Json);
    }

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        await using var desk = await OpenAsync(parsed);
        await PrintSummaryAsync(desk, await FindAsync(desk, parsed.GetValue(StudyName)), parsed);
        return ExitCode.Answered;
    }
}
