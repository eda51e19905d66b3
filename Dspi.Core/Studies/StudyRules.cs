using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Runs;

namespace Dspi.Core.Studies;

/// <summary>How every instance of a study is drawn and played. It is stored, so it names each setting itself.</summary>
internal sealed record StudyRules
{
    private static readonly SolveOptions Defaults = new();

    public required Generator Generator { get; init; }

    public InterdictionKind Interdiction { get; init; }

    /// <summary>Null for a shortest path.</summary>
    public AdversaryKind? Adversary { get; init; }

    public long Seed { get; init; } = Defaults.Seed;

    /// <summary>True if an instance has the same random draws in every cell; else null.</summary>
    public bool? Paired { get; init; }

    /// <summary>The runs of an instance, each in a random order.</summary>
    public int Starts { get; init; } = 10;

    public StartingProfiles StartFrom { get; init; } = StartingProfiles.Zero;

    public bool Exact { get; init; }

    public Method Method { get; init; }

    public int? MaxRounds { get; init; }

    public double Tau { get; init; } = Defaults.Tau;

    public Penalty Penalty { get; init; }

    public Engine Engine { get; init; }

    public double Tolerance { get; init; } = Defaults.Tolerance;

    /// <summary>Null for none.</summary>
    public double? Gap { get; init; }

    /// <summary>The time that one instance may take.</summary>
    public TimeSpan? TimeLimit { get; init; }

    public EfficiencyOptions ToOptions(long seed) => new()
    {
        Starts = Starts,
        StartFrom = StartFrom,
        Exact = Exact,
        Solve = new SolveOptions
        {
            Seed = seed,
            Method = Method,
            MaxRounds = MaxRounds,
            Tau = Tau,
            Penalty = Penalty,
            Engine = Engine,
            Tolerance = Tolerance,
            Gap = Gap ?? 0,
            TimeLimit = TimeLimit,
        },
    };
}
