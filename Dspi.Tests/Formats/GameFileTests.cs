using System.Runtime.InteropServices;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Sampling;
using Dspi.Formats;
using Dspi.Formats.Games;
using Dspi.Tests.Support;

namespace Dspi.Tests.Formats;

public class GameFileTests : FolderTest
{
    internal const string Clean = """
        {
          "format": "dspi-game/1",
          "network": { "arcs": [
            { "id": "bridge", "from": "start", "to": 7, "length": 7, "cost": { "north": 3 } },
            { "from": "start", "to": "7", "length": 30, "interdictable": false },
            { "from": "7", "to": "end", "length": 0 }
          ] },
          "agents": [
            { "name": "north", "source": "start", "target": "end", "budget": 8 },
            { "name": "south", "source": "start", "target": 7, "budget": 15 }
          ]
        }
        """;

    private const double Never = double.PositiveInfinity;
    private const string Roads = "from,to,length,lanes,price\nstart,end,1,2,5\nstart,end,2,4,6\n";

    [Fact]
    public void DefaultsAndCostMapsMeanWhatTheFormatSays()
    {
        var game = GameFile.Parse(Clean);

        Assert.Equal("bridge:start>7=7 2:start>7=30 3:7>end=0", Samples.Arcs(game.Network));
        Assert.Equal([3, Never, 1], game.Agents[0].Costs);
        Assert.Equal([Never, Never, 1], game.Agents[1].Costs);
        Assert.Equal(InterdictionKind.Continuous, game.Interdiction);
    }

    [Theory]
    [InlineData("2", new[] { 2, Never, 2 })]
    [InlineData("{ \"3\": 4, \"2\": 5 }", new[] { Never, Never, 4 })]
    public void AnAgentsOwnCostOverridesTheArcsButNotTheirBan(string cost, double[] costs) =>
        Assert.Equal(costs, GameFile.Parse(Clean.Replace("15 }", $"15, \"cost\": {cost} }}")).Agents[1].Costs);

    [Theory]
    [InlineData("\"budget\": 8", "\"Budget \": \"8\", /* per year */")]
    [InlineData("\"format\"", "// a comment\n\"$schema\": \"game.schema.json\", \"name\": null, \"FORMAT\"")]
    [InlineData("\"source\": \"start\"", "\"source\": \" start \"")]
    [InlineData("\n", "\r")]
    public void JsonAsPeopleTypeItReadsLikeTheCleanOne(string clean, string typed) =>
        Samples.AssertSame(GameFile.Parse(Clean), GameFile.Parse(Clean.Replace(clean, typed)));

    [Theory]
    [InlineData("\"length\": 30", "\"lenght\": 30", "line 5: the key \"lenght\" is unknown; did you mean \"length\"?")]
    [InlineData("\"length\": 30", "\"length\": 30, \"Length\": 3", "line 5: the key \"Length\" appears twice")]
    [InlineData("\"length\": 30,", "", "line 5: \"length\" is missing")]
    [InlineData("\"length\": 30", "\"length\": -1", "line 5: arc \"2\": the length is -1")]
    [InlineData("\"length\": 30", "\"length\": [30]", "line 5: \"length\" must be a number, not a list")]
    [InlineData("\"length\": 30", "\"length\": 30 30", "line 5: this is not valid JSON")]
    [InlineData("\"north\": 3", "\"north\": 0", "line 4: the cost is 0")]
    [InlineData(
        "\"north\": 3", "\"nort\": 3", "line 4: a cost names \"nort\", which is no agent; did you mean \"north\"?")]
    [InlineData("\"target\": \"end\"", "\"target\": \"ent\"",
        "line 9: agent \"north\": its target \"ent\" is not a node of the network; did you mean \"end\"?")]
    [InlineData(
        "\"target\": \"end\"", "\"target\": \"start\"", "line 9: agent \"north\": its source and its target are both")]
    [InlineData("\"start\", \"target\": 7", "\"end\", \"target\": 7", "line 10: agent \"south\": no path leads")]
    [InlineData("\"south\"", "\"north\"", "two agents have this name")]
    [InlineData("\"bridge\"", "3", "both have this id")]
    [InlineData("\"bridge\"", "\"\\ud800\"", "line 4: \"id\" holds a broken \\u escape")]
    [InlineData("15 }", "15, \"cost\": \"lanes\" }", "line 10: the cost \"lanes\" is a column's name")]
    [InlineData("15 }", "15, \"private\": true }", "line 10: \"source\" of a private agent belongs in the file")]
    [InlineData("game/1", "game/2", "a newer Dspi may read it")]
    [InlineData("game/1", "result/1", "\"dspi-game/1\" is needed here")]
    [InlineData("\"format\"", "\"interdiction\": \"discrete\", \"format\"", "line 4: \"extension\" is missing")]
    [InlineData("\"format\"", "\"interdiction\": \"discreet\", \"format\"", "did you mean \"discrete\"?")]
    public void AFaultIsRefusedWithPlaceAndCause(string clean, string wrong, string says) =>
        Assert.Contains(says, Assert.Throws<InputException>(() => GameFile.Parse(Clean.Replace(clean, wrong))).Message);

    [Fact]
    public void GeneratedGamesRoundTripExactly() => TinyGames.ForAll(
        60,
        seed =>
            ((seed % 3) switch
            {
                0 => new RandomRecipe(7, 3, 0.4, false),
                1 => new GridRecipe(4, 2, 9),
                _ => (Recipe)new LadderRecipe(3, 0.1)
            }
            with
            { Interdiction = (InterdictionKind)(seed % 2) }).Generate(seed),
        (game, _) => Samples.AssertSame(game, GameFile.Parse(TinyGames.Json(game))));

    [Fact]
    public void PrivateAgentsBansAndOddNamesRoundTrip()
    {
        var game = GameFile.Parse(Clean.Replace("bridge", "<\\\"b\\\\\\n😀>")
            .Replace("15 }", "15 }, { \"name\": \"east\", \"private\": true }"));

        Assert.True(game.Agents[2].IsPrivate);
        Samples.AssertSame(game, GameFile.Parse(TinyGames.Json(game)));
    }

    [Fact]
    public void AgentsWithOneCostColumnShareOneArray()
    {
        Save("roads.csv", Roads);
        var agents = GameFile.Load(Save("game.json", """
            { "network": { "file": "roads.csv", "cost": "lanes" }, "agents": [
              { "name": "a", "source": "start", "target": "end", "budget": 1 },
              { "name": "b", "source": "start", "target": "end", "budget": 1, "cost": "lanes" },
              { "name": "c", "source": "start", "target": "end", "budget": 1, "cost": "Price" } ] }
            """)).Agents;

        Assert.Same(
            ImmutableCollectionsMarshal.AsArray(agents[0].Costs), ImmutableCollectionsMarshal.AsArray(agents[1].Costs));
        Assert.Equal([2, 4], agents[0].Costs);
        Assert.Equal([5, 6], agents[2].Costs);
    }

    [Fact]
    public void AThousandAgentsAreWithinTheLimits()
    {
        var game = GameFile.Parse(TinyGames.Json(new LadderRecipe(1000, 2).Generate(1)));

        Assert.Equal(1000, game.Agents.Length);
    }

    [Theory]
    [InlineData("", new[] { 1.0, 1 })]
    [InlineData(", \"cost\": 3", new[] { 3.0, 3 })]
    [InlineData(", \"cost\": { \"2\": 9 }", new[] { Never, 9 })]
    [InlineData(", \"cost\": \"price\", \"network\": { \"file\": \"roads.csv\" }", new[] { 5.0, 6 })]
    public void APrivateAgentJoinsANetworkWithoutOpeningAFile(string cost, double[] costs)
    {
        var file = LoadPrivate(cost);
        File.Delete(PathOf("roads.csv"));

        var agent = file.Bind(Samples.Read(Roads).Network);

        Assert.Equal(("north", 0, 1, 8), (agent.Name, agent.Source, agent.Target, agent.Budget));
        Assert.Equal(costs, agent.Costs);
    }

    [Fact]
    public void APrivateCostColumnNeedsTheSameNetworkAtHome()
    {
        var other = Samples.Read("from,to,length\nstart,end,1\nend,start,2\n").Network;

        Assert.Contains("own copy", Assert.Throws<InputException>(() => LoadPrivate(", \"cost\": \"price\"")).Message);
        Assert.Contains(
            "differs from the game's at arc \"2\"",
            Assert.Throws<InputException>(
                () => LoadPrivate(", \"cost\": \"price\", \"network\": \"roads.csv\"").Bind(other)).Message);
    }

    private PrivateAgentFile LoadPrivate(string more)
    {
        Save("roads.csv", Roads);
        return PrivateAgentFile.Load(Save(
            "north.json", $$"""{ "name": "north", "source": "start", "target": "end", "budget": 8{{more}} }"""));
    }
}
