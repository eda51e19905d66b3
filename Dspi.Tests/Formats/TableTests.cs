using System.Text;
using Dspi.Core;
using Dspi.Formats.Networks;
using Dspi.Formats.Text;

namespace Dspi.Tests.Formats;

public class TableTests
{
    private const string Clean = "from,to,length\nZürich,Basel,1.5\nBasel,Bad Ragaz,1200\n";
    private const string Arcs = "1:Zürich>Basel=1.5 2:Basel>Bad Ragaz=1200";

    [Theory]
    [InlineData(Clean)]
    [InlineData("from,to,length\r\nZürich,Basel,1.5\r\nBasel,Bad Ragaz,1200")]
    [InlineData("from,to,length\rZürich,Basel,1.5\rBasel,Bad Ragaz,1200\r\u001A")]
    [InlineData("from\tto\tlength\nZürich\tBasel\t1,5\nBasel\tBad Ragaz\t1200\n")]
    [InlineData("from;to;length\nZürich;Basel;1,5\nBasel;Bad Ragaz;1.200\n")]
    [InlineData("from;to;length\nZürich;Basel;1.5\nBasel;Bad Ragaz;1'200\n")]
    [InlineData("from,to,length\nZürich,Basel,1.5\nBasel,Bad Ragaz,\"1,200\"\n")]
    [InlineData("sep=|\nfrom|to|length\nZürich|Basel|15e-1\nBasel|Bad Ragaz|1 200\n")]
    [InlineData("Roads from A to B, 5\" map,,\n,,\nfrom,to,length\n,,\nZürich,Basel,1.5\n\nBasel,Bad Ragaz,1200\n,,\n")]
    [InlineData(" FROM , To , Length (km) \n Zürich , \"Basel\" , 1.5 \nBasel,Bad\u00A0Ragaz,1200\n")]
    [InlineData(",StartNode,EndNode,distance,\n0,Zu\u0308rich,Basel,1.5,\n1,Basel,Bad Ragaz,1200,\n")]
    [InlineData("# a note\nweight,head,tail,note\n1.5,Basel,Zürich,\"two\nlines\"\n# 9,a,b\n1200,Bad Ragaz,Basel\n")]
    [InlineData("init_node,term_node,b,free_flow_time\nZürich,Basel,4,1.5\nBasel,Bad Ragaz,4,1200\n")]
    public void ATableAsPeopleSaveItReadsLikeTheCleanOne(string text) =>
        Assert.Equal(Arcs, Samples.Arcs(Samples.Read(text, warn: warning => Assert.Fail(warning)).Network));

    [Fact]
    public void ALongTableKeepsEveryCellAndNamesTheLineOfABadOne()
    {
        string[] rows = [.. Enumerable.Range(0, 120_000).Select(row => $"n{row},n{row + 1},{row}.5")];
        var network = Samples.Read($"from,to,length\n{string.Join('\n', rows)}").Network;
        Assert.Equal(rows, network.Lengths.Select((length, arc) =>
            $"{network.NodeNames[network.Tails[arc]]},{network.NodeNames[network.Heads[arc]]},{length}"));

        rows[70_000] = "a,b,far";
        var error = Assert.Throws<InputException>(() => Samples.Read($"from,to,length\n{string.Join('\n', rows)}"));
        Assert.Matches("line 70,?002.*\"far\"", error.Message);
    }

    [Theory]
    [InlineData(65001, true, 0)]
    [InlineData(1200, true, 0)]
    [InlineData(1200, false, 0)]
    [InlineData(1201, true, 0)]
    [InlineData(1201, false, 0)]
    [InlineData(12000, true, 0)]
    [InlineData(1252, false, 1)]
    public void AnyUsualEncodingReadsTheSameZippedOrNot(int codePage, bool marked, int warningsEach)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)];
        var warnings = new List<string>();

        Assert.Equal(Arcs, Read(bytes, warnings.Add));
        Assert.Equal(Arcs, Read(Samples.Gzip(bytes), warnings.Add));
        Assert.Equal(2 * warningsEach, warnings.Count(warning => warning.Contains("--encoding")));
    }

    [Theory]
    [InlineData("windows-1251")]
    [InlineData("cp1251")]
    public void AnotherCodePageCanBeNamed(string name) => Assert.Equal(
        "1:Омск>Томск=1",
        Read(CodePagesEncodingProvider.Instance.GetEncoding(1251).GetBytes("from,to,length\nОмск,Томск,1"),
            encoding: name));

    [Fact]
    public void AStrayByteInUtf8IsPlacedRatherThanGarblingTheRest() => Assert.Contains(
        "line 4: this line is not UTF-8",
        Assert.Throws<InputException>(
            () => Read([.. Encoding.UTF8.GetBytes(Clean), .. "Basel,Gen"u8, 0xE8, .. "ve,1"u8])).Message);

    [Theory]
    [InlineData("from;to;length\na;b;1.234",
        "line 2: \"1.234\" in the column \"length\" could be 1.234 or 1234; settle it with --decimal")]
    [InlineData("from,to,length\na,b,\"1,234\"", "could be 1234 or 1.234")]
    [InlineData("from;to;length\na;b;1,5\nb;c;2.5", "line 3: \"2.5\" in the column \"length\" is not a number")]
    [InlineData("from\tto\tlength\tlanes\na\tb\t78.755\t2,3", "could be 78.755 or 78755")]
    [InlineData("from,to,length\na,b,1,5", "line 2: the row has 4 cells, but the table has 3 columns")]
    [InlineData("from,to,length\na,b,1\n\"b,c,2\nc,d,3", "line 3: a quote is out of place")]
    [InlineData("from,to,length\n\na,b,-1", "line 3: in the column \"length\" the length is -1")]
    [InlineData("from,to,length\na,b,far", "\"far\" in the column \"length\" is not a number")]
    [InlineData("from,to,length\na,b,1e999", "is not a number")]
    [InlineData("from,to,length\na,,1", "line 2: the column \"to\" is empty")]
    [InlineData(
        "from,to,time,distance\na,b,1,2", "the length could be any of \"time\", \"distance\"; choose with --length")]
    [InlineData("from,to,length,length\na,b,1,2", "could be any of")]
    [InlineData("from,to,lenght\na,b,1", "did you mean \"lenght\"?")]
    [InlineData("von,nach,length\na,b,1", "name it with --from-column")]
    [InlineData("from,source,to,length\na,a,b,1", "could be any of \"from\", \"source\"")]
    [InlineData("from,to,length,directed\na,b,1,maybe", "must be 1 or 0")]
    [InlineData("from,to,length\n", "has no edge")]
    [InlineData(" \n", "the file is empty")]
    [InlineData("PK\u0003\u0004", "workbook is damaged or cut short")]
    public void WhatIsAmbiguousOrWrongIsRefusedWithPlaceAndCause(string text, string says) =>
        Assert.Contains(says, Assert.Throws<InputException>(() => Samples.Read(text)).Message);

    [Theory]
    [InlineData("from,to,length,lanes\na,b,78.755,\"2,3\"", 78.755)]
    [InlineData("from;to;length\na;b;78,755", 78.755)]
    [InlineData("from;to;length;price\na;b;78.755;2.5", 78.755)]
    [InlineData("from;to;length;price\na;b;78.755;2,5", 78755)]
    public void ADoubtfulNumberFollowsCustomOrTheRestOfItsTable(string text, double length) =>
        Assert.Equal(length, Samples.Read(text).Network.Lengths[0]);

    [Theory]
    [InlineData('.', "1:a>b=1.234")]
    [InlineData(',', "1:a>b=1234")]
    public void TheDecimalOptionSettlesANumber(char mark, string arcs) =>
        Assert.Equal(
            arcs, Samples.Arcs(Samples.Read("from;to;length\na;b;1.234", new() { DecimalMark = mark }).Network));

    [Theory]
    [InlineData("from,to,length\na,b,\nb,c,2", "2:b>c=2",
        "1 edge left out, for lack of a length in column \"length\" (line 2)")]
    [InlineData("from,to,length\na,b,inf\nb,c,2", "2:b>c=2", "closed")]
    [InlineData("from,to,cost\na,b,3", "1:a>b=3", "taken as the length")]
    [InlineData("from,to,length,cost\na,b,3,4", "1:a>b=3", "pass --cost cost")]
    [InlineData("from,to,length\na,Mill,1\nmill,b,2", "1:a>Mill=1 2:mill>b=2", "is one misspelt?")]
    [InlineData("# edges\n1 2 0.5\n2  3\t4\n", "1:1>2=0.5 2:2>3=4", "no header")]
    [InlineData("c,d,2\nfrom,to,length\na,b,7", "1:a>b=7", "line 1 is passed over")]
    [InlineData("a,b,7\n", "1:a>b=7", "no header")]
    public void AGuessIsNeverSilent(string text, string arcs, string says)
    {
        var warnings = new List<string>();

        Assert.Equal(arcs, Samples.Arcs(Samples.Read(text, warn: warnings.Add).Network));
        Assert.Contains(says, Assert.Single(warnings));
    }

    [Theory]
    [InlineData("from,to,length,directed\na,b,1,0\nb,c,2,\n", "1:a>b=1 1r:b>a=1 2:b>c=2")]
    [InlineData("from,to,length,two_way\na,b,1,yes\nb,c,2,no\n", "1:a>b=1 1r:b>a=1 2:b>c=2")]
    [InlineData("Source,Target,Weight,Type\na,b,1,Undirected\nb,c,2,Directed\n", "1:a>b=1 1r:b>a=1 2:b>c=2")]
    [InlineData("from,to,length,oneway\na,b,1,no\nb,c,2,yes\n", "1:a>b=1 1r:b>a=1 2:b>c=2")]
    [InlineData("u,v,length,oneway\na,b,1,False\nb,a,1,False\n", "1:a>b=1 2:b>a=1")]
    public void AColumnCanMakeAnEdgeTwoWay(string text, string arcs) =>
        Assert.Equal(arcs, Samples.Arcs(Samples.Read(text).Network));

    [Fact]
    public void OptionsChooseTheEndsIdsAndDirection()
    {
        var options =
            new NetworkOptions { From = "von", To = "NACH", Id = "Weg", Length = new(null, 2), Directed = false };

        Assert.Equal("w:a>b=2 wr:b>a=2", Samples.Arcs(Samples.Read("Weg;Von;Nach\nw;a;b", options).Network));
    }

    [Fact]
    public void AnArcThatIsMarkedOrHasNoCostCannotBeInterdicted()
    {
        var loaded = Samples.Read(
            "from,to,length,price,Attackable\na,b,1,2,1\na,b,1,0,0\na,b,1,,1", new() { Cost = new("price", 0) });

        Assert.Equal([2, double.PositiveInfinity, double.PositiveInfinity], loaded.Costs);
    }

    private static string Read(byte[] bytes, Action<string> warn = null, string encoding = null) =>
        Samples.Arcs(NetworkFile.Read(InputFile.Read(new MemoryStream(bytes), "roads", warn, encoding), new()).Network);
}
