using Dspi.Core.Games;

namespace Dspi.Core.Sampling;

/// <summary>
/// The maximum flow by Edmonds and Karp's shortest augmenting paths. Drawn budgets depend on its last bit, so no solver
/// shares it, and it must not change.
/// </summary>
internal static class PlainMaxFlow
{
    /// <summary>The flow between two nodes at finite capacities, which is also what the cheapest cut costs.</summary>
    public static double Between(Network network, ImmutableArray<double> capacities, int source, int target)
    {
        // Arc a has the residual arcs 2a and 2a + 1.
        double[] room = [.. capacities.SelectMany(capacity => (double[])[capacity, 0])];
        for (double total = 0; ;)
        {
            var (reachedBy, open) = (new Dictionary<int, int> { [source] = -1 }, new Queue<int>([source]));
            while (!reachedBy.ContainsKey(target) && open.TryDequeue(out int node))
            {
                foreach (int arc in network.Outgoing[node])
                    Reach(2 * arc);
                foreach (int arc in network.Incoming[node])
                    Reach((2 * arc) + 1);
            }

            if (!reachedBy.ContainsKey(target))
                return total;

            var path = new List<int>();
            for (int node = target; node != source; node = HeadOf(path[^1] ^ 1))
                path.Add(reachedBy[node]);

            double amount = path.Min(step => room[step]);
            path.ForEach(step => (room[step], room[step ^ 1]) = (room[step] - amount, room[step ^ 1] + amount));
            total += amount;

            void Reach(int step)
            {
                if (room[step] > 0 && reachedBy.TryAdd(HeadOf(step), step))
                    open.Enqueue(HeadOf(step));
            }
        }

        int HeadOf(int step) => (step % 2 == 0 ? network.Heads : network.Tails)[step / 2];
    }
}
