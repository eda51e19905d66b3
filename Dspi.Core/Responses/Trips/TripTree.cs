using Dspi.Core.Games;

namespace Dspi.Core.Responses.Trips;

/// <summary>Trips with one end in common, which one search serves.</summary>
/// <param name="Roots">The nodes of that end.</param>
/// <param name="Trips">Each trip's number, and the nodes of its other end.</param>
/// <param name="Leaves">All those nodes, once each.</param>
internal sealed record TripTree(int[] Roots, (int Trip, int[] Ends)[] Trips, int[] Leaves)
{
    public static TripTree[] Of(TripsAdversary adversary, bool isBackward)
    {
        int[][] ends = [.. adversary.Ends.Select(nodes => nodes.ToArray())];
        return [.. adversary.Trips.Index()
            .GroupBy(entry => isBackward ? entry.Item.To : entry.Item.From, entry => (entry.Index, Ends: ends[isBackward ? entry.Item.From : entry.Item.To]))
            .Select(tree => new TripTree(ends[tree.Key], [.. tree], [.. tree.SelectMany(trip => trip.Ends).Distinct()]))];
    }
}
