using Dspi.Benchmarks.Processes;
using Dspi.Tests.Support;

namespace Dspi.Tests.Client;

public sealed class ProcessorTests : IDisposable
{
    private readonly string file = Path.GetTempFileName();

    /// <summary>The settings hide vector instructions from the runtime, as an older processor would.</summary>
    [Theory]
    [InlineData("DOTNET_EnableAVX512")]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    public async Task NarrowerVectorsGiveTheSameBytes(string setting)
    {
        var game = await Tool.Run("generate", "random", "--nodes", "25", "--agents", "9");
        await File.WriteAllTextAsync(file, game.Output, TestContext.Current.CancellationToken);
        string[] arguments = ["efficiency", file, "--starts", "4", "--direct", "--json"];
        var wide = await Tool.Run(arguments);
        using var narrow = new Child([Child.Dspi, .. arguments], (setting, "0"));
        Assert.Equal((0, 0), (wide.Code, await narrow.EndAsync()));
        Assert.Contains("\"lemke\"", wide.Output);
        Assert.Equal(wide.Output, narrow.Log);
    }

    public void Dispose() => File.Delete(file);
}
