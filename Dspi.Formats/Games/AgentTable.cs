using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Networks;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Games;

/// <summary>Agents as rows: in a CSV file, or one to an option.</summary>
internal sealed class AgentTable
{
    private static readonly string[] Names = ["name", "agent", "agentname", "agency", "interdictor", "player"];
    private readonly Table rows;
    private readonly Column name;
    private readonly EndColumns sources;
    private readonly EndColumns targets;

    /// <summary>By row; null for an agent with ends of its own.</summary>
    private readonly TripTable?[] tripsOf;

    /// <param name="file">The table.</param>
    /// <param name="decimalMark">Its decimal mark, if the user gave one.</param>
    /// <param name="trips">The trips of the agents that have no source, if the user gave any.</param>
    public AgentTable(InputFile file, char? decimalMark, TripTable? trips = null)
    {
        var csv = new CsvTable(
            file,
            cells => cells.Length > (trips is null && !cells.Select(Table.BareName).Contains("trips") ? 2 : 1)
                && cells.Select(Table.BareName).Contains("budget"),
            decimalMark);
        rows = csv.Rows;
        if (!csv.HasHeader)
            throw file.Error("it needs a header row: name, source, target, budget");
        if (rows.RowCount == 0)
            throw file.Error("it lists no agent");
        var files = rows.Find("trips");
        bool hasTrips = trips is not null || files is not null;
        (name, sources, targets) =
            (Find(Names), new(rows, EndColumns.Sources, hasTrips), new(rows, EndColumns.Targets, hasTrips));

        // A column of files is read only for the agents that have no source.
        var tables = new Dictionary<string, TripTable>();
        tripsOf = [.. Enumerable.Range(0, rows.RowCount).Select(row =>
            sources.Columns.Any(column => !Numbers.IsMissing(column[row])) ? null
            : files is null || Numbers.IsMissing(files[row]) ? trips
            : tables.GetValueOrDefault($"{files[row]}")
                ?? (tables[$"{files[row]}"] = new TripTable(file.OpenBeside($"{files[row]}"), decimalMark)))];
    }

    /// <summary>Whether it gives ends by coordinates, so that the network needs some.</summary>
    public bool HasPlaces => sources.HasPlaces || targets.HasPlaces || Trips.Any(table => table.HasPlaces);

    /// <summary>The tables that its agents take trips from.</summary>
    public IEnumerable<TripTable> Trips => tripsOf.OfType<TripTable>().Distinct();

    /// <param name="loaded">The network.</param>
    /// <param name="giveUp">What the user said of giving up: a length, a multiple, or a column of those.</param>
    /// <param name="types">The column that names types. The rows of one agent are then its types.</param>
    public List<Agent> On(LoadedNetwork loaded, string? giveUp = null, string? types = null)
    {
        var cost = rows.FindUsual("cost", "keep one", "cost", "costs");
        var (budgetOf, costOf) = (rows.NumberReader(Find(["budget"])), cost is null ? null : rows.NumbersOf(cost));
        var type = types is null ? null : rows.Require(types, "types");
        var (giveUpOf, chanceOf) =
            (GiveUpReader(giveUp), type is null ? null : rows.NumberReader(Find(["probability"])));
        return [.. Enumerable.Range(0, rows.RowCount).GroupBy(row => rows.Text(name, row)).Select(AgentOf)];

        Agent AgentOf(IGrouping<string, int> own)
        {
            bool hasTypes = type is not null && own.All(row => !type[row].IsEmpty);
            return hasTypes
                ? Located(own.First(), () => Agent.WithTypes(own.Key, own.Select(row => new AgentType(
                    rows.Text(type!, row), chanceOf!(row) ?? throw rows.Error(row, "the probability is empty"),
                    Located(row, () => EntryOf(row).On(loaded))))))
                : own.Count() == 1 ? Located(own.First(), () => EntryOf(own.First()).On(loaded))
                : throw rows.Error(
                    own.ElementAt(1),
                    $"{Agent.PlaceOf(own.Key)}: two agents have this name; rename one, or name the column of its types "
                    + "with --types");
        }

        bool HasTrips(int row) => tripsOf[row] is not null || loaded.Terminals.Supplies is not null;

        AgentEntry EntryOf(int row)
        {
            Limits.CheckSize(0, loaded.Network.ArcCount, rows.RowCount);
            var entry = new AgentEntry(
                rows.Text(name, row), sources.In(row, loaded.Terminals.Source is not null || HasTrips(row)),
                targets.In(row, loaded.Terminals.Target is not null || HasTrips(row)),
                budgetOf(row) ?? throw rows.Error(row, "the budget is empty; write 0 for an agent that has none"))
            {
                GiveUp = giveUpOf(row),
                Trips = tripsOf[row]?.Of(rows.Text(name, row)),
            };
            return cost is null || Numbers.IsMissing(cost[row])
                ? entry
                : entry with { Cost = costOf!(row) is { } flat ? new(null, flat) : new($"{cost[row]}", 0) };
        }
    }

    /// <summary>By row, the length or the multiple in a column, if there is one.</summary>
    public static Func<int, GiveUp?> GiveUpsIn(Table rows, Column? column)
    {
        if (column is null)
            return _ => null;

        var numberOf = rows.NumbersOf(column);
        return row => Numbers.IsMissing(column[row]) ? null
            : numberOf(row) is { } length ? GiveUp.At(length)
            : AgentEntry.ParseGiveUp($"{column[row]}") ?? throw rows.CellError(
                column, row, $"{Words.Quote(column[row])} is neither a length nor a multiple such as 3x");
    }

    /// <summary>
    /// Reads <c>NAME,SOURCE,TARGET,BUDGET</c>, where a part that holds a comma stands in quotes. With trips, the ends
    /// may be left out.
    /// </summary>
    public static AgentEntry Parse(string text, TripTable? trips = null)
    {
        string[] cells = CsvRecords.Read(InputFile.OfText(text), ',', int.MaxValue).FirstOrDefault()?.ToArray() ?? [];
        string place = $"--agent {Words.Quote(text)}";
        cells = trips is not null && cells is [var agent, var money] ? [agent, "", "", money] : cells;
        if (cells is not [not "", var source, var target, var budget])
            throw new InputException(place, "it must be NAME,SOURCE,TARGET,BUDGET, with a decimal point in the budget");
        return new AgentEntry(
            cells[0], source == "" ? [] : [new(source)], target == "" ? [] : [new(target)],
            Numbers.Parse(budget)
                ?? throw new InputException(place, $"the budget {Words.Quote(budget)} is not a number"))
        {
            Trips = source == "" ? trips?.Of(cells[0]) : null,
        };
    }

    private Column Find(string[] usual) =>
        rows.FindUsual(usual[0], "keep one", usual) ?? throw rows.Missing(usual[0], $"name one \"{usual[0]}\"", usual);

    private Func<int, GiveUp?> GiveUpReader(string? given)
    {
        if (given is null && rows.Find("giveUp") is { } unused)
        {
            rows.File.Warn(
                $"the column {Words.Quote(unused.Name)} is not used; pass --give-up {Words.Argument(unused.Name)} to "
                + "use it");
        }

        var common = given is null ? null : AgentEntry.ParseGiveUp(given);
        if (given is null || common is not null)
            return _ => common;
        return GiveUpsIn(rows, rows.Require(given, "length at which an adversary gives up"));
    }

    private T Located<T>(int row, Func<T> build)
    {
        try
        {
            return build();
        }
        catch (InputException fault) when (fault.File is null)
        {
            throw rows.Error(row, fault.Message);
        }
    }
}
