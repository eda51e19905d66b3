using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Networks.Directions;
using Dspi.Formats.Tables;
using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

// How rows become arcs, once the columns are chosen.
internal sealed partial class FileNetwork
{
    private Network Build(List<int> kept)
    {
        var builder = new NetworkBuilder();
        builder.Reserve(arcs.Capacity = kept.Count);
        List<int> barred = [], closed = [], blank = [];
        foreach (int row in kept)
        {
            ReadOnlySpan<char> from = nodes.End(Edges.From, row), to = nodes.End(Edges.To, row);
            var direction = Directions[row];
            if (direction == Direction.None)
                barred.Add(row);
            if ((direction & Direction.Forward) != 0)
                Add(new ArcOfRow(row, IsReverse: false), from, to);
            if ((direction & Direction.Backward) != 0)
                Add(new ArcOfRow(row, IsReverse: true), to, from);
        }

        rows.WarnOf(barred, "edge", "left out as closed in both directions");
        rows.WarnOf(closed, "edge", "left out as closed, with an infinite length");
        rows.WarnOf(blank, "edge", $"left out, for lack of a length in column {lengths?.Names}");
        return WithCoordinates(builder);

        void Add(ArcOfRow arc, ReadOnlySpan<char> tail, ReadOnlySpan<char> head)
        {
            double? length = lengths is null ? Roles.Length.Number : lengths[arc];
            if (length is null or double.PositiveInfinity)
                (length is null ? blank : closed).Add(arc.Row);
            else
                AddArc(builder, arc, tail, head, length.Value);
        }
    }

    private void AddArc(
        NetworkBuilder builder, ArcOfRow arc, ReadOnlySpan<char> tail, ReadOnlySpan<char> head, double length)
    {
        if (Limits.FaultOfAmount("length", length) is { } fault)
            throw lengths!.Error(arc, fault);
        double extension = ExtensionOf(arc);
        string suffix = arc.IsReverse ? "r" : "";
        string? id = Roles.Id is not null ? OwnId(Roles.Id, arc.Row) + suffix
            : arc.IsReverse || arc.Row != arcs.Count ? $"{arc.Row + 1}{suffix}"
            : null;
        try
        {
            if (Edges.IsZone is { } isZone)
                Array.ForEach(Array.FindAll([tail.ToString(), head.ToString()], isZone.Invoke), builder.AddZone);
            builder.AddArcBetween(tail, head, length, extension, id);
            arcs.Add(arc);
        }
        catch (InputException error)
        {
            bool isRepeatedId = Roles.Id is not null && error.Place is not null;
            throw rows.Error(arc.Row, error.Cause + (isRepeatedId ? "; rename one, or leave out --id-column" : ""));
        }
    }

    private string OwnId(Column ids, int row) =>
        rows.Text(ids, row) + (Edges.PieceOf(row).Number is > 0 and var part ? $".{part}" : "");

    private double ExtensionOf(ArcOfRow arc)
    {
        if (extensions is null)
            return ClosesAll ? 0 : Roles.Extension.Number;
        if (extensions.SaysClosed(arc))
        {
            closures.Add(arcs.Count);
            return 0;
        }

        if (extensions[arc] is { } given)
            return Limits.FaultOfAmount("extension", given) is { } fault ? throw extensions.Error(arc, fault) : given;
        return Options.NeedsExtensions && rows.Flag(Roles.Interdictable, arc.Row) != false
            ? throw extensions.Error(arc, "the extension is empty", "write 0 there, give one number with --extension")
            : 0;
    }

    private Network WithCoordinates(NetworkBuilder builder)
    {
        var lookup = new NodeLookup(builder.NodeNames);
        var given = Options.Positions.Select(position => position with { Name = nodes.NameOf(position.Name) });
        foreach (var (node, x, y) in Edges.Positions.Concat(given))
            builder.Place(builder.HasNode(node) ? node : lookup.Resolve(node), x, y);
        var network = builder.Build();
        if (Options.Positions.Count > 0 && network.Positions.IndexOf(null) is >= 0 and var unplaced)
        {
            string name = network.NodeNames[unplaced];
            rows.File.Warn(
                $"the coordinates leave out {Words.Count(network.Positions.Count(at => at is null), "node")}, such as "
                + Words.Quote(name) + Spelling.DidYouMean(name, Options.Positions.Select(position => position.Name)));
        }

        return network;
    }
}
