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

    public Stream Input { get; } = input;

    public Stream Output { get; } = output;

    public TextWriter Error { get; } = error;

    /// <summary>Cancelled by Ctrl-C.</summary>
    public CancellationToken Interruption { get; } = interruption;

    public bool OutputIsScreen { get; init; }

    public bool ErrorIsScreen { get; init; }

    /// <summary>The output, for tables. It is made on first use, so that JSON output never loads the library.</summary>
    public IAnsiConsole Console => console ??= OutputIsScreen ? AnsiConsole.Console : PlainConsole();

    public static Terminal OfProcess(CancellationToken interruption) => new(
        System.Console.OpenStandardInput(), System.Console.OpenStandardOutput(), System.Console.Error, interruption)
    {
        OutputIsScreen = !System.Console.IsOutputRedirected,
        ErrorIsScreen = !System.Console.IsErrorRedirected,
    };

    /// <summary>The output as text. Dispose of it to flush.</summary>
    public StreamWriter OpenText() => new(Output, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };

    /// <summary>
    /// Prints sentences for a person, unwrapped, with anything that a terminal would obey made visible.
    /// </summary>
    public void Say(params IEnumerable<string> lines)
    {
        using var text = OpenText();
        foreach (string line in lines)
            text.WriteLine(Display.Safe(line));
    }

    public void Warn(string message) => Error.WriteLine($"dspi: warning: {Display.Safe(message)}");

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
