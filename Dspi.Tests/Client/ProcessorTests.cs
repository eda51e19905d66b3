using Dspi.Benchmarks.Processes;
using Dspi.Tests.Support;

namespace Dspi.Tests.Client;

public sealed class ProcessorTests : FolderTest
{
    /// <summary>The settings hide vector instructions from the runtime, as an older processor would.</summary>
    [Theory]
    [InlineData("DOTNET_EnableAVX512")]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    public async Task NarrowerVectorsGiveTheSameBytes(string setting)
    {
        var game = await Tool.Run("generate", "random", "--nodes", "25", "--agents", "9");
        string[] arguments = ["efficiency", Save("game.json", game.Output), "--starts", "4", "--direct", "--json"];
        var wide = await Tool.Run(arguments);
        using var narrow = new Child([Child.Dspi, .. arguments], (setting, "0"));
        Assert.Equal((0, 0), (wide.Code, await narrow.EndAsync()));
        Assert.Contains("\"lemke\"", wide.Output);
        Assert.Equal(wide.Output, narrow.Log);
    }

    /// <summary>Both are large enough to be shared between threads, and the plan needs the interior point.</summary>
    [Theory]
    [InlineData("solve", "--side 120 --agents 5 --budget 10")]
    [InlineData("plan", "--side 45 --agents 10 --budget 300")]
    public async Task OneNarrowCoreGivesTheSameBytesOnLargeGrids(string command, string grid)
    {
        Depth.RequireFull();
        var game = await Tool.Run(["generate", "grid", .. grid.Split(' ')]);
        string[] arguments = [command, Save("game.json", game.Output), "--direct", "--json"];
        var shared = await Tool.Run(arguments);
        using var alone = new Child(
            [Child.Dspi, .. arguments], ("DOTNET_PROCESSOR_COUNT", "1"), ("DOTNET_EnableAVX2", "0"));
        Assert.Equal((0, 0), (shared.Code, await alone.EndAsync()));
        Assert.Equal(shared.Output, alone.Log);
    }
}
