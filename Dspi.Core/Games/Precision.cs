namespace Dspi.Core.Games;

/// <summary>What "better" and "within budget" mean in floating point, for solvers and checkers alike.</summary>
internal static class Precision
{
    /// <summary>Relative to the new value: a smaller rise is no gain.</summary>
    public const double Gain = 1e-9;

    /// <summary>Relative to the budget: how far spending may pass it.</summary>
    public const double Overspend = 1e-9;

    /// <summary>How far from 1 the probabilities of a mix may add up.</summary>
    public const double ProbabilitySlack = 1e-9;

    /// <summary>The regret that an equilibrium of a continuous game may have, unless the user sets another.</summary>
    public const double DefaultTolerance = 1e-6;

    public static bool IsGain(double from, double to) => to - from > Gain * to;

    public static bool IsAffordable(double spent, double budget) => spent <= budget * (1 + Overspend);

    /// <summary>The share of its best response that an agent forgoes.</summary>
    public static double Regret(double value, double bestResponse) =>
        bestResponse > value ? (bestResponse - value) / bestResponse : 0;
}
