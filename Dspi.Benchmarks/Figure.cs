namespace Dspi.Benchmarks;

/// <summary>A measurement, or a lower bound on one that was stopped.</summary>
internal readonly record struct Figure(double Value, bool IsLowerBound = false)
{
    public Figure Times(double factor) => this with { Value = factor * Value };
}
