using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Core.WhatIf;
using Dspi.Formats.Text;
using static Dspi.Client.Views.Display;

namespace Dspi.Client.Views;

/// <summary>Interventions for a person: ranked, each with who gains and who loses.</summary>
internal sealed class InterventionsView(Terminal terminal, GameWording wording)
{
    private const int MostNamed = 3;

    /// <summary>A smaller share of a value is rounding, or within a solver's tolerance.</summary>
    private const double Negligible = 1e-5;

    public static string[] Verdict(Interventions found, InterventionOptions options)
    {
        if (found.Before is not { Worst: { } worst } before)
            return [$"There is no equilibrium to improve on: {found.Reason}."];
        var top = found.Options.Count > 0 ? found.Options[0] : null;
        string within = before.Gap is { } gap ? $" Equilibria and plans are within {RegretWords.Gap(gap)}." : "";
        string?[] lines =
        [
            $"Acting alone gives {Number(worst)}, the worst of {Words.Count(options.Sampling.Starts, "sampled run")}, "
            + "and a planner "
                + $"{(before.PooledPlan.Status == Status.Optimal ? "" : "at least ")}{Number(before.Planner)}.{within}",
            top?.Welfare is null || before.PooledPlan.Status != Status.Optimal ? null
                : top.Recovered is not { } share ? "There is no loss to recover."
                : share > Negligible ? $"The best change recovers {Percent(share)} of the loss."
                : "No change that was tried does better.",
            found.Options.Any(option => option.Standing == Standing.Searched)
                ? "Where a change was searched for, a better one may exist."
                : null,
            found.Reason is { } reason ? $"Not settled: {reason}." : null,
        ];
        return [.. lines.OfType<string>()];
    }

    public void Show(Interventions found, string[] verdict)
    {
        var table = new TextTable().Words("Change").Figures(wording.Heading("Welfare"), "Recovers")
            .Words("Who gains or loses", "Standing");
        foreach (var option in found.Options)
        {
            table.AddRow(
                option.Description, Number(option.Welfare), option.Recovered is { } share ? Percent(share) : "-",
                Changes(found.Before!.WorstEquilibrium!, option),
                option.Status == EfficiencyStatus.Measured ? Words.Kebab(option.Standing) : Words.Kebab(option.Status));
        }

        if (found.Options.Count > 0)
            table.Print(terminal);
        terminal.Say([.. wording.Assumptions(), .. verdict]);
    }

    private static string Percent(double share) => $"{(Math.Abs(share) < Negligible ? 0 : share * 100):0.#}%";

    private static string Changes(Result before, Intervention option)
    {
        var changes = before.Agents.Zip(
            option.Values ?? [],
            (agent, value) => (agent.Name, agent.Value, Change: value - agent.Value.GetValueOrDefault()))
            .Where(one => Math.Abs(one.Change) > Negligible * one.Value).OrderByDescending(one => Math.Abs(one.Change))
            .ToList();
        return option.Values is null ? ""
            : changes.Count == 0 ? "nobody"
            : string.Join("; ", new[] { Some(1, "gain"), Some(-1, "lose") }.Where(part => part != ""));

        string Some(int sign, string verb)
        {
            var some = changes.FindAll(one => Math.Sign(one.Change) == sign);
            return some.Count > MostNamed
                ? $"{some.Count} {verb}, most of all {some[0].Name}"
                : string.Join(
                    ", ",
                    some.Select(one => $"{one.Name} {(sign > 0 ? "+" : "")}{Number(GameWording.Round(one.Change))}"));
        }
    }
}
