using System.Text.Json;
using Dspi.Core.Studies;
using Dspi.Formats.Json;
using Dspi.Formats.Results;
using Dspi.Formats.Studies;
using Dspi.Formats.Text;

namespace Dspi.Formats.Reports;

/// <summary>The page for a study: its losses by cell, and against each key that varies.</summary>
internal static class StudyReport
{
    public static void Write(StudySummary summary, Stream stream) =>
        ReportPage.Write(stream, summary.Progress.Name, ["study.js"], json =>
        {
            var rules = summary.Rules;
            json.WriteString("state", Words.Kebab(summary.Progress.State));
            json.WriteNumber("done", summary.Progress.Done);
            json.WriteNumber("total", summary.Progress.Total);
            json.WriteString("generator", Words.Kebab(rules.Generator));
            json.WriteString("interdiction", Words.Kebab(rules.Interdiction));
            json.WriteString("method", Words.Kebab(rules.Method));
            json.WriteString("seed", $"{rules.Seed}");
            json.WriteNumber("starts", rules.Starts);
            json.WriteBoolean("exact", rules.Exact);
            json.WriteGap(summary.Rules.Gap);
            json.WriteObjects(
                "cells", summary.Cells.Zip(summary.Describe()), cell => WriteCell(json, cell.First, cell.Second));
        });

    private static void WriteCell(Utf8JsonWriter json, CellSummary cell, (string Key, string Value)[] keys)
    {
        json.WriteNumber("number", cell.Index + 1);
        json.WriteStartObject("keys");
        foreach (var (key, value) in keys)
            json.WriteString(key, value);
        json.WriteEndObject();
        SummaryWriter.WriteEstimates(json, cell);
        (string Key, double? Value)[] figures =
        [
            ("instances", cell.Instances), ("measured", cell.Measured), ("infinite", cell.Infinite),
            ("noEquilibrium", cell.NoEquilibrium), ("unsettled", cell.Unsettled),
            ("mean", cell.MeanLoss), ("low", cell.Confidence?.Low), ("high", cell.Confidence?.High),
            ("smallest", cell.Losses?.Smallest), ("lowerQuartile", cell.Losses?.LowerQuartile),
            ("median", cell.Losses?.Median), ("upperQuartile", cell.Losses?.UpperQuartile),
            ("percentile95", cell.Losses?.Percentile95), ("largest", cell.Losses?.Largest),
            ("largestInstance", cell.LargestInstance + 1),
            ("coordination", cell.CoordinationLoss), ("pooling", cell.PoolingLoss), ("rounds", cell.Rounds),
            ("starts", cell.Starts), ("certified", cell.Certified), ("escalated", cell.Escalated),
        ];
        foreach (var (key, value) in figures)
            json.WriteFigure(key, value);
    }
}
