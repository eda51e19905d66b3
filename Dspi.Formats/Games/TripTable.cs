using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Networks;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Games;

/// <summary>
/// The trips of a table or of a TNTP demand file, or a table of supplies. If it names agents, each takes its own rows.
/// </summary>
internal sealed class TripTable
{
    private static readonly string[] Weights =
        ["weight", "weights", "demand", "flow", "volume", "trips", "count", "probability"];

    private readonly InputFile file;
    private readonly List<TripLine> all = [];

    /// <summary>Null if it names no agents.</summary>
    private readonly ILookup<string, TripLine>? byAgent;
    private readonly HashSet<string> taken = [];

    public TripTable(InputFile file, char? decimalMark)
    {
        this.file = file;
        if (TntpTrips.Recognizes(file))
        {
            all = TntpTrips.Read(file).ConvertAll(demand => new TripLine(
                [new(demand.Origin)], [new(demand.Destination)], demand.Flow, null,
                cause => file.Error(demand.Line, cause)));
            return;
        }

        var csv = new CsvTable(
            file,
            cells => cells.Length > 1 && cells.Select(Table.BareName)
                .Any(name => IsOfAnEnd(name) || name is "node" or "supply"),
            decimalMark);
        var rows = csv.Rows;
        if (!csv.HasHeader)
            throw file.Error("it needs a header row: source, target, weight; or for supplies, node, supply");
        if (rows.RowCount > Limits.Trips)
            throw file.Error($"{rows.RowCount:N0} trips are more than the limit of {Limits.Trips:N0}");

        var agent = rows.FindUsual("agent", "keep one", "agent", "agency", "interdictor", "player");
        if ((rows.Find("node") ?? rows.Find("supply")) is not null
            && !rows.Columns.Any(column => IsOfAnEnd(column.Key)))
        {
            var shipments = SupplyRows.Read(rows, agent);
            all = [.. shipments.Select(one => one.Line)];
            byAgent = agent is null ? null : shipments.ToLookup(one => one.Agent, one => one.Line);
            return;
        }

        var (sources, targets) = (new EndColumns(rows, EndColumns.Sources), new EndColumns(rows, EndColumns.Targets));
        var giveUp = rows.Find("giveUp");
        var weight = rows.FindUsual("weight", "keep one", "weight")
            ?? rows.FindUsual("weight", "name one \"weight\"", Weights);
        var (weightOf, giveUpOf) =
            (weight is null ? _ => 1 : rows.NumberReader(weight), AgentTable.GiveUpsIn(rows, giveUp));
        all = [.. Enumerable.Range(0, rows.RowCount).Select(row => new TripLine(
            sources.In(row, false), targets.In(row, false),
            weightOf(row) ?? throw rows.Error(row, "the weight is empty; write 0 for a trip that does not count"),
            giveUpOf(row),
            cause => rows.Error(row, cause)))];
        byAgent = agent is null ? null : all.Index().ToLookup(trip => rows.Text(agent, trip.Index), trip => trip.Item);

        var unused = rows.Columns.Except([.. sources.Columns, .. targets.Columns, agent, giveUp])
            .Where(column => column!.Name != "").ToList();
        if (weight is null && unused.Count > 0)
        {
            file.Warn($"every trip has a weight of 1; if {Words.List(unused.Select(column => column!.Name))} holds the "
            + "weights, name it \"weight\"");
        }
    }

    public bool HasPlaces => all.Exists(trip => trip.HasPlaces);

    public IReadOnlyList<TripLine> Of(string agent)
    {
        taken.Add(agent);
        return byAgent is null ? all
            : byAgent.Contains(agent) ? [.. byAgent[agent]]
            : throw file.Error(
                $"it has no row for {Agent.PlaceOf(agent)}"
                + Spelling.DidYouMean(agent, byAgent.Select(rows => rows.Key)));
    }

    /// <summary>Warns of rows that no agent has taken, since a misspelt name would lose them.</summary>
    public void WarnOfUnused()
    {
        var idle = byAgent?.Where(rows => !taken.Contains(rows.Key)).ToList() ?? [];
        if (idle.Count > 0)
        {
            file.Warn(
                $"no agent takes the {Words.Count(idle.Sum(rows => rows.Count()), "trip")} of "
                + $"{Words.List(idle.Select(rows => rows.Key), 5)}"
                + Spelling.DidYouMean(idle[0].Key, taken));
        }
    }

    private static bool IsOfAnEnd(string name) =>
        EndColumns.Sources.Any(usual =>
            name == usual || (usual.Length > 3 && name.StartsWith(usual, StringComparison.Ordinal)));
}
