using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Networks.Directions;
using Dspi.Formats.Networks.Maps;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

/// <summary>The network that a table of edges describes, once the columns are chosen.</summary>
internal sealed partial class FileNetwork : LoadedNetwork
{
    private readonly Table rows;
    private readonly NodeIds nodes;
    private readonly List<ArcOfRow> arcs = [];
    private readonly HashSet<int> closures = [];
    private readonly Column? lengthColumn;
    private readonly ArcNumbers? lengths;
    private readonly ArcNumbers? extensions;

    public FileNetwork(EdgeTable edges, NetworkOptions options)
        : base(edges.Rows.File, options)
    {
        (Edges, rows) = (edges, edges.Rows);
        if (rows.RowCount == 0)
            throw rows.File.Error($"this {edges.Format} file has no edge");
        CheckAdversary();
        (rows.Lists, rows.HoldsEdges) = (options.Lists, true);
        Roles = new ColumnRoles(edges, options);
        try
        {
            var kept = RowFilter.Apply(rows, options.Filters);
            var length = ColumnOf(Roles.Length, "length");
            nodes = new NodeIds(edges, kept);
            Directions = new EdgeDirections(edges, kept, nodes, length, options);
            AccessColumns.WarnOfUnused(rows, kept, options.Filters);
            ReverseLength = options.ReverseLength is { } named
                ? RequireReverseLength(named, length)
                : OppositeOf(length);
            lengthColumn = length;
            lengths = NumbersIn(length, ReverseLength);
            var extension = ClosesAll ? null : ColumnOf(Roles.Extension, "extension");
            extensions = NumbersIn(extension, extension == length ? ReverseLength : OppositeOf(extension));
            Unit = !options.NeedsLengths ? null : options.Unit ?? (length is null ? null : edges.UnitOf(length));
            var network = Build(kept).WithCrs(options.Crs ?? edges.Crs);
            PlaceSites(
                network, ClosesAll ? _ => true : closures.Count > 0 ? closures.Contains : null, Caps(),
                options.Nodes ?? edges.Nodes);
            if (edges.IsTyped)
            {
                SuspectNames.Check(rows.File, Network.NodeNames);
                TotalRow.WarnOf(edges, kept);
            }
        }
        catch (InputException error) when (rows.File.Name is { } name)
        {
            throw error.InFile(name);
        }
    }

    public EdgeTable Edges { get; }

    public ColumnRoles Roles { get; }

    public EdgeDirections Directions { get; }

    /// <summary>The column of the reverse arcs' lengths, if they have their own.</summary>
    public Column? ReverseLength { get; }

    public override Terminals Terminals => Edges.Terminals;

    public override string? Unit { get; }

    private bool ClosesAll =>
        Roles.Extension is { Column: null, Number: Sites.Closed } && Options.Extension?.SaysClosed == true;

    /// <summary>The row of the file that an arc comes from.</summary>
    public ArcOfRow RowOf(int arc) => arcs[arc];

    /// <summary>OSMnx lists the names of the ways that it merged.</summary>
    public override string? StreetOf(int arc) =>
        Roles.Name is not { } names || Numbers.IsMissing(names[arcs[arc].Row]) ? null
        : names[arcs[arc].Row].ToString() is var name && name is ['[', .., ']']
            ? string.Join(" / ", ListCell.Items(name))
            : name;

    public override Position[] GeometryOf(int arc)
    {
        var (line, placed) = (Edges.GeometryOf(arcs[arc].Row).ToArray(), Network.Positions);
        if (arcs[arc].IsReverse)
            Array.Reverse(line);
        return !placed.IsEmpty && (placed[Network.Tails[arc]], placed[Network.Heads[arc]]) is ({ } tail, { } head)
            ? LineEnds.Between(line, tail, head)
            : line;
    }

    public override string NodeNamed(string name) =>
        base.NodeNamed(Network.FindNode(name) is null ? nodes.NameOf(name) : name);

    public override ArcColumn ColumnOfArcs(string name, string key)
    {
        var column = ReverseColumns.Require(rows, name, key);
        var numbers = new ArcNumbers(rows, column, OppositeOf(column), fillsGaps: Options.Directed == false);
        return new ArcColumn(
            arc => key == "extension" && numbers.SaysClosed(arcs[arc]) ? Sites.Closed : numbers[arcs[arc]],
            (arc, fault) => numbers.Error(arcs[arc], fault))
        {
            ShareOf = arc => column == Edges.Measured ? 1 : Edges.PieceOf(arcs[arc].Row).Share,
        };
    }

    protected override ArcColumn OwnColumn(string key) => rows.Find(key) is null
        ? throw rows.Missing(key, $"name one with --{Words.Kebab(key)}, or \"{key}\" in a game file", Words.Fold(key))
        : ColumnOfArcs(key, key);

    protected override bool HasOwnCapacities()
    {
        bool has = rows.Find("capacity") is not null;
        if (!has && rows.Columns.FirstOrDefault(column => column.Key.Contains("cap")) is { } alike)
            File.Warn($"arcs have no capacity; to use one, pass --capacity {Words.Argument(alike.Name)}");
        return has;
    }

    protected override bool IsArcInterdictable(int arc) => rows.Flag(Roles.Interdictable, arcs[arc].Row) ?? true;

    protected override ImmutableArray<double> CommonCosts() => CostsFrom(Roles.Cost);

    protected override Func<int, double> CostColumn(string name)
    {
        var column = ReverseColumns.Require(rows, name, "cost");
        var costs = NumbersIn(column, OppositeOf(column))!;
        double[] byArc = new double[arcs.Count];
        var blank = new List<int>();
        foreach (int arc in Enumerable.Range(0, arcs.Count).Where(IsArcInterdictable))
        {
            double? cost = costs[arcs[arc]];
            if (cost is null)
                blank.Add(arcs[arc].Row);
            byArc[arc] = cost ?? double.PositiveInfinity;
            if (Limits.FaultOfCost(byArc[arc]) is { } fault)
                throw costs.Error(arcs[arc], fault, "correct the cell, empty it to bar interdiction there");
        }

        rows.WarnOf(blank, "edge", $"cannot be interdicted, for lack of a cost in {costs.Names}");
        return arc => byArc[arc];
    }

    private void CheckAdversary()
    {
        if (Options.HasFlows && Options.Capacity is null && Edges.Format == "GMNS" && rows.Find("capacity") is not null)
            File.Warn("a GMNS capacity is for one lane, and is used as it is; name another column with --capacity");
        if (Edges.Problem is not { } meant || meant == Options.Adversary)
            return;
        string advice = $"it states a {Words.Kebab(meant)} problem; "
            + $"choose that with --adversary {Words.Kebab(meant)}, or \"adversary\" in a game file";
        if (Options is { NeedsLengths: true, Length: null } && Edges.Length is null)
            throw File.Error(advice);
        File.Warn(advice);
    }

    /// <summary>By arc. An empty cell is no cap.</summary>
    private Func<int, double>? Caps()
    {
        if (Options is not { Cap: { } given, HasJunctions: false })
            return null;
        if (ColumnOf(given, "cap") is not { } column)
            return _ => given.Number;
        var caps = NumbersIn(column, OppositeOf(column))!;
        return arc => caps[arcs[arc]] is not { } cap || double.IsPositiveInfinity(cap) ? double.PositiveInfinity
            : Limits.FaultOfAmount("cap", cap) is { } fault ? throw caps.Error(arcs[arc], fault)
            : cap;
    }

    private Column? ColumnOf(ColumnOrNumber source, string role)
    {
        if (source.Column is not null)
            return ReverseColumns.Require(rows, source.Column, role);
        return Limits.FaultOfAmount(role, source.Number) is { } fault ? throw new InputException(null, fault) : null;
    }

    private Column RequireReverseLength(string name, Column? length) => length is null || Options.Directed == true
        ? throw rows.File.Error("--reverse-length needs a column as the length, and cannot go with --directed")
        : rows.Require(name, "length of the way back");

    private Column? OppositeOf(Column? column) =>
        column is not null && Directions.HasOrientation ? ReverseColumns.OppositeOf(rows, column) : null;

    private ArcNumbers? NumbersIn(Column? forward, Column? backward) =>
        forward is null ? null : new ArcNumbers(rows, forward, backward, fillsGaps: Options.Directed == false)
        {
            // The parts of a line share its length, but each has the whole of its other numbers.
            ShareOf = forward != Edges.Measured && (forward == lengthColumn || forward.Key == "length")
                ? row => Edges.PieceOf(row).Share
                : null,
        };
}
