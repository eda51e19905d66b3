using Dspi.Core.Planning;
using Dspi.Core.WhatIf;
using Dspi.Formats.Text;
using static Dspi.Client.Views.Display;

namespace Dspi.Client.Views;

/// <summary>
/// A sweep for a person: its levels, each agent's value at them, and the sites that are bought most often.
/// </summary>
internal sealed class SweepView(Terminal terminal, GameWording wording)
{
    private const int MostSites = 10;

    /// <summary>A column for each of more levels would not fit a window.</summary>
    private const int MostColumns = 6;

    public static string[] Verdict(Sweep sweep, SweepOptions options) =>
    [
        $"The equilibria of each level are sampled from {Words.Count(options.Sampling.Starts, "run")}"
            + (options.Sampling.Solve.StatedGap is { } gap
                ? $", and they and the plans are within {RegretWords.Gap(gap)}."
                : "."),
        .. sweep.Levels.Where(level => level.Reason is not null)
            .GroupBy(level => level.Reason, level => Number(level.Scale))
            .Select(scales => $"At a scale of {string.Join(", ", scales)}: {scales.Key}."),
    ];

    public void Show(Sweep sweep, string[] verdict)
    {
        var levels = new TextTable().Figures("Scale", wording.Heading("Worst"), "Best", "Planner", "Loss")
            .Words("Status");
        foreach (var level in sweep.Levels)
        {
            double? loss = (level.Plan?.Welfare, level.Worst?.Welfare) is ({ } planned, { } worst)
                ? Efficiency.Ratio(planned, worst)
                : null;
            levels.AddRow(
                Number(level.Scale), Number(level.Worst?.Welfare), Number(level.Best?.Welfare),
                Number(level.Plan?.Welfare), Number(loss), Words.Kebab(level.Status));
        }

        levels.Print(terminal);
        if (sweep.Levels.Count <= MostColumns)
            ShowAgents(sweep.Levels);
        var sites = new TextTable().Words("Bought most often").Figures("Share of equilibria");
        foreach (var (site, share) in sweep.Sites.Take(MostSites))
            sites.AddRow(wording.Site(site), $"{share * 100:f0}%");
        if (sweep.Sites.Count > 0)
            sites.Print(terminal);
        terminal.Say([.. wording.Assumptions(), .. verdict]);
    }

    private void ShowAgents(IReadOnlyList<SweepLevel> levels)
    {
        var table = new TextTable().Words("At the worst")
            .Figures([.. levels.Select(level => $"{Number(level.Scale)}x")]);
        foreach (var (position, agent) in wording.Game.Agents.Index())
            table.AddRow([agent.Name, .. levels.Select(level => Number(level.Worst?.Agents[position].Value))]);
        table.Print(terminal);
    }
}
