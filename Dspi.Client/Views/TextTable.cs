using Spectre.Console;

namespace Dspi.Client.Views;

/// <summary>A table whose cells are always text, never markup or escape codes.</summary>
internal sealed class TextTable
{
    private readonly Table table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey);

    /// <summary>Draws a table to nowhere on another core, so that the library is loaded when it is needed.</summary>
    public static void WarmUp() => new Thread(PrintSample) { IsBackground = true }.UnsafeStart();

    /// <summary>Adds columns of words, aligned to the left.</summary>
    public TextTable Words(params ReadOnlySpan<string> headers) => AddColumns(headers, Justify.Left);

    /// <summary>Adds columns of numbers, aligned to the right and never wrapped.</summary>
    public TextTable Figures(params ReadOnlySpan<string> headers) => AddColumns(headers, Justify.Right);

    public void AddRow(params IEnumerable<string> cells) =>
        table.AddRow(cells.Select(cell => new Text(Display.Safe(cell))));

    public void Print(Terminal terminal) => terminal.Console.Write(table);

    private static void PrintSample()
    {
        var sample = new TextTable().Words("a").Figures("b");
        sample.AddRow("c d", Display.Share(0.5));
        sample.Print(new Terminal(Stream.Null, Stream.Null, TextWriter.Null));
    }

    private TextTable AddColumns(ReadOnlySpan<string> headers, Justify alignment)
    {
        foreach (string header in headers)
        {
            var title = new Text(Display.Safe(header), new Style(decoration: Decoration.Bold));
            table.AddColumn(new TableColumn(title) { Alignment = alignment, NoWrap = alignment == Justify.Right });
        }

        return this;
    }
}
