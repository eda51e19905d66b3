using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Core.WhatIf;

namespace Dspi.Core.Studies;

/// <summary>The family of games that a study draws from.</summary>
internal enum Generator
{
    Random,
    Ladder,
    Grid,
    Network,
    Game,
}

/// <summary>One combination of a generator's settings.</summary>
/// <param name="Settings">The numbers, in the order of <see cref="NumericKeys"/>.</param>
/// <param name="CommonCosts">Whether the agents of a random game share one cost vector.</param>
/// <param name="Network">The network of the <c>network</c> generator, or the game of <c>game</c>.</param>
internal sealed record Cell(IReadOnlyList<Setting> Settings, bool CommonCosts = false, NetworkReference? Network = null)
{
    /// <summary>Null if the file does not say, and then 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? TripsPerAgent { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PathDraw? Paths { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CostValues? CostValues { get; init; }

    /// <summary>Multiplies all budgets.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Scale { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Method? Method { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Tau { get; init; }

    /// <summary>A word for an <see cref="InterventionKind"/>, or none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Intervention { get; init; }

    /// <summary>The one share to try for a fund.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Share { get; init; }

    /// <summary>A generator's numeric keys, in the order in which they are drawn.</summary>
    public static string[] NumericKeys(Generator generator) => generator switch
    {
        Generator.Random => ["nodes", "agents", "density"],
        Generator.Ladder => ["agents", "epsilon"],
        Generator.Grid => ["side", "agents", "budget"],
        Generator.Game => ["noise"],
        _ => ["agents", "budget"],
    };

    /// <summary>The keys that are words, with their values.</summary>
    public (string Key, string Value)[] Labels(Generator generator) => generator switch
    {
        Generator.Random => [("costs", CommonCosts ? "common" : "own")],
        Generator.Network => [("network", Network?.Name ?? ""), ("trips", Network?.Trips ?? "")],
        Generator.Game => [("game", Network?.Name ?? "")],
        _ => [],
    };

    /// <summary>
    /// Every key with its value as a person reads it. Of the optional ones, those that any of some cells has.
    /// </summary>
    public (string Key, string Value)[] Describe(StudyRules rules, IReadOnlySet<string> optional) =>
    [
        .. Settings.Select(setting => (setting.Key, setting.ToString())),
        .. Labels(rules.Generator),
        .. Options(rules).Where(option => optional.Contains(option.Key))
            .Select(option => (option.Key, FormattableString.Invariant($"{option.Value ?? option.Usual}"))),
    ];

    /// <summary>
    /// The keys that a file may leave out, with their values, which are null where it has, and what holds then.
    /// </summary>
    public (string Key, object? Value, object? Usual)[] Options(StudyRules rules) =>
    [
        ("tripsPerAgent", TripsPerAgent, 1), ("paths", Word(Paths), Word(PathDraw.Subset)),
        ("costValues", Word(CostValues), Word(Sampling.CostValues.Real)),
        ("scale", Scale, 1.0), ("method", Word(Method), Word(rules.Method)), ("tau", Tau, rules.Tau),
        ("intervention", Intervention, "none"),
        ("share", Share, null),
    ];

    /// <summary>The optional keys that any of some cells has.</summary>
    public static HashSet<string> OptionalKeys(StudyRules rules, IEnumerable<Cell> cells) =>
        [.. cells.SelectMany(cell => cell.Options(rules)).Where(option => option.Value is not null)
            .Select(option => option.Key)];

    /// <summary>The study's rules with this cell's own settings.</summary>
    public StudyRules RulesWithin(StudyRules rules) =>
        rules with { Method = Method ?? rules.Method, Tau = Tau ?? rules.Tau };

    /// <summary>What to try after an instance is measured; null for nothing.</summary>
    public InterventionOptions? Interventions(EfficiencyOptions sampling)
    {
        var options = new InterventionOptions
        {
            By = [.. Enum.GetValues<InterventionKind>().Where(kind => Word(kind) == Intervention)],
            Sampling = sampling with { Exact = false },
        };
        return Intervention is null or "none" ? null : Share is { } share ? options with { Shares = [share] } : options;
    }

    private static string? Word(Enum? value) =>
        value is null ? null : JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}");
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
