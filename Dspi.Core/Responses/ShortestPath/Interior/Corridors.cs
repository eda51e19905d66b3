using Dspi.Core.Games;

namespace Dspi.Core.Responses.ShortestPath.Interior;

/// <summary>The arcs to which a <see cref="PlanProgram"/> confines each adversary of a plain game.</summary>
internal sealed class Corridors(Game game)
{
    /// <summary>Relative: more than the sums along one path differ by in another order.</summary>
    private const double Rounding = 1e-9;

    private readonly CorridorFinder finder = new(game.Network);
    private readonly HashSet<int>[] arcs = [.. game.Agents.Select(_ => new HashSet<int>())];
    private Move load = Move.Empty;

    public Game Game => game;

    /// <summary>By agent, the network with the last load.</summary>
    public PathView[] Views { get; } =
        [.. game.Agents.Select(agent => new PathView(game.Network, InterdictionKind.Continuous, agent))];

    public IReadOnlySet<int> this[int trip] => arcs[trip];

    /// <summary>Lengthens the bare network by some moves.</summary>
    public void Load(IEnumerable<Move> moves)
    {
        var before = load;
        var changes = ChangesBetween(before, load = game.Union(moves));
        foreach (var view in Views)
            view.Apply(changes);
    }

    /// <summary>The same, and returns each adversary's shortest path.</summary>
    public double[] Face(IEnumerable<Move> moves)
    {
        Load(moves);
        return Array.ConvertAll(Views, view => view.ValueOf([]));
    }

    /// <summary>Adds an adversary's paths of up to a length, under the last load.</summary>
    public void Widen(int trip, double reach) => arcs[trip].UnionWith(
        finder.Find(Views[trip], Math.BitIncrement(reach * (1 + Rounding))).Select(found => found.Arc));

    /// <summary>
    /// Widens the corridors if paths outside them take more than a gap from a plan's values, and says whether it did.
    /// </summary>
    /// <param name="moves">The plan.</param>
    /// <param name="solver">What the plan promised.</param>
    /// <param name="gap">A share of the values.</param>
    /// <param name="reachOf">For an adversary and its true value, the longest paths to add.</param>
    public bool Mend(Move[] moves, InteriorPoint solver, double gap, Func<int, double, double> reachOf)
    {
        double[] values = Face(moves);
        if (values.Select((value, trip) => solver.ValueOf(trip) - value).Sum() <= (gap + Rounding) * values.Sum())
            return false;
        int before = arcs.Sum(corridor => corridor.Count);
        foreach (var (trip, value) in values.Index())
            Widen(trip, reachOf(trip, value));
        return arcs.Sum(corridor => corridor.Count) > before;
    }

    /// <summary>What a view that has one load must be told to have another.</summary>
    public static ArcAmount[] ChangesBetween(Move before, Move after)
    {
        var changes = new List<ArcAmount>();
        foreach (var (arc, _, amount) in before.AlignWith(after))
            changes.Add(new ArcAmount(arc, amount));
        return [.. changes];
    }
}
