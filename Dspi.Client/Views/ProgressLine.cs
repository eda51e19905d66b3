using System.Diagnostics;
using Dspi.Core.Runs;

namespace Dspi.Client.Views;

/// <summary>One line on a screen that shows how far a run has come, and at the end how long it took.</summary>
internal sealed class ProgressLine : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly TextWriter screen;
    private readonly string? activity;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly Timer timer;
    private RunProgress latest = new("starting", 0, null);

    /// <param name="screen">Where it is drawn.</param>
    /// <param name="activity">Names work that has no rounds. Its line is shown at once, and then wiped.</param>
    public ProgressLine(TextWriter screen, string? activity = null)
    {
        (this.screen, this.activity) = (screen, activity);
        timer = new Timer(_ => Draw(), null, Interval, Interval);
        if (activity is not null)
            Draw();
    }

    public static string Describe(RunProgress progress) => progress switch
    {
        { Gap: { } gap, Rounds: 0 } => $"{progress.Stage}, within {RegretWords.AtMost(gap)}",
        { Gap: { } gap } => $"{progress.Stage}, round {progress.Rounds}, {RegretWords.Bound(gap)}",
        { Regret: { } seen } => $"{progress.Stage}, round {progress.Rounds}, regret {Display.Share(seen)}",
        { Rounds: 0 } => progress.Stage,
        _ => $"{progress.Stage}, round {progress.Rounds}",
    };

    public void Show(RunProgress progress)
    {
        lock (gate)
            latest = progress;
    }

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            clock.Stop();
            screen.Write(Display.ClearLine);
            if (activity is null)
                screen.WriteLine($"Took {clock.Elapsed.TotalSeconds:F2} s.");
        }
    }

    private void Draw()
    {
        lock (gate)
        {
            string state = activity ?? Describe(latest);
            if (clock.IsRunning)
                screen.Write($"{Display.ClearLine}{clock.Elapsed.TotalSeconds:F1} s  {state}  (Ctrl-C stops)");
        }
    }
}
