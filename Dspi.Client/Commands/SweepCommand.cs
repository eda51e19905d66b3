using System.CommandLine;
using Dspi.Client.Input;
using Dspi.Client.Views;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.WhatIf;
using Dspi.Formats.Json;
using Dspi.Formats.Results;

namespace Dspi.Client.Commands;

internal sealed class SweepCommand : GameCommand
{
    private readonly NumberOption<double> scale =
        new("--scale", "X,...", "What to multiply the budgets by (default 0.5,1,2,4)");
    private readonly Option<string> vary =
        new("--vary") { Description = "Change only this agent's budget", HelpName = "NAME" };
    private readonly SamplingInput sampling;

    public SweepCommand(Terminal terminal)
        : base("sweep", "Play a game at several budgets, and see which sites matter at any", terminal)
    {
        this.AddOptions(scale, vary);
        sampling = new SamplingInput(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, Game game, GameWording wording)
    {
        var options = new SweepOptions { Vary = parsed.GetValue(vary), Sampling = sampling.Read(parsed, RunInput) };
        options = options with { Scales = scale.ReadList(parsed) ?? options.Scales };
        options.Check(game);
        var sweep = await PlayAsync(parsed, options.Sampling.Solve, trials => Sweep.RunAsync(game, options, trials));
        var verdict = SweepView.Verdict(sweep, options);
        if (WantsJson(parsed))
            JsonOutput.WriteObject(Terminal.Output, json => WhatIfWriter.WriteMembers(json, sweep, game, options));
        else
            new SweepView(Terminal, wording).Show(sweep, verdict);
        Report?.WriteWhatIf(string.Join(' ', verdict), (page, stream) => page.Write(sweep, options, stream));
        return ExitCode.Of(
            sweep.Levels.All(level => level.Status is EfficiencyStatus.Measured or EfficiencyStatus.NoEquilibrium));
    }
}
