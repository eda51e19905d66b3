using System.CommandLine;
using Dspi.Client.Input;
using Dspi.Client.Views;
using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Planning;
using Dspi.Formats.Reports;
using Dspi.Formats.Results;

namespace Dspi.Client.Commands;

internal sealed class EfficiencyCommand : GameCommand
{
    private readonly SamplingInput sampling;
    private readonly Option<bool> exact = new("--exact") { Description = "Prove the worst and the best equilibrium" };

    public EfficiencyCommand(Terminal terminal)
        : base("efficiency", "Measure what the equilibria lose against a planner", terminal)
    {
        Add(exact);
        sampling = new SamplingInput(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, Game game, GameWording wording)
    {
        var options = sampling.Read(parsed, RunInput) with { Exact = parsed.GetValue(exact) };
        var efficiency = await ComputeAsync(parsed, game, new EfficiencyJob(options));
        if (WantsJson(parsed))
            EfficiencyWriter.Write(efficiency, game, Terminal.Output);
        else
            new EfficiencyView(Terminal, wording).Show(efficiency);
        // A planner who sees the types has no one plan, so without an equilibrium there is nothing to draw.
        if (Report is not null && game.HasTypes && efficiency.Worst is null)
            Terminal.Warn("no report is written, since no equilibrium was found");
        else
            Report?.Write(string.Join(' ', EfficiencyView.Verdict(efficiency)), [.. ScenesOf(efficiency)]);
        return ExitCode.Of(efficiency.Status is EfficiencyStatus.Measured or EfficiencyStatus.NoEquilibrium);
    }

    private static IEnumerable<Scene> ScenesOf(Efficiency efficiency)
    {
        if (efficiency.WorstEquilibrium is { } worst)
            yield return new Scene(worst.Proved == true ? "Worst equilibrium" : "Worst equilibrium found", worst);
        if (efficiency.BestEquilibrium is { } best)
            yield return new Scene(best.Proved == true ? "Best equilibrium" : "Best equilibrium found", best);
        yield return Scene.Of(efficiency.OwnPlan);
        yield return Scene.Of(efficiency.PooledPlan);
    }
}
