using Dspi.Formats;
using Dspi.Formats.Games;
using Dspi.Tests.Support;

namespace Dspi.Tests.Formats;

public class DirectionTests : FolderTest
{
    private const string EachWay = "1:a>b=1 1r:b>a=1 2:b>c=2 3r:d>c=3";

    private const string Undirected = """
        <graphml><graph edgedefault="undirected">
          <edge source="a" target="b"><data key="length">1</data><data key="oneway">False</data></edge>
          <edge source="b" target="c">
            <data key="length">2</data><data key="oneway">True</data><data key="from">c</data><data key="to">b</data>
          </edge>
        </graph></graphml>
        """;

    [Theory]
    [InlineData("direction", "0 1 -1", "")]
    [InlineData("Dir", "0.0 +1 -1.0", "")]
    [InlineData("direction", "Both Forward Backward", "")]
    [InlineData("direction", "B F T", "")]
    [InlineData("oneway", "no yes -1", "")]
    [InlineData("oneway", " yes reverse", "")]
    [InlineData("oneway", "NA 1 -1", "")]
    [InlineData("oneway", "alternating true -1", "")]
    [InlineData("ONEWAY", "B F T", "")]
    [InlineData("Oneway", " FT TF", "")]
    [InlineData("one_way,oneway", "2,NO 1,YES -1,REVERSED", "")]
    [InlineData("one_way,oneway", "0,UNKNOWN 1,YES -1,REVERSED", "")]
    [InlineData("cost,reverse_cost", "5,6 5,-1 -1,5", "")]
    [InlineData("cost,reverse_cost", "0,0 0,-0 -0,0", "")]
    [InlineData("cost,reverse_cost", "5,6 5, -1,5", "")]
    [InlineData("oneway,junction", ", ,roundabout -1,", "")]
    [InlineData("oneway,highway", "no,motorway ,motorway -1,primary", "")]
    [InlineData("directed,dir", ",0 ,1 ,-1", "")]
    [InlineData("richtung", "0 1 -1", "--direction-column Richtung")]
    [InlineData("oneway,dir", "yes,0 no,1 no,-1", "--direction-column dir")]
    [InlineData("oneway", " F T", "--direction-codes F=forward,t=Backward")]
    [InlineData("dir", " 1 2", "--direction-codes =both,2=backward")]
    public void EachConventionIsReadAsItsToolMeansIt(string header, string codes, string options) =>
        Samples.AssertRead(Table(header, codes), options, EachWay);

    [Theory]
    [InlineData("oneway", "F T F", "", "could mean true or false (T=forward,F=both), or to and from")]
    [InlineData("oneway", "B yes F", "", "line 4: \"F\" in the column \"oneway\" could mean")]
    [InlineData("oneway", "FT N TF", "", "not one-way (N=both) or closed (N=none)")]
    [InlineData("one_way", "0 1 2", "", "as in osm2pgrouting (2=both), or backward")]
    [InlineData("direction", "F B F", "", "both (B=both) or backward")]
    [InlineData("direction", "0 1 ", "", "line 4: an empty cell")]
    [InlineData("direction", "1 2 3", "", "--direction-codes")]
    [InlineData("oneway", "yes no maybe", "", "--direction-codes maybe=both")]
    [InlineData("directed", "0 1 -1", "", "must be 1 or 0")]
    [InlineData("open", "0 1 1", "--direction-column open", "(1=forward,0=both) or two-way")]
    [InlineData("oneway,dir", "no,0 yes,1 yes,-1", "", "line 4: the edge is backward by the column \"dir\", but")]
    [InlineData("oneway,cost,reverse_cost", "no,1,1 yes,1,1e9 no,1,1", "", "choose with --direction-column")]
    [InlineData("dir", "0 1 1", "--directed --direction-column dir", "give only one")]
    [InlineData("x", "0 1 1", "--direction-codes 0=both", "name the column")]
    [InlineData("dir", "0 1 1", "--direction-codes 0=up", "forward, backward, both or none")]
    [InlineData("dir", "0 1 1", "--direction-codes 0=both,0.0=none", "given twice")]
    public void WhatHasTwoReadingsOrNoneIsRefused(string header, string codes, string options, string says) =>
        Assert.Contains(says, Samples.Refusal(Table(header, codes), options));

    [Theory]
    [InlineData("direction", "N SW E")]
    [InlineData("dir", "0 90 270")]
    [InlineData("DIR_TRAVEL", "B F T")]
    [InlineData("dir_flag", "0 1 -1")]
    [InlineData("reverse_cost", "1 -1 1")]
    public void AColumnThatMayTellDirectionsAndIsNotUsedIsWarnedOf(string header, string codes)
    {
        const string Forward = "1:a>b=1 2:b>c=2 3:c>d=3";

        Samples.AssertRead(Table(header, codes), "", Forward, $"--direction-column {header}");
        Samples.AssertRead(Table(header, codes), "--directed", Forward);
    }

    [Theory]
    [InlineData("source,target,cost,reverse_cost\na,b,1,4\nb,c,-1,2", "--length cost", "1:a>b=1 1r:b>a=4 2r:c>b=2")]
    [InlineData("source,target,cost,reverse_cost\na,b,1,-1", "--length cost --undirected", "1:a>b=1 1r:b>a=1")]
    [InlineData("a,b,dir,AB_Time,BA_Time\nx,y,0,1,4\ny,z,1,2,0", "--length AB_Time", "1:x>y=1 1r:y>x=4 2:y>z=2")]
    [InlineData("a,b,dir,time_ab,time_ba\nx,y,0,1,4\ny,z,-1,,2", "--length time", "1:x>y=1 1r:y>x=4 2r:z>y=2")]
    [InlineData("from,to,length,back\na,b,1,4\nb,c,2,", "--reverse-length back", "1:a>b=1 1r:b>a=4 2:b>c=2")]
    public void TheWayBackTakesItsOwnLength(string text, string options, string arcs) =>
        Samples.AssertRead(text, options, arcs);

    [Fact]
    public void AndItsOwnCostAndExtension()
    {
        var loaded = Samples.Read(
            "a,b,dir,length,lanes_ab,lanes_ba\nx,y,0,1,2,3",
            new() { Cost = new("lanes", 0), Extension = new("lanes_ab", 0), Discrete = true });

        Assert.Equal([2, 3], loaded.Costs);
        Assert.Equal([2, 3], loaded.Network.Extensions);
    }

    [Theory]
    [InlineData("u,v,cost,reverse_cost\na,b,1,-1\nb,c,-1,-1", "--length cost", "1:a>b=1", "closed in both directions")]
    [InlineData("u,v,length,oneway\na,b,1,reversible", "", "1:a>b=1 1r:b>a=1", "reversible=none")]
    [InlineData("u,v,length,oneway\na,b,1,", "", "1:a>b=1 1r:b>a=1", "marks no edge")]
    [InlineData("u,v,time_ab,time_ba\na,b,1,0", "--length time", "1:a>b=1", "--reverse-length time_ba")]
    [InlineData("u,v,length,dir\na,b,1,0\nb,a,1,1", "", "1:a>b=1 1r:b>a=1 2:b>a=1", "if each row is one arc")]
    [InlineData("u,v,length,oneway\n1,2.0,1,no\n2,1.0,1,no", "", "1:1>2=1 2:2>1=1", null)]
    [InlineData(Undirected, "", "1:a>b=1 1r:b>a=1 2:b>c=2 2r:c>b=2", "--direction-column oneway")]
    [InlineData(Undirected, "--direction-column oneway", "1:a>b=1 1r:b>a=1 2r:c>b=2", null)]
    public void WhatIsInDoubtIsSaid(string text, string options, string arcs, string says) =>
        Samples.AssertRead(text, options, arcs, says);

    [Fact]
    public void AnUndirectedGraphThatKeptNoOrderOfEndsIsWarnedOf() => Samples.AssertRead(
        Undirected.Replace("\"from\"", "\"x\""), "--direction-column oneway", "1:a>b=1 1r:b>a=1 2:b>c=2", "swapped");

    [Fact]
    public void EveryOptionHasAKeyForGamesAndPrivateAgents()
    {
        Save(
            "roads.csv",
            "u,v,length,back,way,kind,lanes\na,b,1,4,x,1,2;3\nb,c,2,-1,y,1,1\na,c,1,1,x,2,1\nc,d,1,1,x,3,1");
        const string Network = """
            "network": {
              "file": "roads.csv", "direction": "way", "directionCodes": { "x": "both", "y": "forward" },
              "reverseLength": "back", "keep": { "kind": [1, "2"] }, "drop": { "kind": 2 }, "lists": "max" }
            """;
        const string Agent = """ "name": "n", "source": "a", "target": "c", "budget": 1, "cost": "lanes" """;
        string text = $$"""{ {{Network}}, "agents": [{ {{Agent}} }] }""";

        var game = GameFile.Load(Save("game.json", text));

        SchemaTests.AssertFits("game", text);
        Assert.Equal("1:a>b=1 1r:b>a=4 2:b>c=2", Samples.Arcs(game.Network));
        Assert.Equal(
            [3, 3, 1], PrivateAgentFile.Load(Save("n.json", $"{{ {Network}, {Agent} }}")).Bind(game.Network).Costs);
    }

    private static string Table(string header, string codes) => codes.Split(' ') is [var first, var second, var third]
        ? $"from,to,length,{header}\na,b,1,{first}\nb,c,2,{second}\nc,d,3,{third}\n"
        : throw new ArgumentException("Three rows are needed.", nameof(codes));
}
