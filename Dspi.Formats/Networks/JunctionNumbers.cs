using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

/// <summary>
/// The cost, extension and cap of each junction: from its node's own row if that has one, and else the network's.
/// </summary>
internal sealed class JunctionNumbers
{
    private const int NoRow = -1;

    private readonly LoadedNetwork loaded;
    private readonly NodeTable? nodes;
    private readonly Column? interdictable;
    private readonly int[] rowOf;

    public JunctionNumbers(LoadedNetwork loaded, NodeTable? nodes)
    {
        (this.loaded, this.nodes) = (loaded, nodes);
        interdictable = nodes?.Rows.Find("interdictable");
        rowOf = [.. Enumerable.Repeat(NoRow, Sites.Count)];
        var strangers = new List<int>();
        for (int row = 0; row < nodes?.Rows.RowCount; row++)
        {
            string name = loaded.NodeNamed(nodes.NameOf(row));
            if (loaded.Network.FindNode(name) is null)
                strangers.Add(row);
            else if (Sites.Find(name) is { } site)
                rowOf[site] = rowOf[site] == NoRow ? row : throw Twice(nodes.Rows, row, name);
        }

        nodes?.Rows.WarnOf(strangers, "node", "on no arc of the network");

        static InputException Twice(Table rows, int row, string name) =>
            rows.Error(row, $"the node {Words.Quote(name)} is listed twice; keep one row");
    }

    private Sites Sites => loaded.Network.Sites;

    public bool IsInterdictable(int site) =>
        rowOf[site] == NoRow || nodes!.Rows.Flag(interdictable, rowOf[site]) != false;

    /// <summary>By site. As with arcs, an empty cell in a column that the user named bars interdiction there.</summary>
    public Func<int, double> Costs(ColumnOrNumber? given)
    {
        var costs = Read("cost", given, Limits.FaultOfCost);
        return site => costs(site) ?? (given?.Column is null ? 1 : double.PositiveInfinity);
    }

    public Dictionary<int, double> OwnCostsOf(string agent) =>
        (from own in nodes?.OwnCosts ?? []
         where own.Agent == agent
         let site = Sites.Find(loaded.NodeNamed(nodes!.NameOf(own.Row)))
         where site is not null
         select (site.Value, own.Cost)).ToDictionary();

    public void CheckAgents(IReadOnlySet<string> names)
    {
        foreach (var (row, name, _) in (nodes?.OwnCosts ?? []).Where(own => !names.Contains(own.Agent)))
        {
            throw nodes!.Rows.Error(
                row, $"a cost names {Words.Quote(name)}, which is no agent{Spelling.DidYouMean(name, names)}");
        }
    }

    public IEnumerable<double> Extensions()
    {
        var given = loaded.Options.Extension?.AsExtensionIn(nodes?.Rows);
        if (given is null && !loaded.Options.NeedsExtensions)
            return new double[Sites.Count];
        var extensions = Read("extension", given, value => Limits.FaultOfAmount("extension", value));
        return Enumerable.Range(0, Sites.Count).Select(site => extensions(site)
            ?? (!loaded.Options.NeedsExtensions || !IsInterdictable(site) ? 0 : throw loaded.File.Error(
                $"a discrete game needs an extension for the {Sites.PlaceOf(site)}; give a number or \"closed\" with "
                + "--extension, or \"extension\" in a game file")));
    }

    /// <summary>By site, the numbers in a column of the nodes; null where a node has none.</summary>
    public Func<int, double?> Column(string key, string name) =>
        Read(key, new ColumnOrNumber(name, 0), value => key == "cap" && double.IsPositiveInfinity(value)
            ? null
            : Limits.FaultOfAmount(key, value));

    public IEnumerable<double> Caps()
    {
        var caps = Read(
            "cap", loaded.Options.Cap,
            value => double.IsPositiveInfinity(value) ? null : Limits.FaultOfAmount("cap", value));
        return Enumerable.Range(0, Sites.Count).Select(site => caps(site) ?? double.PositiveInfinity);
    }

    private Func<int, double?> Read(string key, ColumnOrNumber? given, Func<double, string?> faultOf)
    {
        double? common = given is { Column: null } number ? number.Number : null;
        if (common is { } value and not Sites.Closed && faultOf(value) is { } wrong)
            throw new InputException(null, wrong);
        if (nodes?.Rows.Find(given?.Column ?? key) is not { } column)
        {
            return given?.Column is not { } name ? _ => common : throw loaded.File.Error(
                $"the sites are junctions, so the {key} must be a number or a column of the nodes, and they have none "
                + $"named {Words.Quote(name)}; give a table of nodes with --nodes, or \"nodes\" in a game file");
        }

        var (rows, numberOf) = (nodes.Rows, nodes.Rows.NumberReader(column));
        return site => rowOf[site] == NoRow ? common
            : key == "extension" && ColumnOrNumber.IsClosed(column[rowOf[site]]) ? Sites.Closed
            : numberOf(rowOf[site]) is not { } own ? common
            : faultOf(own) is { } fault ? throw rows.CellError(column, rowOf[site], fault)
            : own;
    }
}
