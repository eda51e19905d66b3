namespace Dspi.Core.Games;

/// <summary>
/// The maximum flow by Edmonds and Karp's shortest augmenting paths, for checking and drawing games. Drawn games depend
/// on its last bit, so no solver shares it, and it must not change.
/// </summary>
internal static class PlainMaxFlow
{
    /// <summary>The flow between some nodes at finite capacities, which is also what the cheapest cut costs.</summary>
    public static double Between(
        Network network, ImmutableArray<double> capacities, IEnumerable<int> sources, IEnumerable<int> targets) =>
        Meeting(
            network, capacities,
            [.. sources.Select(node => new Supply(node, double.PositiveInfinity)),
                .. targets.Select(node => new Supply(node, double.NegativeInfinity))]);

    /// <summary>The most of some demands that can be met.</summary>
    public static double Meeting(Network network, ImmutableArray<double> capacities, ImmutableArray<Supply> supplies)
    {
        const int Unreached = -2, Start = -1;

        // Arc a has the residual arcs 2a and 2a + 1.
        double[] room = [.. capacities.SelectMany(capacity => (double[])[capacity, 0])],
        left = new double[network.NodeCount];
        int[] reachedBy = new int[network.NodeCount];
        var open = new Queue<int>();
        foreach (var (node, amount) in supplies)
            left[node] = amount;

        for (double total = 0; ; open.Clear())
        {
            Array.Fill(reachedBy, Unreached);
            foreach (var (source, _) in supplies.Where(supply => left[supply.Node] > 0))
                Reach(source, Start);

            int end;
            while (open.TryDequeue(out end) && left[end] >= 0)
            {
                foreach (int arc in network.Outgoing[end])
                    Reach(network.Heads[arc], 2 * arc);
                foreach (int arc in network.Incoming[end])
                    Reach(network.Tails[arc], (2 * arc) + 1);
            }

            if (reachedBy[end] == Unreached || left[end] >= 0)
                return total;

            var (path, start) = (new List<int>(), end);
            for (; reachedBy[start] != Start; start = (path[^1] % 2 == 0 ? network.Tails : network.Heads)[path[^1] / 2])
                path.Add(reachedBy[start]);

            double amount = Math.Min(path.Min(step => room[step]), Math.Min(left[start], -left[end]));
            path.ForEach(step => (room[step], room[step ^ 1]) = (room[step] - amount, room[step ^ 1] + amount));
            (left[start], left[end], total) = (left[start] - amount, left[end] + amount, total + amount);
        }

        void Reach(int node, int step)
        {
            if (reachedBy[node] != Unreached || (step != Start && room[step] == 0))
                return;
            reachedBy[node] = step;
            open.Enqueue(node);
        }
    }
}
