using System.Globalization;
using System.Text.Json.Serialization;
using Dspi.Core.Sampling;

namespace Dspi.Core.Studies;

/// <summary>The family of games that a study draws from.</summary>
internal enum Generator
{
    Random,
    Ladder,
    Grid,
    Network,
}

/// <summary>One combination of a generator's settings.</summary>
/// <param name="Settings">The numbers, in the order of <see cref="NumericKeys"/>.</param>
/// <param name="CommonCosts">Whether the agents of a random game share one cost vector.</param>
/// <param name="Network">The network of the <c>network</c> generator.</param>
internal sealed record Cell(IReadOnlyList<Setting> Settings, bool CommonCosts = false, NetworkReference? Network = null)
{
    /// <summary>Null if the file does not say, and then 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? TripsPerAgent { get; init; }

    /// <summary>A generator's numeric keys, in the order in which they are drawn.</summary>
    public static string[] NumericKeys(Generator generator) => generator switch
    {
        Generator.Random => ["nodes", "agents", "density"],
        Generator.Ladder => ["agents", "epsilon"],
        Generator.Grid => ["side", "agents", "budget"],
        _ => ["agents", "budget"],
    };

    /// <summary>The keys that are words, with their values.</summary>
    public (string Key, string Value)[] Labels(Generator generator) => generator switch
    {
        Generator.Random => [("costs", CommonCosts ? "common" : "own")],
        Generator.Network => [("network", Network?.Name ?? ""), ("trips", Network?.Trips ?? "")],
        _ => [],
    };

    /// <summary>Every key with its value as a person reads it.</summary>
    public (string Key, string Value)[] Describe(Generator generator) =>
        [.. Settings.Select(setting => (setting.Key, setting.ToString())), .. Labels(generator), .. Options().Where(option => option.Value is not null).Select(option => (option.Key, FormattableString.Invariant($"{option.Value}")))];

    /// <summary>The keys that a file may leave out, with their values, which are null where it has, and what holds then.</summary>
    public (string Key, object? Value, object Usual)[] Options() => [("tripsPerAgent", TripsPerAgent, 1)];
}

/// <summary>A number of a cell: fixed if its ends are equal, and else drawn uniformly for each instance.</summary>
internal sealed record Setting(string Key, double Low, double High)
{
    /// <summary>Whether a key counts something. A count is drawn from the whole numbers, both ends included.</summary>
    public static bool IsCount(string key) => key is "nodes" or "agents" or "side";

    public double Draw(SeededRandom random) =>
        Low == High ? Low : IsCount(Key) ? Low + random.Next((int)(High - Low) + 1) : random.Uniform(Low, High);

    public override string ToString() => Low == High
        ? Low.ToString(CultureInfo.InvariantCulture)
        : string.Create(CultureInfo.InvariantCulture, $"{Low} to {High}");
}

/// <summary>Names a <see cref="StudyNetwork"/> by its content.</summary>
/// <param name="Hash">The hash of its arcs, costs and trips.</param>
/// <param name="Name">The name of the file that it came from, as a label. No such path is ever opened.</param>
/// <param name="Trips">Likewise for its demand file, if it has one.</param>
internal sealed record NetworkReference(string Hash, string Name, string? Trips);
