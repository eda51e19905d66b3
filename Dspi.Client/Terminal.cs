using System.Text;
using Dspi.Client.Views;
using Spectre.Console;

namespace Dspi.Client;

/// <summary>The streams of one invocation. Results go to the output; progress, timings and errors do not.</summary>
internal sealed class Terminal(Stream input, Stream output, TextWriter error, CancellationToken interruption = default)
{
    /// <summary>For a pipe or a file, where the text should not depend on the window that started it.</summary>
    private const int RedirectedWidth = 120;

    private IAnsiConsole? console;
    private EscapingStream? screen;

    public Stream Input { get; } = input;

    /// <summary>On a screen, users' text in an export cannot act as an escape code.</summary>
    public Stream Output => OutputIsScreen ? screen ??= new EscapingStream(output) : output;

    public TextWriter Error { get; } = error;

    /// <summary>Cancelled by Ctrl-C, or soon after the output closes.</summary>
    public CancellationToken Interruption { get; } = interruption;

    public bool OutputIsScreen { get; init; }

    public bool ErrorIsScreen { get; init; }

    /// <summary>The width of the screen, in place of the window's.</summary>
    public int? ScreenWidth { get; init; }

    /// <summary>Ends the process if the command does not stop; null where the process is another's.</summary>
    public Watchdog? Watchdog { get; init; }

    /// <summary>Whether the process ends with the command.</summary>
    public bool OwnsProcess { get; private init; }

    /// <summary>The output, for tables. It is made on first use, so that JSON output never loads the library.</summary>
    public IAnsiConsole Console => console ??= OutputIsScreen ? AnsiConsole.Console : PlainConsole();

    public static Terminal OfProcess(Watchdog watchdog) => new(
        System.Console.OpenStandardInput(), System.Console.OpenStandardOutput(), System.Console.Error,
        watchdog.Interruption)
    {
        Watchdog = watchdog,
        OwnsProcess = true,
        OutputIsScreen = !System.Console.IsOutputRedirected,
        ErrorIsScreen = !System.Console.IsErrorRedirected,
    };

    /// <summary>The output as text. Dispose of it to flush.</summary>
    public StreamWriter OpenText() => new(Output, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };

    /// <summary>
    /// Prints sentences for a person, with anything that a terminal would obey made visible. Only a screen wraps them.
    /// </summary>
    public void Say(params IEnumerable<string> lines)
    {
        using var text = OpenText();
        var safe = lines.Select(Display.Safe);
        foreach (string line in OutputIsScreen ? safe.SelectMany(Wrap) : safe)
            text.WriteLine(line);
    }

    public void Warn(string message) => Error.WriteLine($"dspi: warning: {Display.Safe(message)}");

    private IEnumerable<string> Wrap(string line) => Display.Wrap(line, ScreenWidth ?? Console.Profile.Width);

    private IAnsiConsole PlainConsole()
    {
        var text = OpenText();
        text.AutoFlush = true;
        var plain = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Interactive = InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        plain.Profile.Width = RedirectedWidth;
        return plain;
    }
}
