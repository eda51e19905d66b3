using System.Text.Json.Serialization;
using Dspi.Core.Planning;
using Dspi.Core.WhatIf;

namespace Dspi.Core.Studies;

/// <summary>What one instance came to. The figures are those of <see cref="Efficiency"/>; it holds no timing.</summary>
/// <param name="Cell">The cell's position, from 0. Users count from 1.</param>
/// <param name="Instance">The instance's position in its cell, likewise.</param>
/// <param name="Status">How it ended.</param>
internal sealed record StudyRow(int Cell, int Instance, EfficiencyStatus Status)
{
    public string? Reason { get; init; }

    public double? Planner { get; init; }

    public double? Coordinated { get; init; }

    public double? Worst { get; init; }

    public double? Best { get; init; }

    public bool Exact { get; init; }

    public int Starts { get; init; }

    public int Certified { get; init; }

    public int Escalated { get; init; }

    /// <summary>The mean number of rounds in a run.</summary>
    public double Rounds { get; init; }

    /// <summary>The welfare when nobody acts; null in a row from a release that did not keep it.</summary>
    public double? Untouched { get; init; }

    /// <summary>The welfare after the best intervention of its cell's kind.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? After { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Recovered { get; init; }

    /// <summary>The pooled plan over the worst equilibrium: a lower bound, unless the row is exact.</summary>
    [JsonIgnore]
    public double? Loss => Ratio(Planner, Worst);

    [JsonIgnore]
    public double? CoordinationLoss => Ratio(Coordinated, Worst);

    [JsonIgnore]
    public double? PoolingLoss => Ratio(Planner, Coordinated);

    public static StudyRow Of(int cell, int instance, Efficiency measured) => new(cell, instance, measured.Status)
    {
        Reason = measured.Reason,
        Planner = measured.PooledPlan.Welfare,
        Coordinated = measured.OwnPlan.Welfare,
        Worst = measured.Worst,
        Best = measured.Best,
        Exact = measured.Exact,
        Starts = measured.Starts,
        Certified = measured.Certified,
        Escalated = measured.Escalated,
        Rounds = measured.Rounds,
        Untouched = measured.PooledPlan.Agents.Sum(agent => agent.Baseline),
    };

    public StudyRow With(Interventions tried) => this with
    {
        Status = tried.Status,
        Reason = tried.Reason,
        After = tried.Options is [var best, ..] ? best.Welfare : null,
        Recovered = tried.Options is [var first, ..] ? first.Recovered : null,
    };

    private static double? Ratio(double? planned, double? reached) =>
        (planned, reached) is ({ } above, { } below) ? Efficiency.Ratio(above, below) : null;
}
