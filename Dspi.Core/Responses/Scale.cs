namespace Dspi.Core.Responses;

/// <summary>Units that bring a program's numbers near 1, where a solver's absolute tolerances make sense.</summary>
internal static class Scale
{
    /// <summary>The power of two just below a number, by which dividing is exact; 1 for 0.</summary>
    public static double PowerNear(double size) => size > 0 ? Math.ScaleB(1, Math.ILogB(size)) : 1;

    /// <summary>The median of the positive, finite numbers; 0 if there is none.</summary>
    public static double Median(IEnumerable<double> numbers)
    {
        double[] sorted = [.. numbers.Where(number => number > 0 && double.IsFinite(number))];
        Array.Sort(sorted);
        return sorted.Length == 0 ? 0 : sorted[sorted.Length / 2];
    }
}
