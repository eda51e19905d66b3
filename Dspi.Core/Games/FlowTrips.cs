namespace Dspi.Core.Games;

/// <summary>The trips of both kinds of flow, as plain data. A maximum flow has ends without limit.</summary>
internal static class FlowTrips
{
    /// <summary>
    /// Relative to an untouched maximum flow: less than this that is stopped is rounding, and counts as none.
    /// </summary>
    public const double Resolution = 1e-11;

    public static ImmutableArray<ShipmentEntry> Of(Agent agent) => agent.Adversary is TripsAdversary flows
        ? [.. flows.Trips.Select(trip => new ShipmentEntry(
            [.. flows.Ends[trip.From].Select(node => new Supply(node, double.PositiveInfinity)),
                .. flows.Ends[trip.To].Select(node => new Supply(node, double.NegativeInfinity))],
            trip.Weight, 1))]
        : ((ShipmentsAdversary)agent.Adversary!).Shipments;

    /// <summary>The flow that is stopped, when this much of the untouched one is left.</summary>
    public static double Stopped(double untouched, double left) =>
        untouched - left > Resolution * untouched ? untouched - left : 0;
}
