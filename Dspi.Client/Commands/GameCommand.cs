using System.CommandLine;
using Dspi.Client.Hosting;
using Dspi.Client.Input;
using Dspi.Client.Views;
using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Runs;
using Dspi.Core.WhatIf;

namespace Dspi.Client.Commands;

/// <summary>A command that computes something about one game.</summary>
internal abstract class GameCommand : Command
{
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Option<string> report =
        new("--report") { Description = "Also write a page with a map and charts", HelpName = "FILE.html" };
    private readonly GameInput gameInput;
    private readonly ExecutionOptions execution;

    protected GameCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        this.AddOptions(json, report);
        RunInput = new RunInput(this);
        execution = new ExecutionOptions(this);
        gameInput = new GameInput(this);
        SetAction((parsed, _) => LoadAndRunAsync(parsed));
    }

    protected Terminal Terminal { get; }

    protected RunInput RunInput { get; }

    /// <summary>The page to write, if the command line asks for one.</summary>
    protected ReportFile? Report { get; private set; }

    protected bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    /// <summary>Computes, prints, and returns the exit code.</summary>
    protected abstract Task<int> RunAsync(ParseResult parsed, Game game, GameWording wording);

    /// <summary>Checks a job, then runs it where the command line says.</summary>
    protected Task<TResult> ComputeAsync<TResult>(ParseResult parsed, Game game, Job<TResult> job)
        where TResult : class
    {
        job.Check(game);
        return WithRunnerAsync(parsed, (runner, show) => runner.RunAsync(game, job, show, Terminal.Interruption));
    }

    /// <summary>The same for a question that takes many games, which are spread over the cores or the silos.</summary>
    protected Task<T> PlayAsync<T>(ParseResult parsed, RunOptions options, Func<Trials, Task<T>> play) =>
        WithRunnerAsync(parsed, async (runner, show) =>
        {
            using var control = new RunControl(options.TimeLimit, show, Terminal.Interruption);
            return await play(new Trials(runner, await runner.CountCoresAsync(), control));
        });

    private async Task<T> WithRunnerAsync<T>(ParseResult parsed, Func<IJobRunner, Action<RunProgress>?, Task<T>> work)
    {
        using var cooperation = Terminal.Watchdog?.Cooperate();
        await using var runner = await execution.OpenAsync(parsed, Terminal);
        using var progress = Terminal.ErrorIsScreen ? new ProgressLine(Terminal.Error) : null;
        return await work(runner, progress is null ? null : progress.Show);
    }

    private Task<int> LoadAndRunAsync(ParseResult parsed)
    {
        execution.Prepare(parsed, Terminal);
        if (!WantsJson(parsed))
            TextTable.WarmUp();
        var page = OutputFile.Read(parsed, report);
        var (game, loaded) = gameInput.Load(parsed, Terminal, findPositions: page is not null);
        string title = game.Name ?? gameInput.FileName(parsed);
        Report = page is null ? null : new ReportFile(page, game, loaded, title, Terminal);
        return RunAsync(parsed, game, new GameWording(game, loaded));
    }
}
