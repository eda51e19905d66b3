namespace Dspi.Core.Runs;

/// <summary>What cut a run short.</summary>
public enum LimitKind
{
    /// <summary>The number of rounds.</summary>
    Rounds,

    /// <summary>The time limit.</summary>
    Time,

    /// <summary>The caller's cancellation, such as Ctrl-C.</summary>
    Interrupted,

    /// <summary>A count of a solver's work, such as pivots.</summary>
    Work,
}

internal static class LimitWords
{
    /// <summary>A limit on time, or an interruption, as the reason that a result gives.</summary>
    public static string Describe(this LimitKind limit) =>
        limit == LimitKind.Interrupted ? "it was interrupted" : "the time limit was reached";
}
