namespace Dspi.Tests.Support;

/// <summary>The names of the reference games beside the checkout.</summary>
public static class SharedGames
{
    public static TheoryData<string> Smaller =>
    [
        "ladder-2", "siouxfalls-4", "massachusetts-8", "friedrichshain-6", "anaheim-10", "winnipeg-12",
        "chicago-sketch-20",
    ];

    public static TheoryData<string> Largest => ["austin-10", "chicago-regional-20", "sydney-20"];
}
