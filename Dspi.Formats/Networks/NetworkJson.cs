using System.Text.Json;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Games;
using Dspi.Formats.Json;
using Dspi.Formats.Networks.Directions;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

/// <summary>
/// Reads the <c>network</c> object of a game, study or agent file: arcs written out, or a file's name.
/// </summary>
internal static class NetworkJson
{
    private static readonly string[] FileKeys =
    [
        "from", "to", "id", "directed", "direction", "directionCodes", "reverseLength", "keep", "drop", "lists",
        "decimal", "encoding", "name", "layer", "snap",
    ];

    /// <param name="json">The object, or just the name of a network file.</param>
    /// <param name="options">What the rest of the file says about it.</param>
    /// <param name="nodes">Nodes that were listed beside the object rather than in it.</param>
    public static LoadedNetwork Read(JsonInput json, NetworkOptions options, JsonInput? nodes = null)
    {
        if (json.IsText)
            return ReadFile(json.File.OpenBeside(json.Name()), NodeList.Read(nodes, options, null), options);
        var fields =
            json.Fields(["arcs", "file", "nodes", "length", "cost", "extension", "cap", "capacity", "evasion",
                "evasionInterdicted", "crs", "unit", .. FileKeys]);
        if (nodes is not null)
            fields.Forbid("is given both in the network and beside it", "nodes");
        options = options with
        {
            Length = ColumnOrNumber.From(fields["length"]),
            Cost = ColumnOrNumber.From(fields["cost"]),
            Extension = ColumnOrNumber.From(fields["extension"]),
            Cap = ColumnOrNumber.From(fields["cap"]),
            Capacity = ColumnOrNumber.From(fields["capacity"]),
            Evasion = ColumnOrNumber.From(fields["evasion"]),
            EvasionInterdicted = ColumnOrNumber.From(fields["evasionInterdicted"]),
            Crs = fields["crs"] is { } crs ? GameReader.Located(crs, () => CoordinateSystem.Parse(crs.Name())) : null,
            Unit = fields["unit"]?.Name(),
            NameColumn = fields["name"]?.Name(),
            Layer = fields["layer"]?.Name(),
            Snap = fields["snap"]?.Number(),
            From = fields["from"]?.Name(),
            To = fields["to"]?.Name(),
            Id = fields["id"]?.Name(),
            Directed = fields["directed"]?.Boolean(),
            DirectionColumn = fields["direction"]?.Name(),
            DirectionCodes = DirectionCodes.Meanings(
                fields["directionCodes"]?.Members().Select(code => (code.Key, code.Value.OneOf<Direction>())) ?? []),
            ReverseLength = fields["reverseLength"]?.Name(),
            Filters = [.. Filters(fields["keep"], keeps: true), .. Filters(fields["drop"], keeps: false)],
            Lists = fields["lists"]?.OneOf<ListRule>(),
            DecimalMark = fields["decimal"]?.OneOf("point", "comma") switch { null => null, "point" => '.', _ => ',' },
        };
        string? encoding = fields["encoding"]?.Name();
        var listed = NodeList.Read(nodes ?? fields["nodes"], options, encoding);
        if (fields["file"] is not { } file)
            return ReadInline(fields, listed, options);

        fields.Forbid("cannot stand beside \"file\"; a network has one or the other", "arcs");
        return ReadFile(json.File.OpenBeside(file.Name(), encoding), listed, options);
    }

    public static double Cost(JsonInput json) =>
        json.Number() is var cost && Limits.FaultOfCost(cost) is { } fault ? throw json.Error(fault) : cost;

    /// <summary>A length, or the word for a closure.</summary>
    public static double Extension(JsonInput json) =>
        json.IsText && ColumnOrNumber.IsClosed(json.Text()) ? Sites.Closed
        : json.IsText && Numbers.Parse(json.Text()) is null ? throw json.Expected("a number or \"closed\"")
        : Limits.FaultOfAmount("extension", json.Number()) is { } fault ? throw json.Error(fault)
        : json.Number();

    public static double Cap(JsonInput json) =>
        json.Number() is var cap && !double.IsPositiveInfinity(cap) && Limits.FaultOfAmount("cap", cap) is { } fault
            ? throw json.Error(fault)
            : cap;

    private static IEnumerable<RowFilter> Filters(JsonInput? json, bool keeps)
    {
        static string Value(JsonInput value) =>
            value.Element.ValueKind is JsonValueKind.True or JsonValueKind.False ? $"{value.Boolean()}" : value.Text();

        return json?.Members().Select(column => new RowFilter(
            column.Key, column.Value.IsList ? [.. column.Value.Items().Select(Value)] : [Value(column.Value)], keeps))
            ?? [];
    }

    private static FileNetwork ReadFile(InputFile file, NodeList listed, NetworkOptions options) =>
        listed.Nodes.FirstOrDefault(node => node.IsZone) is { IsZone: true } zone
            ? throw new InputException($"node {Words.Quote(zone.Name)}", "zones can be marked only beside \"arcs\"")
            : NetworkFile.Read(file, options with { Nodes = listed.Table });

    private static InlineNetwork ReadInline(JsonFields fields, NodeList listed, NetworkOptions defaults)
    {
        var arcs = fields["arcs"] ?? throw fields.Owner.Error("the network needs either \"arcs\" or \"file\"");
        fields.Forbid("describes a network file, so it cannot stand beside \"arcs\"", FileKeys);

        // Arcs that are written out have no columns, so these must be numbers. A table of junctions may have some.
        _ = fields["length"]?.Number();
        (string Key, Func<JsonInput, double> Read)[] numbers = [("extension", Extension), ("cost", Cost), ("cap", Cap)];
        foreach (var (key, read) in numbers)
        {
            if (fields[key] is { } value && !(defaults.HasJunctions && value.IsText))
                read(value);
        }

        return new InlineNetwork(arcs, listed.Nodes, defaults with { Nodes = listed.Table });
    }
}
