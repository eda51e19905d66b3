namespace Dspi.Core.Games;

/// <summary>What a trip needs to have a value: ends that differ, and a path or a length at which it gives up.</summary>
internal static class TripFaults
{
    /// <summary>The first trip that cannot play, and why; or null.</summary>
    /// <param name="adversary">The trips.</param>
    /// <param name="network">The network.</param>
    /// <param name="untouched">What <see cref="TripsAdversary.Untouched"/> should hold.</param>
    public static (int Trip, string Fault)? First(
        TripsAdversary adversary, Network network, out ImmutableArray<double> untouched)
    {
        var (trips, ends) = (adversary.Trips, adversary.Ends);
        untouched = [];
        foreach (var (index, trip) in trips.Index())
        {
            string? fault = OfEnds(network, ends[trip.From], ends[trip.To]) ?? TripList.FaultOfWeight(trip.Weight)
                ?? OfGiveUp(trip.GiveUp);
            if (fault is not null)
                return (index, fault);
        }

        // Only a multiple depends on the scenario. Whether there is a path does not.
        bool hasMultiples = trips.Any(trip => trip.IsMultiple);
        double[] lengths = [.. network.Possible.Take(hasMultiples ? int.MaxValue : 1)
            .SelectMany(scenario => Lengths(adversary, scenario.Network))];
        foreach (var (place, length) in lengths.Index())
        {
            var trip = trips[place % trips.Length];
            if (double.IsInfinity(length) && (trip.IsMultiple || double.IsInfinity(trip.GiveUp)))
                return (place % trips.Length, NoPath(network, ends[trip.From], ends[trip.To]));
            if (length == 0 && trip.IsMultiple)
            {
                string where = network.Scenarios.IsEmpty
                    ? ""
                    : $" in {Scenario.PlaceOf(network.Possible[place / trips.Length].Name)}";
                return (place % trips.Length,
                    $"its path has length 0{where} when nobody acts, so no multiple of it will do; give a number as "
                    + "its giveUp");
            }
        }

        untouched = hasMultiples ? [.. lengths] : [];
        return adversary.Way == AdversaryKind.MaxFlow ? FirstUnbounded(adversary, network) : null;

        string? OfGiveUp(double giveUp) =>
            double.IsPositiveInfinity(giveUp)
                ? network.HasClosures && adversary.Way.GoesByLength()
                    ? "closures need a giveUp, or a closed network would have no value"
                    : null
            : !adversary.Way.GoesByLength() ? $"{adversary.Way.Noun()} does not give up; leave the giveUp out"
            : GiveUp.At(giveUp).Fault();
    }

    /// <summary>A flow is infinite if a path of infinite capacities carries it.</summary>
    private static (int Trip, string Fault)? FirstUnbounded(TripsAdversary adversary, Network network)
    {
        foreach (var (name, _, numbers) in network.Possible
            .Where(one => one.Network.Capacities.Contains(double.PositiveInfinity)))
        {
            ImmutableArray<double> unbounded =
                [.. numbers.Capacities.Select(capacity => double.IsFinite(capacity) ? 0.0 : 1)];
            foreach (var (index, trip) in adversary.Trips.Index())
            {
                if (PlainMaxFlow.Between(network, unbounded, adversary.Ends[trip.From], adversary.Ends[trip.To]) > 0)
                {
                    return (index,
                        $"its flow is infinite{(name == "" ? "" : $" in {Scenario.PlaceOf(name)}")}, since a path has "
                        + "no finite capacity; give one of its arcs a number");
                }
            }
        }

        return null;
    }

    private static string? OfEnds(Network network, ImmutableArray<int> sources, ImmutableArray<int> targets)
    {
        if (sources.IsDefaultOrEmpty || targets.IsDefaultOrEmpty)
            return "it needs a source and a target";
        if (sources.Concat(targets).Any(node => (uint)node >= network.NodeCount))
            return "its source or target is not in the network";

        if (sources is [var source] && targets is [var target])
            return Name(source) == Name(target) ? $"its source and its target are both \"{Name(source)}\"" : null;
        return sources.Select(Name).Intersect(targets.Select(Name)).FirstOrDefault() is { } both
            ? $"\"{both}\" is both among its sources and among its targets; take it out of one list"
            : null;

        string Name(int node) => network.NodeNames[node];
    }

    private static string NoPath(Network network, ImmutableArray<int> sources, ImmutableArray<int> targets)
    {
        return $"no path leads from {Ends("source", sources)} to {Ends("target", targets)}";

        string Ends(string role, ImmutableArray<int> nodes) =>
            nodes is [var only] ? $"its {role} \"{network.NodeNames[only]}\"" : $"any of its {nodes.Length} {role}s";
    }

    /// <summary>
    /// By trip, its untouched length where it gives up at a multiple, and else 1; infinite with no path.
    /// </summary>
    private static double[] Lengths(TripsAdversary adversary, Network network)
    {
        var (trips, ends) = (adversary.Trips, adversary.Ends);
        double[] lengths = new double[trips.Length];
        bool isBackward = trips.DistinctBy(trip => trip.To).Count() < trips.DistinctBy(trip => trip.From).Count();
        foreach (var tree in Enumerable.Range(0, trips.Length)
            .GroupBy(trip => isBackward ? trips[trip].To : trips[trip].From))
        {
            double[] distance = tree.Any(trip => trips[trip].IsMultiple)
                ? Distances(network, ends[tree.Key], isBackward)
                : Reached(network, ends[tree.Key], isBackward, tree.Count() > 1 ? [] : FarEnds(tree.First()));
            foreach (int trip in tree)
                lengths[trip] = FarEnds(trip).Min(node => distance[node]);
        }

        return lengths;

        ImmutableArray<int> FarEnds(int trip) => ends[isBackward ? trips[trip].From : trips[trip].To];
    }

    /// <summary>By node, 1 if a path joins it to the roots, and else infinity. It may stop at a goal.</summary>
    private static double[] Reached(
        Network network, ImmutableArray<int> roots, bool isBackward, ImmutableArray<int> goals)
    {
        var (arcsAt, farEnds) = isBackward ? (network.Incoming, network.Tails) : (network.Outgoing, network.Heads);
        double[] marks = GC.AllocateUninitializedArray<double>(network.NodeCount);
        Array.Fill(marks, double.PositiveInfinity);
        for (var open = new Stack<int>(roots); open.TryPop(out int node) && (goals.IsEmpty || marks[goals[0]] != 1);)
        {
            marks[node] = 1;
            foreach (int arc in arcsAt[node])
            {
                if (marks[farEnds[arc]] == 1)
                    continue;
                marks[farEnds[arc]] = 1;
                open.Push(farEnds[arc]);
            }
        }

        return marks;
    }

    private static double[] Distances(Network network, ImmutableArray<int> roots, bool isBackward)
    {
        var (arcsAt, farEnds) = isBackward ? (network.Incoming, network.Tails) : (network.Outgoing, network.Heads);
        double[] distance = new double[network.NodeCount];
        Array.Fill(distance, double.PositiveInfinity);
        var open = new PriorityQueue<int, double>();
        foreach (int root in roots)
            open.Enqueue(root, distance[root] = 0);

        while (open.TryDequeue(out int node, out double reached))
        {
            foreach (int arc in reached == distance[node] ? arcsAt[node] : [])
            {
                double further = reached + network.Lengths[arc];
                if (further < distance[farEnds[arc]])
                    open.Enqueue(farEnds[arc], distance[farEnds[arc]] = further);
            }
        }

        return distance;
    }
}
