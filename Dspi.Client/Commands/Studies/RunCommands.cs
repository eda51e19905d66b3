using System.CommandLine;
using Dspi.Client.Hosting;
using Dspi.Client.Input;
using Dspi.Client.Views;
using Dspi.Core;
using Dspi.Core.Runs;
using Dspi.Core.Studies;
using Dspi.Formats.Reports;
using Dspi.Formats.Studies;
using Dspi.Formats.Text;

namespace Dspi.Client.Commands.Studies;

/// <summary>A command that sets a study going, stays until it stops, and prints its summary.</summary>
internal abstract class AttendingCommand : DeskCommand
{
    private readonly Option<bool> detach = new("--detach")
    {
        Description = "Leave the study to the cluster, and return at once",
    };
    private readonly Option<string> report = new("--report")
    {
        Description = "Also write a page with charts",
        HelpName = "FILE.html",
    };

    protected AttendingCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal) => this.AddOptions(Json, report, detach, Cores);

    /// <summary>
    /// Opens the desk, sets a study going with <paramref name="start"/>, which returns its name, and sees it through.
    /// </summary>
    protected async Task<int> AttendAsync(ParseResult parsed, bool create, Func<IStudyDesk, Task<string>> start)
    {
        if (parsed.GetValue(detach) && !IsCluster(parsed))
        {
            throw new InputException(
                detach.Name, "it needs --cluster: on this machine a study runs only as long as its command");
        }

        var page = ReadOutput(parsed, report);
        if (page is not null && parsed.GetValue(detach))
        {
            throw new InputException(
                report.Name, "with --detach there is nothing to report yet; use 'dspi study report' later");
        }

        await using var desk = await OpenAsync(parsed, create);
        string name = await start(desk);
        if (parsed.GetValue(detach))
        {
            Print((await FindAsync(desk, name)).Progress(), parsed);
            return ExitCode.Answered;
        }

        try
        {
            using var bar = new StudyProgressBar(Terminal);
            await desk.AttendAsync(name, bar.Show, Terminal.Interruption);
        }
        catch (OperationCanceledException) when (Terminal.Interruption.IsCancellationRequested)
        {
            if (desk is LocalDesk)
                Print((await FindAsync(desk, name)).Progress(), parsed);
            Terminal.Error.WriteLine(desk is LocalDesk
                ? "dspi: interrupted; the same command carries on from here"
                : "dspi: interrupted; the cluster carries on, until 'dspi study cancel' stops it");
            return ExitCode.Interrupted;
        }

        var summary = await PrintSummaryAsync(desk, await FindAsync(desk, name), parsed);
        page?.Write(stream => StudyReport.Write(summary, stream));
        return ExitCode.Of(
            summary.Progress.State == StudyState.Finished && summary.Cells.All(cell => cell.Unsettled == 0));
    }
}

internal sealed class RunCommand : AttendingCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A study file, or - for standard input" };
    private readonly RunInput overrides;

    public RunCommand(Terminal terminal)
        : base("run", "Start a study, or carry on the one with its name", terminal)
    {
        Add(file);
        overrides = new RunInput(this);
    }

    protected override Task<int> RunAsync(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(file);
        var study = StudyFile.Read(path == "-"
            ? InputFile.Read(Terminal.Input, "standard input", Terminal.Warn)
            : InputFile.Open(path, Terminal.Warn));
        var rules = study.Definition.Rules;
        var given = overrides.Read<RunOptions>(parsed, rules.ToOptions(rules.Seed).Solve);
        rules = rules with
        {
            Seed = given.Seed,
            Engine = given.Engine,
            Tolerance = given.Tolerance,
            TimeLimit = given.TimeLimit,
        };
        Study.CheckRules(rules);
        return AttendAsync(parsed, create: true, async desk =>
        {
            await desk.SubmitAsync(study with { Definition = study.Definition with { Rules = rules } });
            return study.Name;
        });
    }
}

internal sealed class ResumeCommand : AttendingCommand
{
    public ResumeCommand(Terminal terminal)
        : base("resume", "Carry on a stored study, even a cancelled one, and watch it to its end", terminal) =>
            Add(StudyName);

    protected override Task<int> RunAsync(ParseResult parsed) => AttendAsync(parsed, create: false, async desk =>
    {
        string name = (await FindAsync(desk, parsed.GetValue(StudyName))).Name;
        await desk.ResumeAsync(name);
        return name;
    });
}
