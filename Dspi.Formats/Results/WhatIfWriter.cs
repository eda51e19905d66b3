using System.Text.Json;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Core.WhatIf;
using Dspi.Formats.Json;
using Dspi.Formats.Text;

namespace Dspi.Formats.Results;

/// <summary>
/// The JSON formats <c>dspi-sweep/1</c> and <c>dspi-interventions/1</c>, which their pages draw from too.
/// </summary>
internal static class WhatIfWriter
{
    public static void WriteMembers(Utf8JsonWriter json, Sweep sweep, Game game, SweepOptions options)
    {
        json.WriteString("format", "dspi-sweep/1");
        json.WriteCause(sweep.Limit, null);
        json.WriteString("vary", options.Vary);
        WriteSampling(json, game, options.Sampling);
        json.WriteObjects("levels", sweep.Levels, level =>
        {
            json.WriteNumber("scale", level.Scale);
            json.WriteString("status", Words.Kebab(level.Status));
            json.WriteCause(null, level.Reason);
            json.WriteFigure("worst", level.Worst?.Welfare);
            json.WriteFigure("best", level.Best?.Welfare);
            WritePlanner(json, level.Plan);
            json.WriteNumber("certified", level.Certified);
            WriteValues(json, ValuesOf(level.Worst));
        });
        json.WriteObjects("sites", sweep.Sites, site =>
        {
            json.WriteString("id", game.Network.Sites.Id(site.Site));
            json.WriteNumber("share", site.Share);
        });
    }

    public static void WriteMembers(Utf8JsonWriter json, Interventions found, Game game, InterventionOptions options)
    {
        json.WriteString("format", "dspi-interventions/1");
        json.WriteString("status", Words.Kebab(found.Status));
        json.WriteCause(found.Limit, found.Reason);
        WriteSampling(json, game, options.Sampling);
        json.WriteStartObject("before");
        json.WriteFigure("welfare", found.Before?.Worst);
        WriteValues(json, ValuesOf(found.Before?.WorstEquilibrium));
        json.WriteEndObject();
        WritePlanner(json, found.Before?.PooledPlan);
        json.WriteObjects("options", found.Options, option =>
        {
            json.WriteString("by", Words.Kebab(option.By));
            json.WriteString("description", option.Description);
            json.WriteString("status", Words.Kebab(option.Status));
            json.WriteCause(null, option.Reason);
            json.WriteString("standing", Words.Kebab(option.Standing));
            json.WriteFigure("welfare", option.Welfare);
            WriteValues(json, option.Values);
            json.WriteFigure("recovered", option.Recovered);
            if (option.By == InterventionKind.Deal)
                json.WriteFigure("bound", option.Result?.Bound);
            if (option.By == InterventionKind.Transfer)
                json.WriteNumbers("budgets", option.Game.Agents.Select(agent => agent.Budget));
        });
    }

    private static IEnumerable<double>? ValuesOf(Result? result) =>
        result?.Agents.Select(agent => agent.Value.GetValueOrDefault());

    private static void WriteSampling(Utf8JsonWriter json, Game game, Core.Planning.EfficiencyOptions sampling)
    {
        json.WriteTexts("names", game.Agents.Select(agent => agent.Name));
        json.WriteNumber("starts", sampling.Starts);
        json.WriteGap(sampling.Solve.StatedGap);
    }

    private static void WritePlanner(Utf8JsonWriter json, Result? plan)
    {
        json.WriteFigure("planner", plan?.Welfare);
        json.WriteFigure("plannerBound", plan?.Bound);
    }

    private static void WriteValues(Utf8JsonWriter json, IEnumerable<double>? values)
    {
        if (values is null)
            json.WriteNull("values");
        else
            json.WriteNumbers("values", values);
    }
}
