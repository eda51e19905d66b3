using System.Diagnostics;
using Dspi.Core.Studies;

namespace Dspi.Client.Views;

/// <summary>A bar with a study's rate and the time left. Where errors go to a log, it is a line now and then.</summary>
internal sealed class StudyProgressBar(Terminal terminal) : IDisposable
{
    private const int Width = 24;

    /// <summary>
    /// The rate is taken over this much of the recent past, so that it follows silos that come and go.
    /// </summary>
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan BetweenLogLines = TimeSpan.FromSeconds(10);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Queue<(TimeSpan At, long Done)> recent = [];
    private TimeSpan lastLogLine;

    public void Show(StudyProgress progress)
    {
        var now = clock.Elapsed;
        if (recent.Count == 0 || recent.Last().Done != progress.Done)
            recent.Enqueue((now, progress.Done));
        while (recent.Count > 2 && now - recent.Peek().At > Window)
            recent.Dequeue();

        string line = $"{progress.Done:N0} of {progress.Total:N0}";
        if ((progress.Done - recent.Peek().Done) / (now - recent.Peek().At).TotalSeconds is > 0 and var rate)
        {
            string left = Duration((progress.Total - progress.Done) / rate);
            line += $", {rate.ToString(rate < 10 ? "g2" : "N0", null)} a second, {left} left";
        }

        if (terminal.ErrorIsScreen)
        {
            int filled = (int)(Width * progress.Done / progress.Total);
            string bar = new string('█', filled).PadRight(Width, '░');
            terminal.Error.Write($"{Display.ClearLine}{bar} {line}");
        }
        else if (now - lastLogLine > BetweenLogLines)
        {
            lastLogLine = now;
            terminal.Error.WriteLine(line);
        }
    }

    public void Dispose()
    {
        if (terminal.ErrorIsScreen)
            terminal.Error.WriteLine($"{Display.ClearLine}Took {Duration(clock.Elapsed.TotalSeconds)}.");
    }

    private static string Duration(double seconds) => seconds switch
    {
        < 10 => $"{seconds:F1} s",
        < 120 => $"{seconds:F0} s",
        < 7200 => $"{seconds / 60:F0} min",
        _ => $"{seconds / 3600:N1} h",
    };
}
