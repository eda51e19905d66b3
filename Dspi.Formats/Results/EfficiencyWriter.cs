using System.Text.Json;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Formats.Json;
using Dspi.Formats.Text;

namespace Dspi.Formats.Results;

/// <summary>Writes a measurement of efficiency in the JSON format <c>dspi-efficiency/1</c>.</summary>
internal static class EfficiencyWriter
{
    public const string Format = "dspi-efficiency/1";

    public static void Write(Efficiency efficiency, Game game, Stream stream) => JsonOutput.WriteObject(stream, json =>
    {
        json.WriteString("format", Format);
        json.WriteString("status", Words.Kebab(efficiency.Status));
        json.WriteCause(efficiency.Limit, efficiency.Reason);
        json.WriteGap(efficiency.Gap);
        WriteFigures(json, efficiency);
        json.WriteStartObject("intervals");
        json.WriteInterval("planner", RangeOf(efficiency.PooledPlan));
        json.WriteInterval("coordinated", RangeOf(efficiency.OwnPlan));
        json.WriteInterval("worst", efficiency.WorstInterval);
        json.WriteInterval("best", efficiency.BestInterval);
        json.WriteInterval("priceOfAnarchy", efficiency.PriceOfAnarchyInterval);
        json.WriteInterval("priceOfStability", efficiency.PriceOfStabilityInterval);
        json.WriteEndObject();
        json.WriteStartObject("results");
        foreach (var (key, result) in new[]
        {
            ("planner", game.HasTypes ? null : efficiency.PooledPlan),
            ("coordinated", game.HasTypes ? null : efficiency.OwnPlan),
            ("worst", efficiency.WorstEquilibrium), ("best", efficiency.BestEquilibrium),
        })
        {
            json.WritePropertyName(key);
            if (result is null)
                json.WriteNullValue();
            else
                ResultFile.Write(result, game, json);
        }

        json.WriteEndObject();
    });

    private static Interval RangeOf(Result plan) => new(plan.Welfare ?? 0, plan.Bound ?? double.PositiveInfinity);

    private static void WriteFigures(Utf8JsonWriter json, Efficiency efficiency)
    {
        json.WriteFigure("planner", efficiency.Planner);
        json.WriteFigure("coordinated", efficiency.Coordinated);
        json.WriteFigure("worst", efficiency.Worst);
        json.WriteFigure("best", efficiency.Best);
        json.WriteFigure("priceOfAnarchy", efficiency.PriceOfAnarchy);
        json.WriteFigure("priceOfStability", efficiency.PriceOfStability);
        json.WriteBoolean("exact", efficiency.Exact);
        bool isKnown = efficiency is { Exact: true, PooledPlan.Status: Status.Optimal };
        string standing = isKnown ? "exact" : efficiency.Gap is null ? "lower-bound" : "sampled";
        json.WriteString("priceOfAnarchyIs", efficiency.Worst is null ? null : standing);
        json.WriteFigure("coordinationLoss", efficiency.CoordinationLoss);
        json.WriteFigure("poolingLoss", efficiency.PoolingLoss);
        json.WriteNumber("starts", efficiency.Starts);
        json.WriteNumber("certified", efficiency.Certified);
        json.WriteNumber("escalated", efficiency.Escalated);
        json.WriteFigure("rounds", efficiency.Rounds);
    }
}
