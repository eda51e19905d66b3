using Dspi.Formats;
using Dspi.Tests.Support;

namespace Dspi.Tests.Formats;

public class RoadGameTests
{
    [Theory]
    [InlineData("ladder-2", 7, 0)]
    [InlineData("no-pure-equilibrium", 6, 0)]
    [InlineData("siouxfalls-4", 76, 49)]
    [InlineData("massachusetts-8", 258, 6.257923)]
    [InlineData("friedrichshain-6", 523, 538.666664)]
    [InlineData("anaheim-6-discrete", 914, 84.150891)]
    [InlineData("winnipeg-12", 2836, 222.382529)]
    [InlineData("chicago-sketch-20", 2950, 1223.29)]
    [InlineData("austin-10", 18961, 432.851663)]
    [InlineData("chicago-regional-20", 39018, 1006.321)]
    [InlineData("sydney-20", 75379, 821.4)]
    public void AGameHasItsListedSizeAndUntouchedWelfare(string name, int arcs, double welfare)
    {
        var game = GameFile.Load(Needs.Shared($"games/{name}.json"), warning => Assert.Fail(warning));

        Assert.Equal(arcs, game.Network.ArcCount);
        double total = game.Agents.Sum(agent => Samples.Distance(game.Network, agent.Source, agent.Target));
        Assert.Equal(welfare, total, welfare * 1e-6);
    }

    [Theory]
    [InlineData("no-pure-equilibrium")]
    [InlineData("friedrichshain-6")]
    [InlineData("anaheim-6-discrete")]
    public void AWrittenGameReadsBackTheSame(string name)
    {
        var game = GameFile.Load(Needs.Shared($"games/{name}.json"));

        Samples.AssertSame(game, GameFile.Parse(TinyGames.Json(game)));
    }
}
