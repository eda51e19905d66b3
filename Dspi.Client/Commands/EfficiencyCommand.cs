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
    private readonly MethodInput method;
    private readonly NumberOption<int> starts =
        new("--starts", "N", "How many runs, each in a random order, to sample (default 10)");
    private readonly Option<bool> exact = new("--exact") { Description = "Prove the worst and the best equilibrium" };

    private readonly Choice<StartingProfiles> startFrom = new(
        "--start-from", "Start each run with nobody acting, from a random profile, or each in turn (default both)",
        ("zero", StartingProfiles.Zero), ("random", StartingProfiles.Random), ("both", StartingProfiles.Both));

    public EfficiencyCommand(Terminal terminal)
        : base("efficiency", "Measure what the equilibria lose against a planner", terminal)
    {
        this.AddOptions(starts, exact, startFrom);
        method = new MethodInput(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, Game game, GameWording wording)
    {
        var defaults = new EfficiencyOptions();
        var options = new EfficiencyOptions
        {
            Starts = starts.Read(parsed) ?? defaults.Starts,
            StartFrom = startFrom.Read(parsed) ?? defaults.StartFrom,
            Exact = parsed.GetValue(exact),
            Solve = RunInput.Read(parsed, method.Read(parsed)),
        };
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
