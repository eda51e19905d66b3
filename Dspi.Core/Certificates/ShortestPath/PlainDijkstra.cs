using System.Runtime.CompilerServices;
using Dspi.Core.Games;

namespace Dspi.Core.Certificates.ShortestPath;

/// <summary>
/// The checker's own shortest-path search: the textbook one, with no bounds and no memory of past calls.
/// </summary>
internal sealed class PlainDijkstra(Network network)
{
    private const int None = -1;

    private readonly double[] distance = new double[network.NodeCount];
    private readonly int[] arrivedBy = new int[network.NodeCount];
    private readonly bool[] isTarget = new bool[network.NodeCount];
    private readonly OpenNodes open = new();
    private int end = None;

    /// <summary>Whether the last search found no path at all.</summary>
    public bool IsCutOff { get; private set; }

    /// <summary>Whether it found none below the length at which the adversary stays at home.</summary>
    public bool GivesUp => end == None;

    /// <summary>The length of the agent's shortest path, or that at which its adversary gives up.</summary>
    public double Distance(Agent agent, ReadOnlySpan<double> lengths)
    {
        var (sources, targets, giveUp) = PathAdversary.Of(agent);
        Array.Fill(distance, double.PositiveInfinity);
        Array.Clear(isTarget);
        open.Clear();
        foreach (int target in targets)
            isTarget[target] = true;
        foreach (int source in sources)
        {
            arrivedBy[source] = None;
            open.Add(source, distance[source] = 0);
        }

        int nearest = NearestTarget(lengths);
        IsCutOff = nearest == None;
        end = !IsCutOff && distance[nearest] < giveUp ? nearest : None;
        return GivesUp ? giveUp : distance[end];
    }

    /// <summary>The arcs of the path that the last search found; none if the adversary gives up.</summary>
    public List<int> LastPath()
    {
        var arcs = new List<int>();
        for (int node = end; node != None && arrivedBy[node] != None; node = network.Tails[arcs[^1]])
            arcs.Add(arrivedBy[node]);
        arcs.Reverse();
        return arcs;
    }

    /// <summary>It is optimised at once, since on a large network a command calls it only a few times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NearestTarget(ReadOnlySpan<double> lengths)
    {
        var (outgoing, heads, known) = (network.Outgoing, network.Heads, distance);
        while (open.TryTakeNearest(out int node, out double reached))
        {
            if (isTarget[node])
                return node;
            if (reached != known[node])
                continue;
            foreach (int arc in outgoing[node])
            {
                int next = heads[arc];
                if (reached + lengths[arc] < known[next])
                {
                    arrivedBy[next] = arc;
                    open.Add(next, known[next] = reached + lengths[arc]);
                }
            }
        }

        return None;
    }
}
