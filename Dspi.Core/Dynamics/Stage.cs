namespace Dspi.Core.Dynamics;

/// <summary>A stretch of rounds that are all played the same way.</summary>
/// <param name="Method">Its name in results.</param>
/// <param name="Step">How each agent moves.</param>
/// <param name="Order">The agents in the order of their turns.</param>
internal sealed record Stage(string Method, Step Step, ImmutableArray<int> Order)
{
    public const string GaussSeidel = "gauss-seidel";
    public const string Damped = "damped";
    public const string Simultaneous = "simultaneous";
    public const string Regularized = "regularized";
    public const string Lemke = "lemke";
    public const string Descent = "descent";

    /// <summary>The most rounds of this stage; the run's own limit holds too.</summary>
    public int MostRounds { get; init; } = int.MaxValue;

    /// <summary>The rounds within which the distance from rest must halve, or the stage has stalled.</summary>
    public int Patience { get; init; } = int.MaxValue;

    /// <summary>Whether all agents answer the same profile before any moves.</summary>
    public bool IsSimultaneous { get; init; }

    /// <summary>Whether the same profile means the same moves again, so that a repeat is a cycle.</summary>
    public bool CanCycle => Step == Step.Best && !IsSimultaneous;
}
