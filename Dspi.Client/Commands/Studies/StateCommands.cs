using System.CommandLine;
using Dspi.Client.Views;
using Dspi.Core.Studies;
using Dspi.Formats.Studies;

namespace Dspi.Client.Commands.Studies;

internal sealed class ListCommand : DeskCommand
{
    public ListCommand(Terminal terminal)
        : base("list", "List the studies", terminal) => Add(Json);

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        var studies = new List<StudyProgress>();
        if (IsCluster(parsed) || Path.Exists(StorePath(parsed)))
        {
            await using var desk = await OpenAsync(parsed);
            foreach (string name in await desk.Archive.NamesAsync())
            {
                if (await desk.Archive.HeadAsync(name) is { } head)
                    studies.Add(desk.AsSeen(head).Progress());
            }
        }

        if (parsed.GetValue(Json))
            SummaryWriter.WriteList(studies, Terminal.Output);
        else
            new StudyView(Terminal).List(studies);
        return ExitCode.Answered;
    }
}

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

internal sealed class DeleteCommand : DeskCommand
{
    private readonly Argument<string> name = new("NAME") { Description = "The study" };

    public DeleteCommand(Terminal terminal)
        : base("delete", "Remove a study and all its rows", terminal)
    {
        Add(name);
        Add(Json);
    }

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        await using var desk = await OpenAsync(parsed);
        var head = await FindAsync(desk, parsed.GetRequiredValue(name));
        await desk.DeleteAsync(head.Name);
        if (parsed.GetValue(Json))
            SummaryWriter.WriteDeleted(head.Name, Terminal.Output);
        else
            Terminal.Say($"The study \"{head.Name}\" is deleted.");
        return ExitCode.Answered;
    }
}
