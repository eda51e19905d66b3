using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Json;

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
    public bool HasPlaces => Sources.Concat(Targets).Any(end => end.Node is null);

    public static TripLine Read(JsonInput json, int index)
    {
        var fields = json.Fields("source", "target", "weight", "giveUp");
        return new TripLine(
            EndEntry.ListFrom(fields.Required("source")), EndEntry.ListFrom(fields.Required("target")),
            fields["weight"]?.Number() ?? 1, AgentEntry.GiveUpIn(fields), cause => json.Error($"trip {index + 1}: {cause}"));
    }
}
