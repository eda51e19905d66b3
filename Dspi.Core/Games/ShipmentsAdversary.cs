namespace Dspi.Core.Games;

/// <summary>The most that may leave a node; or if negative, its demand.</summary>
internal readonly record struct Supply(int Node, double Amount);

/// <summary>A <see cref="Shipment"/> on a network. Its giveUp is infinite if every demand must be met.</summary>
internal sealed record ShipmentEntry(ImmutableArray<Supply> Supplies, double Weight, double GiveUp)
{
    /// <summary>Relative to the demand: a smaller shortfall is rounding in the user's numbers.</summary>
    public const double Rounding = 1e-12;

    public double Demand() => Supplies.Sum(supply => Math.Max(0, -supply.Amount));

    public string? FaultOn(Network network)
    {
        if (Supplies.IsDefault || Supplies.Any(supply => (uint)supply.Node >= network.NodeCount)
            || Supplies.DistinctBy(supply => supply.Node).Count() < Supplies.Length)
        {
            return "its supplies do not fit the network, or name a node twice";
        }

        if (Supplies.FirstOrDefault(supply =>
            !(Math.Abs(supply.Amount) <= Limits.LargestNumber)) is { Amount: not 0 } wrong)
        {
            return $"its supply at \"{network.NodeNames[wrong.Node]}\" is {wrong.Amount}, but it must be a number of "
            + $"at most {Limits.LargestNumber} in size";
        }

        if (Demand() == 0)
            return "it has no demand; give some node a negative amount";
        if (!double.IsPositiveInfinity(GiveUp))
            return Games.GiveUp.At(GiveUp).Fault();
        if (network.HasClosures)
            return "closures may leave demand unmet, so it needs a giveUp: the price of each such unit";

        foreach (var (name, _, numbers) in network.Possible.DistinctBy(scenario => scenario.Network.Capacities))
        {
            double met = PlainMaxFlow.Meeting(
                network, [.. Enumerable.Range(0, network.ArcCount).Select(numbers.CapacityOf)], Supplies);
            if (met < Demand() * (1 - Rounding))
            {
                return $"only {met:G12} of its demand of {Demand():G12} can be "
                + $"met{(name == "" ? "" : $" in {Scenario.PlaceOf(name)}")}; "
                    + "raise the supplies or the capacities, or give a giveUp: the price of each unit left unmet";
            }
        }

        return null;
    }

    public bool Equals(ShipmentEntry? other) =>
        other is not null && (Weight, GiveUp) == (other.Weight, other.GiveUp) && Supplies.SequenceEqual(other.Supplies);

    public override int GetHashCode() => Supplies.Aggregate(0, HashCode.Combine);
}

/// <summary>
/// A weighted list of shipments. The agent's value is the expected weighted sum of their least costs.
/// </summary>
internal sealed record ShipmentsAdversary(ImmutableArray<ShipmentEntry> Shipments) : Adversary
{
    /// <summary>The adversary of a user's list. Shipments of weight 0 are dropped.</summary>
    public static ShipmentsAdversary Read(
        Network network, string agent, IEnumerable<Shipment> shipments, double? giveUp)
    {
        var entries = new List<ShipmentEntry>();
        foreach (var (index, shipment) in shipments.Index())
        {
            var entry = new ShipmentEntry(
                [.. shipment.Supplies.Select(Locate).Where(supply => supply.Amount != 0)], shipment.Weight,
                shipment.GiveUp ?? giveUp ?? double.PositiveInfinity);
            if ((TripList.FaultOfWeight(entry.Weight) ?? entry.FaultOn(network)) is { } fault)
                throw Fault(fault);
            if (entry.Weight > 0)
                entries.Add(entry);
            Limits.CheckTrips(entries.Count, network.Possible.Length);

            Supply Locate(KeyValuePair<string, double> at) => network.FindNode(at.Key) is var (leaving, arriving)
                ? new Supply(at.Value > 0 ? leaving : arriving, at.Value)
                : throw Fault(
                    $"its supplies name \"{at.Key}\", which is not a node of the "
                    + $"network{Spelling.DidYouMean(at.Key, network.NodeNames)}");

            InputException Fault(string cause) =>
                shipment.Refusal?.Invoke(cause) ?? new($"{Agent.PlaceOf(agent)}, shipment {index + 1}", cause);
        }

        return entries.Count > 0
            ? new([.. entries])
            : throw new InputException(Agent.PlaceOf(agent), "it has no supplies with a weight above 0");
    }

    public override AdversaryKind Kind() => AdversaryKind.MinCostFlow;

    public override int Count() => Shipments.Length;

    public override (ImmutableArray<int> Sources, ImmutableArray<int> Targets) Terminals()
    {
        var nodes = Shipments.SelectMany(shipment => shipment.Supplies)
            .ToLookup(supply => supply.Amount > 0, supply => supply.Node);
        return ([.. nodes[true].Distinct()], [.. nodes[false].Distinct()]);
    }

    public override string? FaultOn(Network network) =>
        Shipments.IsEmpty || Shipments.Any(shipment => !(shipment.Weight > 0))
            ? "it has no supplies with a weight above 0"
            : Shipments.Select(shipment => TripList.FaultOfWeight(shipment.Weight) ?? shipment.FaultOn(network))
                .FirstOrDefault(fault => fault is not null);

    public bool Equals(ShipmentsAdversary? other) => other is not null && Shipments.SequenceEqual(other.Shipments);

    public override int GetHashCode() => Shipments[0].GetHashCode();
}
