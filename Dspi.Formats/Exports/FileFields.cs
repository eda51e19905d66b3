using Dspi.Core;
using Dspi.Formats.Networks;
using Dspi.Formats.Networks.Maps;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Exports;

/// <summary>A network file's own columns, as attributes of its arcs.</summary>
internal static class FileFields
{
    /// <summary>
    /// Ours and then the file's. A column whose name is taken is left out if it says the same, and else gets a prefix.
    /// </summary>
    public static List<Field> After(List<Field> ours, FileNetwork file)
    {
        var fields = new List<Field>(ours);
        Column[] ends = [file.Edges.From, file.Edges.To];
        var arcs = Enumerable.Range(0, file.Network.ArcCount);
        foreach (var column in file.Edges.Rows.Columns.Where(one => one.Name != "" && !WktColumn.IsOne(one)))
        {
            var own = FieldOf(file, column);
            var namesake = ours.Find(field => field.Name.Equals(own.Name, StringComparison.OrdinalIgnoreCase));
            if (namesake is null)
                fields.Add(own);
            else if (!ends.Contains(column) && !arcs.All(arc => Agree(namesake, own, arc)))
                fields.Add(own with { Name = $"file_{own.Name}" });
        }

        return fields;
    }

    private static bool Agree(Field one, Field other, int arc) => $"{one.Of(arc)}" == $"{other.Of(arc)}";

    /// <summary>
    /// Numbers if every cell is one. Whole ones keep all their digits, and codes such as 007 stay text.
    /// </summary>
    private static Field FieldOf(FileNetwork file, Column column)
    {
        var rows = file.Edges.Rows;
        var filled = Enumerable.Range(0, rows.RowCount).Where(row => !Numbers.IsMissing(column[row]));
        if (!filled.Any() || filled.Any(row => IsCode(column[row])))
            return Text();
        if (filled.All(row => Numbers.ParseWhole(column[row]) is not null))
            return new(column.Name, FieldType.Integer, arc => Numbers.ParseWhole(column[RowOf(arc)]));
        try
        {
            var numberOf = rows.NumbersOf(column);
            return filled.All(row => numberOf(row) is { } number && double.IsFinite(number))
                ? Field.Real(column.Name, arc => Numbers.IsMissing(column[RowOf(arc)]) ? null : numberOf(RowOf(arc)))
                : Text();
        }
        catch (InputException)
        {
            // Its numbers can be read in two ways.
            return Text();
        }

        int RowOf(int arc) => file.RowOf(arc).Row;

        Field Text() =>
            Field.Text(column.Name, arc => column[RowOf(arc)] is { IsEmpty: false } cell ? $"{cell}" : null);
    }

    private static bool IsCode(ReadOnlySpan<char> cell) =>
        cell is ['0', >= '0' and <= '9', ..] or ['+', ..]
        || (Numbers.HasOnlyDigits(cell) && Numbers.ParseWhole(cell) is null);
}
