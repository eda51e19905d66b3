using Dspi.Core.Games;

namespace Dspi.Core.Certificates.Trips;

/// <summary>
/// The checker's own search for all trips with one end in common: the textbook one, with its own rule for purchases.
/// An evader's label is its chance of having been seen, which keeps its digits where 1 less a product would not.
/// </summary>
internal sealed class TripSearch(Network network, GameRules rules)
{
    private const int None = -1;

    /// <summary>By arc, its length or the chance to be seen on it; and by node, what passing through it adds.</summary>
    private readonly double[] onArc = new double[network.ArcCount];
    private readonly double[] atNode = new double[network.NodeCount];
    private readonly double[] label = new double[network.NodeCount];
    private readonly int[] reachedBy = new int[network.NodeCount];
    private readonly PriorityQueue<int, double> open = new();
    private bool isBackward;

    public Network Network => network;

    public GameRules Rules => rules;

    /// <summary>What an amount that all agents together have bought adds to a passage through a site.</summary>
    public double Added(Network scenario, int site, double amount) =>
        !rules.IsDiscrete ? Math.Min(amount, scenario.Sites.Cap(site))
        : amount > 0 ? scenario.Sites.Extensions[site]
        : 0;

    /// <summary>Takes a scenario's numbers, and the sum of all purchases by site.</summary>
    public void Load(Network scenario, Dictionary<int, double> amounts)
    {
        bool evades = rules.Adversary == AdversaryKind.Evader;
        for (int arc = 0; arc < onArc.Length; arc++)
            onArc[arc] = evades ? 1 - scenario.Evasions[arc] : scenario.Lengths[arc];
        Array.Clear(atNode);

        foreach (var (site, amount) in amounts)
        {
            if (network.Sites.Node(site) is { } node)
                atNode[node] = Added(scenario, site, amount);
            foreach (int arc in network.Sites.Arcs(site))
            {
                onArc[arc] = evades
                    ? 1 - scenario.EvasionsInterdicted[arc]
                    : onArc[arc] + Added(scenario, site, amount);
            }
        }
    }

    /// <summary>Searches from some sources, or back from some targets, until these nodes have their labels.</summary>
    public void Grow(ImmutableArray<int> roots, bool backward, HashSet<int> wanted)
    {
        var (arcsAt, farEnds) = backward ? (network.Incoming, network.Tails) : (network.Outgoing, network.Heads);
        bool evades = rules.Adversary == AdversaryKind.Evader;
        isBackward = backward;
        Array.Fill(label, double.PositiveInfinity);
        open.Clear();
        foreach (int root in roots)
        {
            reachedBy[root] = None;
            open.Enqueue(root, label[root] = 0);
        }

        while (wanted.Count > 0 && open.TryDequeue(out int node, out double reached))
        {
            if (reached != label[node])
                continue;

            wanted.Remove(node);
            reached += reachedBy[node] == None ? 0 : atNode[node];
            foreach (int arc in arcsAt[node])
            {
                double further = reached + (evades ? (1 - reached) * onArc[arc] : onArc[arc]);
                if (further < label[farEnds[arc]])
                {
                    reachedBy[farEnds[arc]] = arc;
                    open.Enqueue(farEnds[arc], label[farEnds[arc]] = further);
                }
            }
        }
    }

    /// <summary>Infinite if no path leads there.</summary>
    public double LabelOf(int node) => label[node];

    /// <summary>The arcs between a node and the roots, in the order of travel.</summary>
    public ImmutableArray<int> PathOf(int node)
    {
        var arcs = new List<int>();
        for (; reachedBy[node] != None; node = isBackward ? network.Heads[arcs[^1]] : network.Tails[arcs[^1]])
            arcs.Add(reachedBy[node]);
        if (!isBackward)
            arcs.Reverse();
        return [.. arcs];
    }
}
