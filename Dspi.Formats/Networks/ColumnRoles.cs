using Dspi.Formats.Networks.Directions;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

/// <summary>
/// Which column plays which part: the user's choice, else the format's, else the one with a usual name.
/// </summary>
internal sealed class ColumnRoles
{
    private const string ChooseLength = "choose with --length, or \"length\" in a game file";

    private static readonly string[] OtherLengths =
    [
        "len", "distance", "dist", "weight", "time", "traveltime", "freeflowtime", "fftt", "duration", "minutes", "km",
        "miles", "lengthm", "lengthkm", "distancem", "distancekm", "shapelength", "shapeleng",
    ];

    public ColumnRoles(EdgeTable edges, NetworkOptions options)
    {
        var rows = edges.Rows;
        Length = options.Length
            ?? ((edges.Length ?? (options.NeedsLengths
                ? UsualLength(rows, options)
                : SignOfDirection(rows))) is { } length
                ? Named(length)
                : new ColumnOrNumber(null, 1));
        Cost = options.Cost ?? new ColumnOrNumber(null, 1);
        Extension = options.HasJunctions ? default : ChooseExtension(rows, options);
        Name = options.NameColumn is null ? rows.Columns.FirstOrDefault(column => column.Key == "name")
            : rows.Require(options.NameColumn, "names");
        Id = options.Id is null ? null : rows.Require(options.Id, "ids");
        Interdictable = rows.FindUsual("mark of what may be interdicted", "keep one", "interdictable", "attackable");

        // Beside a reverse_cost, "cost" is pgRouting's word for a length.
        if (options is { Cost: null, HasJunctions: false } && rows.Find("cost") is { } unused
            && ReverseColumns.ReverseCostOf(rows, unused) is null
            && (Length.Column is null || rows.Find(Length.Column) != unused))
        {
            rows.File.Warn(
                $"the column {Words.Quote(unused.Name)} is not used, and interdiction costs 1 unless an agent has its "
                + $"own cost; pass --cost {unused.Name} to use it, or --cost 1");
        }
    }

    public ColumnOrNumber Length { get; }

    public ColumnOrNumber Cost { get; }

    public ColumnOrNumber Extension { get; }

    public Column? Id { get; }

    public Column? Name { get; }

    public Column? Interdictable { get; }

    private static ColumnOrNumber Named(Column column) => new(column.Name, 0);

    private static Column UsualLength(Table rows, NetworkOptions options)
    {
        var usual = rows.FindUsual("length", ChooseLength, "length")
            ?? rows.FindUsual("length", ChooseLength, OtherLengths);
        if (usual is not null)
            return usual;

        // Routing data often calls the length a cost.
        if (rows.Find("cost") is not { } cost || (options.Cost?.Column is { } taken && rows.Find(taken) == cost))
        {
            throw rows.Columns.Count == 0
                ? rows.File.Error("its edges carry no data; pass --length 1 to count arcs")
                : rows.Missing("length", $"{ChooseLength} (the number 1 counts arcs)", "length", "distance");
        }

        rows.File.Warn($"the column {Words.Quote(cost.Name)} is taken as the length; pass --length to choose");
        return cost;
    }

    /// <summary>Where no length is needed, one is read only if it tells directions, as pgRouting's costs do.</summary>
    private static Column? SignOfDirection(Table rows) =>
        rows.Columns.FirstOrDefault(column =>
            column.Key == "cost" && ReverseColumns.ReverseCostOf(rows, column) is not null);

    private static ColumnOrNumber ChooseExtension(Table rows, NetworkOptions options)
    {
        const string Choose =
            "give a column, a number or \"closed\" with --extension, or \"extension\" in a game file";
        if (options.Extension is { } given)
            return given.AsExtensionIn(rows);
        if (!options.NeedsExtensions)
            return default;
        return Named(rows.FindUsual("extension", Choose, "extension")
            ?? throw rows.File.Error($"a discrete game needs extensions; {Choose}"));
    }
}
