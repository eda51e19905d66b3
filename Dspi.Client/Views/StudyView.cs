using Dspi.Core.Planning;
using Dspi.Core.Studies;
using Dspi.Formats.Text;

namespace Dspi.Client.Views;

/// <summary>Studies for a person.</summary>
internal sealed class StudyView(Terminal terminal)
{
    public static string Sentence(StudyProgress study) =>
        $"The study \"{study.Name}\" is {Words.Kebab(study.State)}: "
        + $"{study.Done:N0} of {Words.Count(study.Total, "instance")}.";

    public void List(IReadOnlyList<StudyProgress> studies)
    {
        if (studies.Count == 0)
        {
            terminal.Say("There is no study yet.");
            return;
        }

        var table = new TextTable().Words("Study", "State").Figures("Done", "Instances");
        foreach (var study in studies)
            table.AddRow(study.Name, Words.Kebab(study.State), $"{study.Done:N0}", $"{study.Total:N0}");
        table.Print(terminal);
    }

    /// <summary>Two tables, so that each fits a narrow window: the losses, and then what lies behind them.</summary>
    public void Show(StudySummary summary)
    {
        var settings = summary.Describe();
        int[] varying = [.. Enumerable.Range(0, settings[0].Length)
            .Where(key => settings.Exists(cell => cell[key] != settings[0][key]))];
        var losses = new TextTable().Figures("Cell").Words([.. varying.Select(key => settings[0][key].Key)])
            .Figures("Mean loss", "Median", "95th", "Largest");
        var causes =
            new TextTable().Figures("Cell", "Measured", "Coordination", "Pooling", "Rounds", "Certified", "Escalated");
        foreach (var cell in summary.Cells)
        {
            string number = $"{cell.Index + 1}";
            losses.AddRow([
                number, .. varying.Select(key => settings[cell.Index][key].Value),
                WithMargin(cell.MeanLoss, cell.Confidence),
                Loss(cell.Losses?.Median), Loss(cell.Losses?.Percentile95), Loss(cell.Losses?.Largest)]);
            causes.AddRow(
                number, Part(cell.Measured, cell.Instances), Loss(cell.CoordinationLoss), Loss(cell.PoolingLoss),
                cell.Rounds is { } rounds ? $"{rounds:N1}" : "-", Part(cell.Certified, cell.Starts),
                $"{cell.Escalated:N0}");
        }

        string family = summary.Rules.Generator == Generator.Game ? "" : $"{Words.Kebab(summary.Rules.Generator)} ";
        var common = settings[0].Where((setting, key) => !varying.Contains(key) && setting.Value != "");
        terminal.Say(string.Join(", ", [
            $"{Words.Kebab(summary.Rules.Interdiction)} {family}games",
            .. common.Select(setting => $"{setting.Key} {setting.Value}")]));
        losses.Print(terminal);
        causes.Print(terminal);
        ShowEstimates(summary.Cells);
        terminal.Say([.. Notes(summary), .. summary.Cells.SelectMany(Exceptions), Sentence(summary.Progress)]);
    }

    private void ShowEstimates(IReadOnlyList<CellSummary> cells)
    {
        (string Title, Func<CellSummary, Estimate?> Of)[] all =
            [("Loss less cell 1's", cell => cell.Difference), ("Share recovered", cell => cell.Recovered)];
        var shown = Array.FindAll(all, column => cells.Any(cell => column.Of(cell) is not null));
        if (shown.Length == 0)
            return;
        var table = new TextTable().Figures(["Cell", .. shown.Select(column => column.Title)]);
        foreach (var cell in cells)
        {
            table.AddRow([$"{cell.Index + 1}",
                .. shown.Select(column => WithMargin(column.Of(cell)?.Mean, column.Of(cell)?.Confidence))]);
        }

        table.Print(terminal);
    }

    private static string WithMargin(double? mean, Interval? confidence) =>
        Loss(mean) + (confidence is null ? "" : $" ± {Loss(confidence.High - mean)}");

    private static string Loss(double? loss) => loss < 1e4 ? $"{loss:F3}" : Display.Number(loss);

    private static string Part(long part, long whole) => part == whole ? $"{part:N0}" : $"{part:N0}/{whole:N0}";

    private static IEnumerable<string> Notes(StudySummary summary)
    {
        string runs = Words.Count(summary.Rules.Starts, "run");
        string how = summary.Rules.Exact ? ", which is proved"
            : summary.Rules.Gap is { } gap ? $" in {runs}, each within {RegretWords.Gap(gap)}"
            : $" in {runs}: a lower bound";
        yield return $"A loss is the pooled planner's welfare over the worst equilibrium's{how}.";
        yield return "It is the loss for lack of coordination times that for lack of pooling.";
        yield return "± is the 95% confidence interval. Rounds, certified and escalated are of runs.";
        if (summary.Cells.MaxBy(cell => cell.Losses?.Largest) is { LargestInstance: { } instance } worst)
            yield return $"The largest loss is that of cell {worst.Index + 1}, instance {instance + 1}.";
        if (summary.Cells.Any(cell => cell.Infinite > 0))
            yield return "Means and intervals are over the finite losses.";
    }

    /// <summary>What a cell's figures leave out.</summary>
    private static IEnumerable<string> Exceptions(CellSummary cell)
    {
        (int Count, string What)[] kinds =
        [
            (cell.Infinite, "with an infinite loss"), (cell.NoEquilibrium, "proved to have no equilibrium"),
            (cell.NoneFound, "with no equilibrium found"), (cell.Limited, "cut short by a limit"),
            (cell.Failed, "failed"),
        ];
        string counts =
            string.Join(", ", kinds.Where(kind => kind.Count > 0).Select(kind => $"{kind.Count:N0} {kind.What}"));
        string example = cell.FirstUnmeasured is { Reason: not null } row
            ? $" Instance {row.Instance + 1}: {row.Reason}"
            : "";
        if (counts != "")
            yield return $"Cell {cell.Index + 1}: {counts}.{example}";
    }
}
