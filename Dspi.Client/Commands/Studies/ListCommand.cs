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
