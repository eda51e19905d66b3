namespace Dspi.Core.Games;

// The numbers that other adversaries need, and those that are uncertain.
public sealed partial class Network
{
    private ImmutableArray<Scenario> possible;

    /// <summary>By arc, the chance that an evader passes unseen; empty if none was given.</summary>
    public ImmutableArray<double> Evasions { get; private set; } = [];

    /// <summary>The same chance where there is a sensor.</summary>
    public ImmutableArray<double> EvasionsInterdicted { get; private set; } = [];

    /// <summary>By arc, the most flow that it carries, which may be infinite; empty if none was given.</summary>
    public ImmutableArray<double> Capacities { get; private set; } = [];

    /// <summary>The ways in which its numbers may turn out; empty if they are certain.</summary>
    public ImmutableArray<Scenario> Scenarios { get; private set; } = [];

    /// <summary>The scenarios that can come up. A lone one is certain, and a network without any is its own.</summary>
    internal ImmutableArray<Scenario> Possible => possible.IsDefault
        ? possible = Scenarios.RemoveAll(one => one.Probability == 0) switch
        {
            [] => [new("", 1, this)],
            [var lone] => [lone with { Probability = 1 }],
            var several => several,
        }
        : possible;

    internal bool HasClosures => Scenarios.IsEmpty ? Sites.HasClosures : Scenarios.Any(one => one.Network.HasClosures);

    /// <summary>The same network with other lengths, by arc.</summary>
    /// <exception cref="InputException">A number is missing or out of range.</exception>
    public Network WithLengths(IEnumerable<double> byArc)
    {
        var (copy, lengths) = (CopyForNewNumbers(), OneForEachArc("length", byArc));
        CheckArcs(arc => Limits.FaultOfAmount("length", lengths[arc]));
        copy.Lengths = ImmutableArray.CreateRange(lengths, Math.Abs);
        return copy;
    }

    /// <summary>
    /// The same network with, by arc, the chances that an evader passes unseen without and with a sensor.
    /// </summary>
    /// <exception cref="InputException">A number is missing or out of range.</exception>
    public Network WithEvasions(IEnumerable<double> evasions, IEnumerable<double> interdicted)
    {
        var copy = CopyForNewNumbers();
        copy.Evasions = OneForEachArc("evasion", evasions);
        copy.EvasionsInterdicted = OneForEachArc("evasionInterdicted", interdicted);
        CheckArcs(arc => Limits.FaultOfEvasion(copy.Evasions[arc], copy.EvasionsInterdicted[arc]));
        return copy;
    }

    /// <summary>The same network with a capacity for each arc, which may be infinite.</summary>
    /// <exception cref="InputException">A number is missing or out of range.</exception>
    public Network WithCapacities(IEnumerable<double> byArc)
    {
        var (copy, capacities) = (CopyForNewNumbers(), OneForEachArc("capacity", byArc));
        CheckArcs(arc => Limits.FaultOfCapacity(capacities[arc]));
        copy.Capacities = ImmutableArray.CreateRange(capacities, Math.Abs);
        return copy;
    }

    /// <summary>
    /// The same network with uncertain numbers. Make each scenario's network from this one, and call this last. If only
    /// one scenario is possible, its numbers become the network's own.
    /// </summary>
    /// <exception cref="InputException">
    /// The probabilities do not add up to 1, or a network has other arcs or sites.
    /// </exception>
    public Network WithScenarios(IEnumerable<Scenario> scenarios)
    {
        ImmutableArray<Scenario> all = [.. scenarios];
        Lottery.Check("scenarios", "scenario", [.. all.Select(one => (one.Name, one.Probability))], Limits.Scenarios);
        Limits.CheckScenarios(all.Length, ArcCount);
        foreach (var (name, _, other) in all)
        {
            if (!other.Scenarios.IsEmpty || other.Sites.Kind != Sites.Kind || !other.NodeNames.SequenceEqual(NodeNames)
                || !other.Tails.SequenceEqual(Tails) || !other.Heads.SequenceEqual(Heads)
                || !other.CustomArcIds.SequenceEqual(CustomArcIds))
            {
                throw new InputException(
                    Scenario.PlaceOf(name), "its network must have the game's nodes, arcs and sites, and no scenarios");
            }
        }

        var copy = (all.Where(one => one.Probability > 0).ToList() is [var certain]
            ? certain.Network.WithCrs(Crs)
            : this).Copy();
        copy.Scenarios = all;
        return copy;
    }

    internal double CapacityOf(int arc) => Capacities.IsEmpty ? double.PositiveInfinity : Capacities[arc];

    private Network Copy()
    {
        var copy = (Network)MemberwiseClone();
        copy.possible = default;
        return copy;
    }

    private Network CopyForNewNumbers() => Scenarios.IsEmpty
        ? Copy()
        : throw new InputException(
            "scenarios", "they hold the network's numbers now; set numbers and sites before them");

    private ImmutableArray<double> OneForEachArc(string name, IEnumerable<double> byArc) =>
        byArc.ToImmutableArray() is var numbers && numbers.Length == ArcCount
            ? numbers
            : throw new InputException(null, $"there are {numbers.Length} numbers for the {name} of {ArcCount} arcs");

    private void CheckArcs(Func<int, string?> faultOf)
    {
        for (int arc = 0; arc < ArcCount; arc++)
        {
            if (faultOf(arc) is { } fault)
                throw new InputException($"arc \"{ArcId(arc)}\"", fault);
        }
    }
}
