using Dspi.Core;
using Dspi.Core.Games;

namespace Dspi.Formats.Networks;

/// <summary>A number for each arc, from a column or a key, and how to refuse one of them.</summary>
/// <param name="Of">By arc; null where it has none.</param>
/// <param name="Error">The error for a fault of an arc's number.</param>
internal sealed record ArcColumn(Func<int, double?> Of, Func<int, string, InputException> Error)
{
    /// <summary>By arc, its share of the line that the number is of, where a line was cut into several.</summary>
    public Func<int, double> ShareOf { get; init; } = _ => 1;

    /// <summary>One number for all arcs.</summary>
    public static ArcColumn Everywhere(double number) =>
        new(_ => number, (_, fault) => new InputException(null, fault));

    /// <summary>Its numbers as valid capacities, given what an arc without one has.</summary>
    public IEnumerable<double> Capacities(int arcs, Func<int, double> otherwise) =>
        Enumerable.Range(0, arcs).Select(arc => Of(arc) is not { } capacity ? otherwise(arc)
            : Limits.FaultOfCapacity(capacity) is { } fault ? throw Error(arc, fault)
            : capacity);
}
