namespace Dspi.Core.Games;

/// <summary>A trip whose ends are places in <see cref="TripsAdversary.Ends"/>.</summary>
/// <param name="From">Its sources.</param>
/// <param name="To">Its targets.</param>
/// <param name="Weight">How much it counts.</param>
/// <param name="GiveUp">The length at which it stays at home, or a multiple; infinite if there is none.</param>
/// <param name="IsMultiple">Whether that multiplies its untouched length.</param>
internal readonly record struct TripEntry(int From, int To, double Weight, double GiveUp, bool IsMultiple);

/// <summary>
/// A weighted list of trips, each with the network to itself in each scenario. The agent's value is the expected
/// weighted sum.
/// </summary>
/// <param name="Way">How they go: by length, unseen, or as a maximum flow.</param>
/// <param name="Ends">The distinct lists of nodes where trips start or end.</param>
/// <param name="Trips">The trips.</param>
/// <param name="Untouched">
/// By possible scenario and then by trip, its length when nobody acts; empty if no trip gives up at a multiple.
/// </param>
internal sealed record TripsAdversary(
    AdversaryKind Way, ImmutableArray<ImmutableArray<int>> Ends, ImmutableArray<TripEntry> Trips,
    ImmutableArray<double> Untouched) : Adversary
{
    /// <summary>An agent's trips, of which a lone adversary has one.</summary>
    public static TripsAdversary Of(Agent agent) => agent.Adversary is PathAdversary path
        ? new(AdversaryKind.ShortestPath, [path.Sources, path.Targets], [new TripEntry(0, 1, 1, path.GiveUp, false)],
            [])
        : (TripsAdversary)agent.Adversary!;

    /// <summary>
    /// All the trips of some adversaries of one kind, in a network with this many possible scenarios.
    /// </summary>
    public static TripsAdversary Sum(TripsAdversary[] parts, int scenarios)
    {
        ImmutableArray<ImmutableArray<int>> ends = [.. parts.SelectMany(part => part.Ends)
            .Distinct(TripList.SameNodes)];
        var places = ends.Index().ToDictionary(end => end.Item, end => end.Index, TripList.SameNodes);
        var trips = parts.SelectMany(
            part => part.Trips,
            (part, trip) => trip with { From = places[part.Ends[trip.From]], To = places[part.Ends[trip.To]] });
        var untouched =
            from scenario in Enumerable.Range(0, parts.All(part => part.Untouched.IsEmpty) ? 0 : scenarios)
            from part in parts
            from trip in Enumerable.Range(0, part.Trips.Length)
            select part.Untouched.ElementAtOrDefault((scenario * part.Trips.Length) + trip);
        return new(parts[0].Way, ends, [.. trips], [.. untouched]);
    }

    public override AdversaryKind Kind() => Way;

    public override int Count() => Trips.Length;

    public override (ImmutableArray<int> Sources, ImmutableArray<int> Targets) Terminals()
    {
        return (NodesOf(Trips.Select(trip => trip.From)), NodesOf(Trips.Select(trip => trip.To)));

        ImmutableArray<int> NodesOf(IEnumerable<int> places) =>
            [.. places.Distinct().SelectMany(place => Ends[place]).Distinct()];
    }

    /// <summary>The length at which a trip stays at home; infinite if there is none.</summary>
    public double GiveUpOf(int scenario, int trip) =>
        Trips[trip].GiveUp * (Trips[trip].IsMultiple ? Untouched[(scenario * Trips.Length) + trip] : 1);

    public override string? FaultOn(Network network)
    {
        if (Way == AdversaryKind.MinCostFlow || Ends.IsDefault || Trips.IsDefaultOrEmpty || Untouched.IsDefault
            || Ends.Any(nodes => nodes.IsDefault)
            || Trips.Any(trip => (uint)trip.From >= Ends.Length || (uint)trip.To >= Ends.Length || !(trip.Weight > 0))
            || (Trips.Any(trip => trip.IsMultiple) && Untouched.Length != Trips.Length * network.Possible.Length))
        {
            return "its trips do not fit the network";
        }

        return Way.FaultOn(network) ?? (TripFaults.First(this, network, out _) is var (trip, fault)
            ? $"trip {trip + 1}: {fault}"
            : null);
    }

    public bool Equals(TripsAdversary? other) => other is not null && Way == other.Way
        && Trips.SequenceEqual(other.Trips) && Ends.SequenceEqual(other.Ends, TripList.SameNodes);

    public override int GetHashCode() => HashCode.Combine(Trips.Length, Trips[0], Ends[0][0], Ends[^1][0]);
}
