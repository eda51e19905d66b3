using Dspi.Tests.Support;

namespace Dspi.Tests.Maps;

/// <summary>Names and units in the terminal.</summary>
public class WordingTests : FolderTest
{
    private const string Roads = """
        from,to,km,street,directed,price
        1,2,1,Main Street,0,1
        2,3,1,Main Street,0,5
        3,4,1,Main Street,0,5
        1,5,1,West Lane,0,1
        4,6,1,East Lane,0,1
        """;

    [Theory]
    [InlineData(
        "solve --cost price", "Main Street, leaving West Lane toward East Lane (1) +2 km", "After, km", "welfare 5 km")]
    [InlineData("solve --discrete --extension closed --cost price", "close Main Street", "cut off", "gives up at 10x")]
    [InlineData("solve --give-up 4 --sites junctions", "Main Street near West Lane (2)", "gives up", "Main junctions")]
    [InlineData("equilibria --discrete --extension 1 --cost price", "toward East Lane (1) (4)", "Welfare, km")]
    [InlineData("inspect", "Main Street and West Lane (1)", "Main Street and East Lane (4)", "all 1 km")]
    public async Task SitesHaveNamesAndFiguresUnits(string line, params string[] says)
    {
        string[] words = line.Split(' '), direct = words[0] == "inspect" ? [] : ["--direct"];
        string printed = await Printed(
            [words[0], Save("roads.csv", Roads), "--agent", "a,1,4,2", "--name-column", "street", "--unit", "km",
                .. words[1..], .. direct]);
        Assert.All(says, part => Assert.Contains(part, printed));
    }

    [Fact]
    public async Task APooledPlanExplainsSpendingPastABudget() => Assert.Contains(
        "may spend more than its own budget. Together they spend 5 of 5.",
        await Printed(
            "plan", Save("roads.csv", Roads), "--direct",
            "--agents", Save("agents.csv", "name,source,target,budget,cost\na,1,4,1,1\nb,1,4,4,2")));

    [Fact]
    public async Task APlaceIsNamedWithItsDistance() => Assert.Contains(
        "The source for Police is Weaver Street and Chapel Street (110), 12.5 m from the place given.",
        await Printed(
            "solve", Tool.Example("harbour/harbour.osm"), "--agents", Tool.Example("harbour/agents.csv"), "--direct"));
}
