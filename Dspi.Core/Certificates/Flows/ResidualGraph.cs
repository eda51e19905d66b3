namespace Dspi.Core.Certificates.Flows;

/// <summary>
/// The checker's own flows from node 0 to node 1, by the textbook algorithms. Each proves what it finds: a maximum flow
/// by a cut, and a cheapest flow by potentials. Edge e has its reverse at e ^ 1.
/// </summary>
internal sealed class ResidualGraph(int nodeCount)
{
    public const int Source = 0;
    public const int Sink = 1;

    /// <summary>Relative: how far a flow and its proof may differ by rounding.</summary>
    private const double Rounding = 1e-10;
    private const int None = -1;

    private readonly int[] first = [.. Enumerable.Repeat(None, nodeCount)];
    private readonly List<(int Head, int Next, double Cost, double Capacity)> edges = [];
    private readonly List<double> room = [];
    private readonly int[] level = new int[nodeCount];

    /// <summary>Adds an edge, and returns its number among those added.</summary>
    public int Add(int tail, int head, double capacity, double cost)
    {
        edges.Add((head, first[tail], cost, capacity));
        first[tail] = edges.Count - 1;
        edges.Add((tail, first[head], -cost, 0));
        first[head] = edges.Count - 1;
        room.AddRange([capacity, 0]);
        return (edges.Count / 2) - 1;
    }

    public double FlowOn(int added) => room[(2 * added) + 1];

    /// <summary>Whether an edge leaves the source's side of the last minimum cut.</summary>
    public bool IsInCut(int added) =>
        level[edges[(2 * added) + 1].Head] != None && level[edges[2 * added].Head] == None;

    /// <summary>
    /// The maximum flow, which must be finite, by Dinic's blocking flows. It is given as the capacity of its cut.
    /// </summary>
    public double MaxFlow()
    {
        double flow = 0;
        while (Layer())
            flow += Block();

        double cut = Enumerable.Range(0, edges.Count / 2).Where(IsInCut).Sum(added => edges[2 * added].Capacity);
        return Math.Abs(cut - flow) <= Rounding * flow
            ? cut
            : throw new SolverException("the checker's flow and its cut differ");
    }

    /// <summary>The least cost of sending an amount, or all that can be sent, by successive shortest paths.</summary>
    public double MinCost(double amount)
    {
        var (potential, reachedBy, sent) = (new double[nodeCount], new int[nodeCount], 0.0);
        while (sent < amount && Reprice(potential, reachedBy))
        {
            var path = new List<int>();
            for (int node = Sink; node != Source; node = edges[path[^1] ^ 1].Head)
                path.Add(reachedBy[node]);
            sent += Push(path);
        }

        // No flow of this size costs less than its worth at the potentials, less what each edge earns when it is full.
        var (cost, bound) = (0.0, sent * potential[Sink]);
        for (int edge = 0; edge < edges.Count; edge += 2)
        {
            double earns = potential[edges[edge].Head] - potential[edges[edge + 1].Head] - edges[edge].Cost;
            cost += room[edge + 1] * edges[edge].Cost;
            bound -= earns > 0 ? earns * Math.Min(sent, edges[edge].Capacity) : 0;
        }

        return cost - bound <= Rounding * sent * potential[Sink]
            ? cost
            : throw new SolverException("the checker's flow and its potentials differ");
    }

    /// <summary>
    /// Dijkstra's search on reduced costs, whose distances join the potentials. False if the sink is out of reach.
    /// </summary>
    private bool Reprice(double[] potential, int[] reachedBy)
    {
        double[] distance = [.. Enumerable.Repeat(double.PositiveInfinity, nodeCount)];
        var open = new PriorityQueue<int, double>([(Source, distance[Source] = 0)]);
        while (open.TryDequeue(out int node, out double reached) && node != Sink)
        {
            for (int edge = reached == distance[node] ? first[node] : None; edge != None; edge = edges[edge].Next)
            {
                int head = edges[edge].Head;
                double further = reached + Math.Max(0, edges[edge].Cost + potential[node] - potential[head]);
                if (room[edge] > 0 && further < distance[head])
                {
                    reachedBy[head] = edge;
                    open.Enqueue(head, distance[head] = further);
                }
            }
        }

        for (int node = 0; double.IsFinite(distance[Sink]) && node < nodeCount; node++)
            potential[node] += Math.Min(distance[node], distance[Sink]);
        return double.IsFinite(distance[Sink]);
    }

    private bool Layer()
    {
        Array.Fill(level, None);
        level[Source] = 0;
        for (var open = new Queue<int>([Source]); open.TryDequeue(out int node);)
        {
            for (int edge = first[node]; edge != None; edge = edges[edge].Next)
            {
                if (room[edge] > 0 && level[edges[edge].Head] == None)
                {
                    level[edges[edge].Head] = level[node] + 1;
                    open.Enqueue(edges[edge].Head);
                }
            }
        }

        return level[Sink] != None;
    }

    private double Block()
    {
        var (next, path, flow) = (first.ToArray(), new List<int>(), 0.0);
        while (next[Source] != None)
        {
            int node = path.Count == 0 ? Source : edges[path[^1]].Head, edge = next[node];
            if (node == Sink)
            {
                flow += Push(path);
                path.Clear();
            }
            else if (edge == None)
            {
                path.RemoveAt(path.Count - 1);
                level[node] = None;
            }
            else if (room[edge] > 0 && level[edges[edge].Head] == level[node] + 1)
            {
                path.Add(edge);
            }
            else
            {
                next[node] = edges[edge].Next;
            }
        }

        return flow;
    }

    private double Push(List<int> path)
    {
        double amount = path.Min(edge => room[edge]);
        path.ForEach(edge => (room[edge], room[edge ^ 1]) = (room[edge] - amount, room[edge ^ 1] + amount));
        return amount;
    }
}
