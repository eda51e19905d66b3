using System.Diagnostics;
using Dspi.Client.Input;
using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Formats.Networks;
using Dspi.Formats.Reports;

namespace Dspi.Client.Views;

/// <summary>The page that <c>--report</c> asks for.</summary>
internal sealed class ReportFile(OutputFile file, Game game, LoadedNetwork loaded, string title, Terminal terminal)
{
    /// <summary>The planner is only a yardstick here, so a report does not wait long for it.</summary>
    private static readonly TimeSpan PlannerTime = TimeSpan.FromSeconds(10);

    private readonly long started = Stopwatch.GetTimestamp();

    /// <summary>Writes a page of one or more results. It opens on the first.</summary>
    public void Write(string verdict, params IReadOnlyList<Scene> scenes)
    {
        using var progress = Show("drawing the report");
        file.Write(stream => GameReport.Write(game, loaded, title, verdict, scenes, stream));
    }

    /// <summary>
    /// Writes a page of a solve's result beside the pooled planner's, unless the agents keep their data apart.
    /// </summary>
    public void WriteAgainstPlanner(string verdict, Result result, SolveOptions options, CancellationToken interruption)
    {
        List<Scene> scenes = [Scene.Of(result)];
        var left = options.TimeLimit - Stopwatch.GetElapsedTime(started) ?? PlannerTime;
        if (!game.HasPrivateAgents && !game.HasTypes && !options.Decentralized && !interruption.IsCancellationRequested
            && left > TimeSpan.Zero)
        {
            using var progress = Show("running the planner for the report");
            var planOptions = new PlanOptions
            {
                Engine = options.Engine,
                Tolerance = options.Tolerance,
                Gap = options.Gap,
                TimeLimit = left < PlannerTime ? left : PlannerTime,
            };
            scenes.Add(Scene.Of(DirectRunner.Run(game, new PlanJob(planOptions), interruption)));
        }

        Write(verdict, scenes);
    }

    public void WriteWhatIf(string verdict, Action<WhatIfReports, Stream> write) =>
        file.Write(stream => write(new WhatIfReports(game, loaded, title, verdict), stream));

    private ProgressLine? Show(string activity) =>
        terminal.ErrorIsScreen ? new ProgressLine(terminal.Error, activity) : null;
}
