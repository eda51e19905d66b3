using Dspi.Formats;
using Dspi.Formats.Games;
using Dspi.Formats.Networks;
using Dspi.Formats.Text;
using Dspi.Tests.Support;

namespace Dspi.Tests.Formats;

public class IdAndCellTests : FolderTest
{
    [Theory]
    [InlineData("1;2.0|2e+00;3", "1 2 3", null)]
    [InlineData("1;2,0|2;-3.0|-3;0.0", "1 2 -3 0", null)]
    [InlineData("1;1.2e+07|12000000;1.000000000000000000e+00", "1 12000000", null)]
    [InlineData("depot;2.0|2;3.0", "depot 2 3", null)]
    [InlineData("1.0;2.0|2.0;3.0", "1.0 2.0 3.0", null)]
    [InlineData("9007199254740992;9007199254740993", "9007199254740992 9007199254740993", null)]
    [InlineData("1.1;1.10|1.10;11", "1.1 1.10 11", null)]
    [InlineData("1-11;11-1|-1;1", "1-11 11-1 -1 1", null)]
    [InlineData("NA;ZA|ZA;US", "NA ZA US", null)]
    [InlineData("1;NA|2;EU", "1 NA 2 EU", null)]
    [InlineData("s;S", "s S", null)]
    [InlineData("01;1|1.0;2", "01 1 2", "\"01\" and \"1\" are read as two nodes")]
    [InlineData("1.5;2.0|2;3", "1.5 2.0 2 3", "\"2.0\" and \"2\" are read as two nodes")]
    [InlineData("1;2|2;1.000", "1 2", "if its point groups thousands")]
    [InlineData("Bern;NA", "Bern NA", "if it marks a missing one")]
    [InlineData("1;#REF!", "1 #REF!", "if it marks a missing one")]
    [InlineData("1;２．０|2;3", "1 ２．０ 2 3", "is one misspelt?")]
    [InlineData("1;2|2;3|1;3|4;8", "1 2 3 4 8", "line 5 is read as an edge, but its ends are the sums")]
    [InlineData("St.Paul;St-Paul", "St.Paul St-Paul", "is one misspelt?")]
    [InlineData("O'Hare;O’Hare", "O'Hare O’Hare", "is one misspelt?")]
    [InlineData("A1;Ａ１", "A1 Ａ１", "is one misspelt?")]
    [InlineData("7;７", "7 ７", "is one misspelt?")]
    [InlineData("ギンザ;ｷﾞﾝｻﾞ", "ギンザ ｷﾞﾝｻﾞ", "is one misspelt?")]
    [InlineData("1;1,12345E+11", "1 1,12345E+11", "rounded (line 2)")]
    [InlineData("1;1.23457e+06", "1 1.23457e+06", "rounded")]
    [InlineData("1;9007199254740994.0", "1 9007199254740994.0", "rounded")]
    [InlineData("12345678901234500;22345678901234500", "12345678901234500 22345678901234500", "rounded")]
    public void IdsAreOneNodeOnlyWhereTheyAreOneWholeNumber(string edges, string names, string says)
    {
        var warnings = new List<string>();
        string text = $"from;to\n{edges.Replace('|', '\n')}";
        var loaded = Samples.Read(text, new() { Length = new(null, 1) }, warnings.Add);

        Assert.Equal(names, string.Join(' ', loaded.Network.NodeNames));
        Assert.Equal(says is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(says, warning));
    }

    [Theory]
    [InlineData("", "1:1>2=1 2:2>3=1")]
    [InlineData("<node id='2.0'/>", "1:1>2.0=1 2:2>3=1")]
    public void SoInGraphMLUnlessBothAreDeclared(string nodes, string arcs) => Samples.AssertRead(
        $"<graphml><graph edgedefault='directed'><node id='2'/>{nodes}<edge source='1' target='2.0'/>"
        + "<edge source='2' target='3'/></graph></graphml>",
        "--length 1", arcs);

    [Fact]
    public void AnySpellingFindsANodeFromAGameANodeFileAndAPrivateAgent()
    {
        const string Agent = """ "name": "n", "source": 1, "target": "2e0", "budget": 1 """;
        Save("roads.csv", "u,v,length\n1.0,2.0,1");
        Save("places.csv", "id,x,y\n1,5,6\n2.00,7,8\n3,NA,NA");

        var game = GameFile.Load(
            Save("game.json", $$"""{ "network": "roads.csv", "nodes": "places.csv", "agents": [{ {{Agent}} }] }"""),
            Assert.Fail);
        var own = PrivateAgentFile.Load(Save("n.json", $"{{ {Agent} }}")).Bind(game.Network);

        Assert.Equal((0, 1, 0, 1), (game.Agents[0].Source, game.Agents[0].Target, own.Source, own.Target));
        Assert.Equal([5, 7], game.Network.Positions.Select(position => position.Value.X));
    }

    [Fact]
    public void TwoSpellingsInAGameFileAreWarnedOf()
    {
        var warnings = new List<string>();
        GameFile.Parse(
            """
            { "network": { "length": 1, "arcs": [{ "from": 1, "to": 2.0 }, { "from": 1, "to": 2 }] },
              "agents": [{ "name": "n", "source": 1, "target": 2, "budget": 1 }] }
            """,
            warn: warnings.Add);

        Assert.Contains("\"2.0\" and \"2\" are read as two nodes", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("NA")]
    [InlineData("nan")]
    [InlineData("NULL")]
    [InlineData("#N/A")]
    public void AMarkOfAMissingValueIsAnEmptyCell(string mark)
    {
        var loaded = Samples.Read($"u,v,length,price\n1,2,1,{mark}\n2,3,{mark},1", new() { Cost = new("price", 0) });
        var agents = InputFile.OfText($"name,source,target,budget,cost\nn,1,2,1,{mark}");

        Assert.Equal([double.PositiveInfinity], loaded.Costs);
        Assert.Equal(loaded.Costs, new AgentTable(agents, null).On(loaded)[0].Costs);
        Assert.Contains("line 3: " + Words.Quote(mark), Samples.Refusal($"u,v,length\n1,2,1\n2,{mark},1"));
    }

    [Theory]
    [InlineData("\"['3', '2']\"", "min", 2)]
    [InlineData("\"[3, nan, 2]\"", "max", 3)]
    [InlineData("3;2", "mean", 2.5)]
    [InlineData("\"[np.float64(3.0), 2]\"", "sum", 5)]
    public void AListGivesTheNumberThatItsRuleChooses(string cell, string rule, double length) =>
        Samples.AssertRead($"u,v,length\na,b,{cell}", $"--lists {rule}", $"1:a>b={length}");

    [Theory]
    [InlineData("a,,1,1,1,1", "to=")]
    [InlineData("a,c,5 km,1,1,1", "length=5 km")]
    [InlineData("a,c,\"1,2,3\",1,1,1", "length=\"1,2,3\"")]
    [InlineData("a,c,-1,1,1,1", "length=-1")]
    [InlineData("a,c,1,0,1,1", "price=0")]
    [InlineData("a,c,1,1,,1", "extension=")]
    [InlineData("a,c,1,1,-2,1", "extension=-2")]
    [InlineData("a,c,1,1,1,maybe", "attackable=maybe")]
    public void TheRefusalOfACellNamesAnOptionThatWorks(string row, string filter)
    {
        string text = $"from,to,length,price,extension,attackable\na,b,1,1,1,1\n{row}";
        var options =
            new NetworkOptions { Cost = new("price", 0), Discrete = true, Filters = [RowFilter.Parse(filter, false)] };

        Assert.EndsWith($"--drop {Words.Argument(filter)}", Samples.Refusal(text, "--cost price --discrete"));
        Assert.Equal("1:a>b=1", Samples.Arcs(Samples.Read(text, options).Network));
    }

    [Theory]
    [InlineData("a b {'weight': 1}\nb c {'name': \"O'Hare, {x}: y\", 'weight': np.float64(2.5)}", "1:a>b=1 2:b>c=2.5")]
    [InlineData("# made\n(0, 0) (0, 1) {'at': <POINT (1 2, 3)>, 'ids': [1, 2], 'weight': 4}", "1:(0, 0)>(0, 1)=4")]
    [InlineData("New York\tO'Hare\t{'weight': 4}", "1:New York>O'Hare=4")]
    [InlineData("a,b,{'weight': 4, 'x': None}", "1:a>b=4")]
    public void NetworkXsDefaultEdgeListIsRead(string text, string arcs) =>
        Samples.AssertRead(text, "--directed", arcs);

    [Theory]
    [InlineData("New York Boston {'weight': 1}", "line 1: an edge must read")]
    [InlineData("a b {'weight': 1}\nb c {'weig", "line 2: an edge must read")]
    [InlineData("a b {'weight' 1}", "must be an attribute")]
    [InlineData("a b {}", "pass --length 1")]
    public void AWrongEdgeListIsRefused(string text, string says) => Assert.Contains(says, Samples.Refusal(text));
}
