using System.Text.Json;
using Dspi.Core.Studies;
using Dspi.Formats.Json;
using Dspi.Formats.Results;
using Dspi.Formats.Text;

namespace Dspi.Formats.Studies;

/// <summary>What the study commands print for <c>--json</c>.</summary>
internal static class SummaryWriter
{
    public const string Format = "dspi-study-summary/1";

    public static void Write(StudySummary summary, Stream stream) => JsonOutput.WriteObject(stream, json =>
    {
        json.WriteString("format", Format);
        WriteProgress(json, summary.Progress);
        json.WriteString("generator", Words.Kebab(summary.Rules.Generator));
        json.WriteString("interdiction", Words.Kebab(summary.Rules.Interdiction));
        json.WriteString("adversary", Words.Kebab(summary.Rules.Adversary.GetValueOrDefault()));
        json.WriteNumber("seed", summary.Rules.Seed);
        json.WriteBoolean("exact", summary.Rules.Exact);
        json.WriteBoolean("paired", summary.Rules.Paired == true);
        json.WriteGap(summary.Rules.Gap);
        json.WriteTexts("versions", summary.Versions);
        json.WriteObjects("cells", summary.Cells, cell => WriteCell(json, cell, summary.Rules));
    });

    public static void Write(StudyProgress progress, Stream stream) =>
        JsonOutput.WriteObject(stream, json => WriteProgress(json, progress));

    public static void WriteList(IEnumerable<StudyProgress> studies, Stream stream) => JsonOutput.WriteObject(
        stream, json => json.WriteObjects("studies", studies, study => WriteProgress(json, study)));

    public static void WriteDeleted(string name, Stream stream) =>
        JsonOutput.WriteObject(stream, json => json.WriteString("deleted", name));

    /// <summary>A cell's difference from the first, and what it recovers, each only if it has one.</summary>
    public static void WriteEstimates(Utf8JsonWriter json, CellSummary cell)
    {
        foreach (var (key, estimate) in new[] { ("difference", cell.Difference), ("recovered", cell.Recovered) })
        {
            if (estimate is null)
                continue;
            json.WriteStartObject(key);
            json.WriteFigure("mean", estimate.Mean);
            json.WriteFigure("low", estimate.Confidence?.Low);
            json.WriteFigure("high", estimate.Confidence?.High);
            json.WriteNumber("instances", estimate.Count);
            json.WriteEndObject();
        }
    }

    private static void WriteProgress(Utf8JsonWriter json, StudyProgress progress)
    {
        json.WriteString("name", progress.Name);
        json.WriteString("state", Words.Kebab(progress.State));
        json.WriteNumber("done", progress.Done);
        json.WriteNumber("total", progress.Total);
    }

    private static void WriteCell(Utf8JsonWriter json, CellSummary cell, StudyRules rules)
    {
        json.WriteNumber("cell", cell.Index + 1);
        WriteSettings(json, cell.Cell, rules);
        json.WriteNumber("instances", cell.Instances);
        json.WriteNumber("measured", cell.Measured);
        json.WriteNumber("noEquilibrium", cell.NoEquilibrium);
        json.WriteNumber("noneFound", cell.NoneFound);
        json.WriteNumber("limit", cell.Limited);
        json.WriteNumber("failed", cell.Failed);
        json.WriteNumber("infinite", cell.Infinite);
        json.WriteFigure("meanLoss", cell.MeanLoss);
        json.WriteFigure("deviation", cell.Deviation);
        json.WriteFigure("confidenceLow", cell.Confidence?.Low);
        json.WriteFigure("confidenceHigh", cell.Confidence?.High);
        json.WriteFigure("median", cell.Losses?.Median);
        json.WriteFigure("percentile95", cell.Losses?.Percentile95);
        json.WriteFigure("largest", cell.Losses?.Largest);
        json.WriteFigure("largestInstance", cell.LargestInstance + 1);
        WriteEstimates(json, cell);
        json.WriteFigure("coordinationLoss", cell.CoordinationLoss);
        json.WriteFigure("poolingLoss", cell.PoolingLoss);
        json.WriteFigure("rounds", cell.Rounds);
        json.WriteNumber("starts", cell.Starts);
        json.WriteNumber("certified", cell.Certified);
        json.WriteNumber("escalated", cell.Escalated);
    }

    private static void WriteSettings(Utf8JsonWriter json, Cell cell, StudyRules rules)
    {
        json.WriteStartObject("settings");
        foreach (var (key, low, high) in cell.Settings)
        {
            if (low == high)
            {
                json.WriteNumber(key, low);
                continue;
            }

            json.WriteStartObject(key);
            json.WriteStartArray("uniform");
            json.WriteNumberValue(low);
            json.WriteNumberValue(high);
            json.WriteEndArray();
            json.WriteEndObject();
        }

        foreach (var (key, value) in cell.Labels(rules.Generator))
            json.WriteString(key, value);
        foreach (var (key, value, _) in cell.Options(rules).Where(option => option.Value is not null))
        {
            if (value is string word)
                json.WriteString(key, word);
            else
                json.WriteNumber(key, Convert.ToDouble(value, System.Globalization.CultureInfo.InvariantCulture));
        }

        json.WriteEndObject();
    }
}
