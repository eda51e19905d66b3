using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Json;
using Dspi.Formats.Text;

namespace Dspi.Formats.Games;

/// <summary>A trip as a file describes it, before it meets a network.</summary>
/// <param name="Sources">Where it may start.</param>
/// <param name="Targets">Where it may end.</param>
/// <param name="Weight">How much it counts.</param>
/// <param name="GiveUp">When it stays at home, in place of its agent's rule.</param>
/// <param name="Refusal">Makes the error for a fault of it, placed where the file has it.</param>
internal sealed record TripLine(
    IReadOnlyList<EndEntry> Sources, IReadOnlyList<EndEntry> Targets, double Weight, GiveUp? GiveUp,
    Func<string, InputException> Refusal)
{
    private const string NeedsSupplies =
        "a minimum-cost flow needs supplies, not a source and a target; give \"supplies\", or --supplies FILE";

    public bool HasPlaces => Sources.Concat(Targets).Any(end => end.Node is null);

    /// <summary>For a shipment, what it has in place of ends.</summary>
    public IReadOnlyList<(string Node, double Amount)>? Supplies { get; init; }

    public static TripLine Shipping(IEnumerable<(string, double)> supplies, Func<string, InputException> refusal) =>
        new([], [], 1, null, refusal) { Supplies = [.. supplies] };

    public static TripLine Shipping(JsonInput supplies, Func<string, InputException> refusal) =>
        Shipping(supplies.Members().Select(supply => (supply.Key, supply.Value.Number())), refusal);

    public static TripLine Read(JsonInput json, int index)
    {
        var fields = json.Fields("source", "target", "supplies", "weight", "giveUp");
        var line = fields["supplies"] is { } supplies
            ? Shipping(supplies, Refuse)
            : new TripLine(Ends("source"), Ends("target"), 1, null, Refuse);
        if (line.Supplies is not null)
            fields.Forbid("cannot stand beside \"supplies\"; give one or the other", "source", "target");
        return line with { Weight = fields["weight"]?.Number() ?? 1, GiveUp = AgentEntry.GiveUpIn(fields) };

        List<EndEntry> Ends(string key) => EndEntry.ListFrom(fields.Required(key));
        InputException Refuse(string cause) => json.Error($"trip {index + 1}: {cause}");
    }

    /// <param name="nodeNamed">The network's name for a node that the user may know by another.</param>
    public Shipment AsShipment(Func<string, string> nodeNamed)
    {
        var amounts = new Dictionary<string, double>();
        foreach (var (node, amount) in Supplies ?? throw Refusal(NeedsSupplies))
        {
            if (!amounts.TryAdd(nodeNamed(node), amount))
                throw Refusal($"it has two supplies at {Words.Quote(node)}; keep one");
        }

        return new Shipment(amounts, Weight, PriceOf(GiveUp, Refusal)) { Refusal = Refusal };
    }

    public static double? PriceOf(GiveUp? giveUp, Func<string, InputException> refusal) =>
        giveUp is { IsMultiple: true }
            ? throw refusal("its giveUp is the price of a unit left unmet, so it must be a number, not a multiple")
            : giveUp?.Amount;
}
