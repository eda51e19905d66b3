using System.Runtime.CompilerServices;
using System.Text;
using Dspi.Formats.Text;

namespace Dspi.Formats.Tables;

/// <summary>
/// The trimmed cells of a row, without the empty ones at its end. A reader fills one again for each row, so that a cell
/// costs no object.
/// </summary>
internal sealed class CsvRow
{
    private readonly List<(int Start, int Length)> cells = [];
    private char[] text = new char[256];
    private int used;

    public int Line { get; private set; }

    public int Count { get; private set; }

    public ReadOnlySpan<char> this[int index] => text.AsSpan(cells[index].Start, cells[index].Length);

    public void Begin(int line)
    {
        (Line, Count, used) = (line, 0, 0);
        cells.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<byte> utf8) => Keep(Encoding.UTF8.GetChars(utf8, Room(utf8.Length)));

    public void Add(string cell)
    {
        cell.CopyTo(Room(cell.Length));
        Keep(cell.Length);
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(index => this[index].ToString())];

    private Span<char> Room(int length)
    {
        if (text.Length - used < length)
            Array.Resize(ref text, (int)Math.Min(Array.MaxLength, 2L * (used + length)));
        return text.AsSpan(used);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(int length)
    {
        var cell = Words.Trim(text.AsSpan(used, length));

        // The apostrophe that keeps a name from running as a formula is no part of the name.
        cell = cell is ['\'', .. var rest] && CsvOutput.IsFormula(rest) ? rest : cell;
        if (cell.Length < length)
            cell.CopyTo(text.AsSpan(used));
        cells.Add((used, cell.Length));
        (used, Count) = (used + cell.Length, cell.IsEmpty ? Count : cells.Count);
    }
}
