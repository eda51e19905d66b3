using Dspi.Core.Games;
using Dspi.Formats.Json;

namespace Dspi.Formats.Games;

/// <summary>Reads the <c>trips</c> of a file's agents. A table that several name is read once.</summary>
internal sealed class TripFiles
{
    private readonly Dictionary<string, TripTable> tables = [];

    public IReadOnlyList<TripLine> Read(JsonInput json, string agent) =>
        json.IsText ? TableOf(json).Of(agent)
        : !json.IsList ? throw json.Expected("a list of trips, or the name of a file")
        : json.Items().Any() ? [.. json.Items().Select(TripLine.Read)]
        : throw json.Error("the list \"trips\" is empty; give at least one trip");

    public IReadOnlyList<TripLine> ReadSupplies(JsonInput json, string agent) => json.IsText
        ? TableOf(json).Of(agent)
        : [TripLine.Shipping(json, cause => json.Error($"{Agent.PlaceOf(agent)}: {cause}"))];

    /// <summary>Whether an agent's object, or any of its trips or types, gives an end by coordinates.</summary>
    public bool HasPlaces(JsonInput json)
    {
        if (!json.IsObject)
            return json.IsList && json.Items().Any(HasPlaces);

        var fields = json.SomeFields("source", "target", "trips", "types");
        return new[] { fields["source"], fields["target"] }.OfType<JsonInput>().Any(EndEntry.HasPlace)
            || (fields["trips"] is { } trips && (trips.IsText ? TableOf(trips).HasPlaces : HasPlaces(trips)))
            || (fields["types"] is { } types && HasPlaces(types));
    }

    public void WarnOfUnused()
    {
        foreach (var table in tables.Values)
            table.WarnOfUnused();
    }

    private TripTable TableOf(JsonInput path) => tables.TryGetValue(path.Name(), out var known)
        ? known
        : tables[path.Name()] = new TripTable(path.File.OpenBeside(path.Name()), null);
}
