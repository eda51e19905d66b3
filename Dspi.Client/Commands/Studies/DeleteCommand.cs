using System.CommandLine;
using Dspi.Formats.Studies;

namespace Dspi.Client.Commands.Studies;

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
