using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;
using Dspi.Core.Responses.ShortestPath.Continuous;
using Dspi.Core.Responses.ShortestPath.Discrete;
using Dspi.Core.Responses.ShortestPath.Regularized;
using Dspi.Core.Runs;

namespace Dspi.Core.Responses.ShortestPath;

/// <summary>The view of an agent whose adversary takes a shortest path on a plain network.</summary>
internal sealed class PathView(Network network, InterdictionKind interdiction, Agent agent) : AgentView(network, agent)
{
    private const int SmallArcCount = 500;

    private readonly PurchaseRule rule = new(network, interdiction);
    private readonly LengthMatrix? matrix = LengthMatrix.Of(network);
    private readonly Lazy<double[]>? prefetched =
        Cores.AreWorthSharing(network.ArcCount) ? Prefetch.Of(() => BoundsTo(network, interdiction, agent)) : null;
    private double[] saved = [];

    /// <summary>The length of each arc with the others' moves.</summary>
    public double[] Lengths { get; } = [.. network.Lengths];

    /// <summary>Lower bounds on the distances to the target, which hold for good, since lengths only grow.</summary>
    public double[] ToTarget => field ??= prefetched?.Value ?? BoundsTo(Network, interdiction, Agent);

    /// <summary>If the network was made for this agent: how, and the agent as the user gave it.</summary>
    public (PlainNetwork Plain, Agent Agent)? Origin { get; init; }

    public override bool IsDiscrete => interdiction == InterdictionKind.Discrete;

    private PathSearch Search => field ??= new(Network);

    public static PathView Of(Commodity commodity) => (PathView)commodity.View;

    public override void Apply(ReadOnlySpan<ArcAmount> loads)
    {
        var bare = Network.Lengths.AsSpan();
        foreach (var (arc, load) in loads)
            Set(arc, rule.Lengthen(arc, bare[arc], load));
    }

    public override double ValueOf(ReadOnlySpan<ArcAmount> purchases, List<int>? used = null)
    {
        if (saved.Length < purchases.Length)
            saved = new double[2 * purchases.Length];
        for (int i = 0; i < purchases.Length; i++)
        {
            var (arc, amount) = purchases[i];
            saved[i] = Lengths[arc];
            Set(arc, rule.Lengthen(arc, saved[i], amount));
        }

        double value = matrix is not null && used is null
            ? matrix.Shortest(Agent.Source, Agent.Target)
            : Search.Shortest(Agent.Source, Agent.Target, Lengths, ToTarget, used);
        for (int i = 0; i < purchases.Length; i++)
            Set(purchases[i].Arc, saved[i]);
        return value;
    }

    /// <summary>What buying an arc adds to it: nothing if somebody else holds it.</summary>
    public override double Rise(int arc) => Lengths[arc] == Network.Lengths[arc] ? Network.Extensions[arc] : 0;

    public override bool[] ArcsThatMatter(double ceiling) => [.. ShortestThrough().Select(length => length < ceiling)];

    public override IResponder CreateResponder(Engine engine) => (interdiction, engine) switch
    {
        (InterdictionKind.Discrete, Engine.Native) => new DiscreteResponder(this),
        (InterdictionKind.Discrete, _) => new MipResponder(this),
        (_, Engine.Native) => new NetworkSimplex(this),
        _ => new LinearResponder(this, LinearResponder.BackendFor(this)),
    };

    public override IRegularizedResponder CreateRegularizedResponder(double tau, Penalty penalty, Move start) =>
        new RegularizedResponder(this, tau, penalty, start);

    /// <summary>Paths of this view as evidence about the user's game.</summary>
    public ImmutableArray<WeightedPath> Restate(ImmutableArray<WeightedPath> paths) =>
        Origin?.Plain.Restate(paths) ?? paths;

    /// <summary>The arcs that the others have lengthened.</summary>
    public int[] Extended()
    {
        var (arcs, bare) = (new List<int>(), Network.Lengths);
        for (int arc = 0; (arc += bare.AsSpan()[arc..].CommonPrefixLength(Lengths.AsSpan(arc))) < Lengths.Length; arc++)
            arcs.Add(arc);
        return [.. arcs];
    }

    /// <summary>For each arc, the length of the shortest trip through it as things stand.</summary>
    public double[] ShortestThrough()
    {
        double[] from = PathSearch.DistancesFrom(Network, Agent.Source, Lengths);
        double[] to = PathSearch.DistancesTo(Network, Agent.Target, Lengths);
        return [.. Enumerable.Range(0, Network.ArcCount)
            .Select(arc => CanBeOnPath(Network.Tails[arc], Network.Heads[arc])
                ? from[Network.Tails[arc]] + Lengths[arc] + to[Network.Heads[arc]]
                : double.PositiveInfinity)];
    }

    /// <summary>Exact distances beyond the source pay only on a small network, or in a discrete search.</summary>
    private static double[] BoundsTo(Network network, InterdictionKind interdiction, Agent agent) =>
        PathSearch.DistancesTo(
            network, agent.Target, network.Lengths.AsSpan(),
            interdiction == InterdictionKind.Continuous && network.ArcCount > SmallArcCount ? agent.Source : null);

    private bool CanBeOnPath(int tail, int head) => tail != head && tail != Agent.Target && head != Agent.Source;

    private void Set(int arc, double length)
    {
        Lengths[arc] = length;
        matrix?.Set(arc, length);
    }
}
