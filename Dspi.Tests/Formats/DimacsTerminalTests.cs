using Dspi.Core;
using Dspi.Formats;
using Dspi.Formats.Games;
using Dspi.Tests.Support;

namespace Dspi.Tests.Formats;

public class DimacsTerminalTests : FolderTest
{
    private const string Grid = "p sp 3 3\nn 0 s\nn 2 t\na 0 1 1 4\na 1 2 2 6\na 0 2 20 1\n";

    [Theory]
    [InlineData("a,,,1", 9)]
    [InlineData("a,0,2,1", 9)]
    [InlineData("a,,1,1", 5)]
    [InlineData("a,1,,1", 8)]
    public async Task AnAgentTakesTheTerminalsThatItLeavesOut(string agent, double value)
    {
        string grid = Save("grid.txt", Grid), table = Save("agents.csv", $"name,source,target,budget\n{agent}");

        Assert.Equal(value, await WelfareAsync(grid, "--discrete", "--agent", agent));
        Assert.Equal(value, await WelfareAsync(grid, "--discrete", "--agents", table));
    }

    [Fact]
    public void SoDoesAnAgentInAGameFileOrInItsOwn()
    {
        Save("grid.txt", Grid);
        var game = GameFile.Load(
            Save("game.json", """{ "network": "grid.txt", "agents": [{ "name": "a", "budget": 1 }] }"""));
        var own = PrivateAgentFile.Load(Save("a.json", """{ "network": "grid.txt", "name": "a", "budget": 1 }"""));

        Assert.All([game.Agents[0], own.Bind(game.Network)], agent => Assert.Equal(
            ("0", "2"), (game.Network.NodeNames[agent.Source], game.Network.NodeNames[agent.Target])));
    }

    [Fact]
    public async Task InspectShowsTheTerminals()
    {
        Assert.Matches("Source +0\nTarget +2\n", await Printed("inspect", Save("grid.txt", Grid)));
        Assert.Contains("\"target\": \"2\"", await Printed("inspect", PathOf("grid.txt"), "--json"));
    }

    [Fact]
    public async Task WithoutTerminalsAnAgentNeedsItsOwn() => await AssertRefused(
        "it needs a source", "solve", Save("roads.gr", NetworkFormatTests.Dimacs), "--agent", "a,,,1");

    [Theory]
    [InlineData("p sp 2 1\nn 1 s\nn 2 s\na 1 2 1", "line 3: one line \"n ID s\" may name the source")]
    [InlineData("p sp 2 1\nn 1 40\na 1 2 1", "line 2: one line")]
    [InlineData("p sp 2 1\nn 3 t\na 1 2 1", "line 2: the node \"3\"")]
    [InlineData("p sp 2 1\na 1 2 0 4 1", "line 2: an arc must read")]
    public void AWrongLineIsRefused(string text, string says) =>
        Assert.Contains(says, Assert.Throws<InputException>(() => Samples.Read(text)).Message);

    [Fact]
    public async Task APublishedGridHasItsKnownValue() => Assert.Equal(
        361,
        await WelfareAsync(Needs.Shared("networks/grids/Grid20x20_100-100_0.txt"), "--discrete", "--agent", "a,,,5"));
}
