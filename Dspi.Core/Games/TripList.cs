namespace Dspi.Core.Games;

/// <summary>Makes the adversary of a user's list of trips, and names the trip that cannot play.</summary>
internal static class TripList
{
    public static readonly IEqualityComparer<ImmutableArray<int>> SameNodes = EqualityComparer<ImmutableArray<int>>
        .Create(
            (one, other) => one.AsSpan().SequenceEqual(other.AsSpan()), nodes => nodes.Aggregate(0, HashCode.Combine));

    /// <summary>
    /// The adversary. One trip of weight 1 in one scenario is the paper's, which has quicker solvers.
    /// </summary>
    /// <param name="network">The network.</param>
    /// <param name="agent">The agent's name.</param>
    /// <param name="trips">The trips. Those of weight 0, and those from a node to itself, are dropped.</param>
    /// <param name="way">How they go.</param>
    /// <param name="giveUp">What holds for trips with no rule of their own.</param>
    /// <param name="givesUpByDefault">Whether some trip took the usual rule for closures.</param>
    public static Adversary Read(
        Network network, string agent, IEnumerable<Trip> trips, AdversaryKind way, GiveUp? giveUp,
        out bool givesUpByDefault)
    {
        var usual = network.HasClosures && way.GoesByLength() ? GiveUp.WithClosures : null;
        var places = new Dictionary<ImmutableArray<int>, int>(SameNodes);
        var (entries, kept) = (new List<TripEntry>(), new List<(int Index, Trip Trip)>());
        givesUpByDefault = false;
        foreach (var (index, trip) in trips.Index())
        {
            var (from, to) = (Locate(index, trip, "source"), Locate(index, trip, "target"));
            var rule = trip.GiveUp ?? giveUp ?? usual;
            if ((FaultOfWeight(trip.Weight) ?? rule?.Fault()) is { } fault)
                throw Fault(index, trip, fault);
            if (trip.Weight == 0 || (trip is { Sources: [var source], Targets: [var target] } && source == target))
                continue;

            givesUpByDefault |= rule is not null && (trip.GiveUp ?? giveUp) is null;
            entries.Add(new(from, to, trip.Weight, rule?.Amount ?? double.PositiveInfinity, rule?.IsMultiple == true));
            kept.Add((index, trip));
            Limits.CheckTrips(entries.Count, network.Possible.Length);
        }

        var adversary = new TripsAdversary(
            way, [.. places.OrderBy(place => place.Value).Select(place => place.Key)], [.. entries], []);
        string? whole = entries.Count == 0
            ? "it has no trip with a weight above 0 between two different nodes"
            : way.FaultOn(network);
        if (whole is not null)
            throw new InputException(Agent.PlaceOf(agent), whole);
        if (TripFaults.First(adversary, network, out var untouched) is var (first, cause))
            throw Fault(kept[first].Index, kept[first].Trip, cause);

        adversary = adversary with { Untouched = untouched };
        return entries is [{ Weight: 1 } only] && way == AdversaryKind.ShortestPath && network.Possible.Length == 1
            ? new PathAdversary(adversary.Ends[only.From], adversary.Ends[only.To], adversary.GiveUpOf(0, 0))
            : adversary;

        int Locate(int index, Trip trip, string role)
        {
            ImmutableArray<int> nodes = [.. (role == "source" ? trip.Sources : trip.Targets).Select(NodeOf).Distinct()];
            return places.TryGetValue(nodes, out int place) ? place : places[nodes] = places.Count;

            int NodeOf(string name) => network.FindNode(name) is var (leaving, arriving)
                ? role == "source" ? leaving : arriving
                : throw Fault(
                    index, trip,
                    $"its {role} \"{name}\" is not a node of the "
                    + $"network{Spelling.DidYouMean(name, network.NodeNames)}");
        }

        InputException Fault(int index, Trip trip, string cause) =>
            trip.Refusal?.Invoke(cause) ?? new($"{Agent.PlaceOf(agent)}, trip {index + 1}", cause);
    }

    /// <summary>Why a trip cannot have this weight, or null.</summary>
    public static string? FaultOfWeight(double weight) => weight is > 0 and < Limits.SmallestCost
        ? $"the weight is {weight}, but it must be 0 or at least {Limits.SmallestCost}"
        : Limits.FaultOfAmount("weight", weight);
}
