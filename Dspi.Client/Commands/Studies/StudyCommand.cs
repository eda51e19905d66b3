using System.CommandLine;

namespace Dspi.Client.Commands.Studies;

internal sealed class StudyCommand : Command
{
    public StudyCommand(Terminal terminal)
        : base("study", "Measure the loss over many generated games; a study survives any interruption")
    {
        Add(new RunCommand(terminal));
        Add(new ListCommand(terminal));
        Add(new StatusCommand(terminal));
        Add(new ResumeCommand(terminal));
        Add(new CancelCommand(terminal));
        Add(new ExportRowsCommand(terminal));
        Add(new ReportCommand(terminal));
        Add(new RegenerateCommand(terminal));
        Add(new DeleteCommand(terminal));
    }
}
