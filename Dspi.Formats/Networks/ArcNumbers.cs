using Dspi.Core;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

/// <summary>One of the two arcs of an edge.</summary>
internal readonly record struct ArcOfRow(int Row, bool IsReverse);

/// <summary>A length, cost or extension by arc: from a column, or from one for each direction.</summary>
internal sealed class ArcNumbers
{
    private readonly Table rows;
    private readonly Column forward;
    private readonly Column backward;
    private readonly Func<int, double?> readForward;
    private readonly Func<int, double?> readBackward;
    private readonly bool fillsGaps;

    /// <param name="rows">The edges.</param>
    /// <param name="forward">The column.</param>
    /// <param name="backward">The column for reverse arcs, if they have their own.</param>
    /// <param name="fillsGaps">Whether an empty or negative cell takes the other direction's number.</param>
    public ArcNumbers(Table rows, Column forward, Column? backward, bool fillsGaps)
    {
        (this.rows, this.forward, this.backward) = (rows, forward, backward ?? forward);
        this.fillsGaps = fillsGaps && backward is not null;
        readForward = rows.BulkNumberReader(forward);
        readBackward = backward is null ? readForward : rows.BulkNumberReader(backward);
    }

    /// <summary>By row, the share of its cell that is its own, where several rows were cut from one.</summary>
    public Func<int, double>? ShareOf { get; init; }

    /// <summary>The names of the columns, for a message.</summary>
    public string Names => Words.Quote(forward.Name) + (backward == forward ? "" : $" or {Words.Quote(backward.Name)}");

    public double? this[ArcOfRow arc]
    {
        get
        {
            double? own = arc.IsReverse ? readBackward(arc.Row) : readForward(arc.Row);
            double? whole = !fillsGaps || own >= 0 ? own : arc.IsReverse ? readForward(arc.Row) : readBackward(arc.Row);
            return ShareOf is null || whole is double.PositiveInfinity ? whole : whole * ShareOf(arc.Row);
        }
    }

    public bool SaysClosed(ArcOfRow arc) => ColumnOrNumber.IsClosed((arc.IsReverse ? backward : forward)[arc.Row]);

    /// <summary>Refuses an arc's cell.</summary>
    public InputException Error(ArcOfRow arc, string fault, string remedy = Table.CorrectCell)
    {
        var column = arc.IsReverse ? backward : forward;
        return rows.CellError(column, arc.Row, $"in the column {Words.Quote(column.Name)} {fault}", remedy);
    }
}
