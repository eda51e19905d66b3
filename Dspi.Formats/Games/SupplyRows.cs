using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Games;

/// <summary>
/// Reads a table with a row for each node that has a supply or a demand. Each agent has one shipment.
/// </summary>
internal static class SupplyRows
{
    public static List<(string Agent, TripLine Line)> Read(Table rows, Column? agent)
    {
        var node = rows.Find("node") ?? throw rows.Missing("node", "name one \"node\"", "node");
        var (supply, demand) = (rows.Find("supply"), rows.Find("demand"));
        var supplyOf = rows.NumberReader(supply ?? throw rows.Missing("supply", "name one \"supply\"", "supply"));
        var demandOf = demand is null ? _ => null : rows.NumberReader(demand);
        var unused = rows.Columns.Except([node, supply, demand, agent]).Select(column => column!.Name).Except([""])
            .ToList();
        if (unused.Count > 0)
            rows.File.Warn($"a table of supplies has no use for {Words.List(unused)}");
        return
        [
            .. Enumerable.Range(0, rows.RowCount).GroupBy(row => agent is null ? "" : rows.Text(agent, row))
                .Select(own => (
                own.Key,
                TripLine.Shipping(
                    own.Select(row => (rows.Text(node, row), AmountIn(row))),
                    cause => rows.Error(own.First(), cause)))),
        ];

        double AmountIn(int row) => (supplyOf(row), demandOf(row)) switch
        {
            (null, null) => throw rows.Error(row, "the supply is empty; write 0 for a node that has none"),
            (_, < 0) or ( < 0, > 0) => throw rows.Error(row, "beside a column of demands, write both without a sign"),
            var (offered, wanted) => offered.GetValueOrDefault() - wanted.GetValueOrDefault(),
        };
    }
}
