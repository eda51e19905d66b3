using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Formats.Networks;
using Dspi.Formats.Networks.Maps;
using Dspi.Formats.Text;

namespace Dspi.Formats.Inspection;

/// <summary>The least, middle and largest of some numbers.</summary>
internal sealed record OrderStatistics(double Min, double Median, double Max)
{
    public static OrderStatistics? Of(IEnumerable<double> values) =>
        values.Where(double.IsFinite).Order().ToArray() is [var least, ..] sorted
            ? new OrderStatistics(least, sorted[sorted.Length / 2], sorted[^1])
            : null;
}

/// <summary>What was read from a game or network file, from which columns, and what looks wrong.</summary>
internal sealed class FileInspection
{
    private readonly Network network;

    /// <param name="file">The file that the user named.</param>
    /// <param name="loaded">Its network.</param>
    /// <param name="game">Its game; null for a network with no agents.</param>
    /// <param name="warnings">What the readers warned of.</param>
    public FileInspection(InputFile file, LoadedNetwork loaded, Game? game, IEnumerable<string> warnings)
    {
        network = loaded.Network;
        (Game, Loaded) = (game, loaded);
        var source = loaded as FileNetwork;
        var connectivity = new Connectivity(network);
        File = source?.Edges.Rows.File ?? file;
        Format = source?.Edges.Format ?? "game file";
        Columns = [.. source?.Edges.Rows.Columns.Select(column => column.Name).Where(name => name != "") ?? []];
        Used = source is null ? [] : Roles(source, game?.IsDiscrete == true);
        Terminals = loaded.Terminals;
        Nodes = connectivity.Nodes.Count;
        Edges = source?.Edges.Rows.RowCount ?? network.ArcCount;
        Placed = network.Positions.IsEmpty ? 0 : connectivity.Nodes.Count(node => network.Positions[node] is not null);
        Parts = connectivity.WeakComponents();
        Strong = StrongComponents.Of(network).CountBy(component => component).Max(size => size.Value);
        Layer = source?.Edges.Layer;
        NearMisses = source?.Edges.FindNearMisses();
        Lengths = OrderStatistics.Of(network.Lengths);
        Costs = OrderStatistics.Of(
            game?.Agents.Select(agent => agent.Costs).Distinct().SelectMany(costs => costs) ?? loaded.Costs);
        Baselines = game is null
            ? []
            : [.. new ProfileChecker(game).Measure(Profile.Zero(game)).Agents.Select(agent => agent.Baseline)];
        Warnings =
        [
            .. warnings, .. InputDiagnostics.In(network, connectivity, Parts),
            .. NearMisses is { Found.Count: > 0 } ? [InputDiagnostics.In(NearMisses, network)] : (string[])[],
            .. game is null ? [] : InputDiagnostics.In(game),
        ];
    }

    public Game? Game { get; }

    public LoadedNetwork Loaded { get; }

    /// <summary>The file that holds the arcs.</summary>
    public InputFile File { get; }

    public string Format { get; }

    public IReadOnlyList<string> Columns { get; }

    public IReadOnlyList<(string Role, ColumnOrNumber Source)> Used { get; }

    public Terminals Terminals { get; }

    /// <summary>The number of nodes, with a zone counted once.</summary>
    public int Nodes { get; }

    public int Zones => network.NodeCount - Nodes;

    public int Edges { get; }

    public int Arcs => network.ArcCount;

    /// <summary>How many nodes have coordinates.</summary>
    public int Placed { get; }

    /// <summary>The nodes of each weakly connected component, largest first.</summary>
    public IReadOnlyList<List<int>> Parts { get; }

    /// <summary>The size of the largest strongly connected component.</summary>
    public int Strong { get; }

    public string? Layer { get; }

    /// <summary>Null unless lines were joined by their geometry.</summary>
    public NearMisses? NearMisses { get; }

    public OrderStatistics? Lengths { get; }

    public OrderStatistics? Costs { get; }

    /// <summary>By agent, its value when nobody acts.</summary>
    public IReadOnlyList<double?> Baselines { get; }

    public IReadOnlyList<string> Warnings { get; }

    private static List<(string, ColumnOrNumber)> Roles(FileNetwork source, bool discrete)
    {
        static ColumnOrNumber? Named(Tables.Column? column) =>
            column is null or { Name: "" } ? null : new(column.Name, 0);

        var (edges, roles, options) = (source.Edges, source.Roles, source.Options);
        bool evades = options.Adversary == AdversaryKind.Evader;
        (string Role, ColumnOrNumber? Source)[] all =
        [
            ("from", Named(edges.From)), ("to", Named(edges.To)),
            ("length", options.NeedsLengths ? roles.Length : null),
            ("evasion", evades ? options.Evasion ?? new("evasion", 0) : null),
            ("evasionInterdicted", evades ? options.EvasionInterdicted ?? new("evasionInterdicted", 0) : null),
            ("capacity",
                options.HasFlows && !source.Network.Capacities.IsEmpty ? options.Capacity ?? new("capacity", 0) : null),
            ("cost", roles.Cost),
            ("extension", (discrete && options.NeedsLengths) || roles.Extension != default ? roles.Extension : null),
            ("id", Named(roles.Id)),
            ("direction", Named(source.Directions.Column)), ("reverseLength", Named(source.ReverseLength)),
            ("interdictable", Named(roles.Interdictable)), ("cap", source.Options.Cap), ("name", Named(roles.Name)),
        ];
        return [.. all.Where(part => part.Source is not null).Select(part => (part.Role, part.Source!.Value))];
    }
}
