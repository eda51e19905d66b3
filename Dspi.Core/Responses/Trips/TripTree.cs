using Dspi.Core.Games;

namespace Dspi.Core.Responses.Trips;

/// <summary>Trips with one end in common, which one search serves.</summary>
/// <param name="Roots">The nodes of that end.</param>
/// <param name="Trips">Each trip's number, and the nodes of its other end.</param>
/// <param name="Leaves">All those nodes, once each.</param>
internal sealed record TripTree(int[] Roots, (int Trip, int[] Ends)[] Trips, int[] Leaves)
{
    /// <summary>By how many the trees from the sources outnumber those back from the targets.</summary>
    public static int SavedBackward(TripsAdversary adversary)
    {
        var (isSource, isTarget) = (new bool[adversary.Ends.Length], new bool[adversary.Ends.Length]);
        foreach (var trip in adversary.Trips)
            isSource[trip.From] = isTarget[trip.To] = true;
        return isSource.AsSpan().Count(true) - isTarget.AsSpan().Count(true);
    }

    public static List<TripTree> Of(TripsAdversary adversary, bool isBackward, int nodeCount)
    {
        var (trips, ends) = (adversary.Trips, adversary.Ends.Select(nodes => nodes.ToArray()).ToArray());
        var byRoot = new Adjacency(ends.Length, [.. trips.Select(trip => isBackward ? trip.To : trip.From)]);
        var (trees, leaves, listedFor) = (new List<TripTree>(), new List<int>(), new int[nodeCount]);
        for (int root = 0; root < ends.Length; root++, leaves.Clear())
        {
            var own = new (int Trip, int[] Ends)[byRoot[root].Length];
            for (int place = 0; place < own.Length; place++)
            {
                int trip = byRoot[root][place];
                own[place] = (trip, ends[isBackward ? trips[trip].From : trips[trip].To]);
                foreach (int node in own[place].Ends)
                {
                    if (listedFor[node] != root + 1)
                        leaves.Add(node);
                    listedFor[node] = root + 1;
                }
            }

            if (own.Length > 0)
                trees.Add(new TripTree(ends[root], own, [.. leaves]));
        }

        return trees;
    }
}
