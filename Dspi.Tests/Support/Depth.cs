using System.Runtime.CompilerServices;

namespace Dspi.Tests.Support;

/// <summary>How far the tests go. CI sets <c>DSPI_TESTS=all</c>; without that, the slow ones take a sample.</summary>
internal static class Depth
{
    /// <summary>Seeds choose engines and kinds of game in turn, and this many meet each pair.</summary>
    private const int FewestCases = 8;

    private static readonly bool IsFull = Environment.GetEnvironmentVariable("DSPI_TESTS") == "all";

    /// <summary>How many of a seeded sequence of cases to try: all, or the first fifth.</summary>
    public static int Of(int cases) => IsFull ? cases : Math.Min(cases, Math.Max(FewestCases, cases / 5));

    public static void RequireFull() => Assert.SkipUnless(IsFull, "it is slow, and needs DSPI_TESTS=all");

    /// <summary>The processes that tests start live too briefly to earn back their profiling.</summary>
    [ModuleInitializer]
    internal static void SpareChildren() => Environment.SetEnvironmentVariable("DOTNET_TieredPGO", "0");
}
