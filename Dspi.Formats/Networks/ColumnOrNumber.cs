using Dspi.Formats.Json;
using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

/// <summary>Where each arc's length, cost or extension comes from: a column of a file, or one number for all.</summary>
internal readonly record struct ColumnOrNumber(string? Column, double Number)
{
    public static ColumnOrNumber Parse(string text) =>
        Numbers.Parse(text) is { } number ? new(null, number) : new(text.Trim(), 0);

    public static ColumnOrNumber? From(JsonInput? json) => json switch
    {
        null => null,
        { IsNumber: true } value => new ColumnOrNumber(null, value.Number()),
        { IsText: true } value => Parse(value.Name()),
        { } value => throw value.Expected("a column's name or a number"),
    };

    public override string ToString() => Column is null ? $"{Number} on every arc" : $"column {Words.Quote(Column)}";
}
