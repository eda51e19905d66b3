using System.Text;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Text;
using Dspi.Tests.Support;

namespace Dspi.Tests.Formats;

public class NetworkFormatTests : FolderTest
{
    internal const string Tntp = """
        <NUMBER OF ZONES> 2
        <FIRST THRU NODE> 3
        <NUMBER OF LINKS> 4
        <END OF METADATA>
        ~ tail head cap len time toll ;
        1 2 10 1 1 7 ; ~ into a zone
        2 4 10 1 1 7;
        1 3 20 1 5 8
        3 4 20 1 5 8 ;
        """;

    internal const string Dimacs = "c a test\np sp 3 2\nc arcs\na 1 2 5\na 2 3 0.5\n";

    internal const string NetworkX = """
        <?xml version='1.0' encoding='utf-8'?>
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
          <key id="d1" for="edge" attr.name="weight" attr.type="double"><default>9</default></key>
          <key id="d0" for="edge" attr.name="weight" attr.type="long"/>
          <graph edgedefault="undirected">
            <node id="a"/><node id="b"/>
            <edge id="0" source="a" target="b"><data key="d0">2</data></edge>
            <edge id="0" source="b" target="c" directed="true"><data key="d1">0.5</data></edge>
            <edge id="0" source="a" target="c" directed="true"/>
          </graph>
        </graphml>
        """;

    internal const string YEd = """
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
          <key for="node" id="d6" yfiles.type="nodegraphics"/><key for="edge" id="d9" yfiles.type="edgegraphics"/>
          <graph edgedefault="directed">
            <node id="n0"><data key="d6"><y:ShapeNode>
              <y:Geometry height="30" width="30" x="85" y="5"/><y:NodeLabel>Port<y:LabelModel/></y:NodeLabel>
            </y:ShapeNode></data></node>
            <node id="n1"><graph edgedefault="directed">
              <node id="n1::n0"><data key="d6"><y:ShapeNode><y:NodeLabel>Mill</y:NodeLabel></y:ShapeNode></data></node>
            </graph></node>
            <edge source="n0" target="n1::n0">
              <data key="d9"><y:PolyLineEdge><y:EdgeLabel>4</y:EdgeLabel></y:PolyLineEdge></data>
            </edge>
          </graph>
        </graphml>
        """;

    private const string Igraph = """
        <graphml><key id="v_name" for="node" attr.name="name"/><key id="e_weight" for="edge" attr.name="weight"/>
          <graph id="G" edgedefault="directed">
            <edge source="n0" target="n1"><data key="e_weight">3</data></edge>
            <node id="n0"><data key="v_name">Port</data></node><node id="n1"><data key="v_name">Mill</data></node>
          </graph>
        </graphml>
        """;

    [Theory]
    [InlineData(Tntp, "1:1>2=1 2:2>4=1 3:1>3=5 4:3>4=5")]
    [InlineData(Dimacs, "1:1>2=5 2:2>3=0.5")]
    [InlineData(NetworkX, "1:a>b=2 1r:b>a=2 2:b>c=0.5 3:a>c=9")]
    [InlineData(Igraph, "1:Port>Mill=3")]
    public async Task EachFormatIsKnownByItsContentZippedOrNot(string text, string arcs)
    {
        string zipped = Save("network.gz", Samples.Gzip(Encoding.UTF8.GetBytes(text)));

        Assert.Equal(arcs, Samples.Arcs(Samples.Read(text, warn: warning => Assert.Fail(warning)).Network));
        Assert.Matches($"Arcs +{arcs.Split(' ').Length}\\b", await Printed("inspect", zipped));
    }

    [Fact]
    public void NoPathCrossesAZoneAndFurtherColumnsKeepTheirNames()
    {
        var loaded = Samples.Read(Tntp, new() { Cost = new("toll", 0) });

        Assert.Equal(10, Samples.Distance(loaded.Network, "1", "4"));
        Assert.Equal(1, Samples.Distance(loaded.Network, "1", "2"));
        Assert.Equal([7, 7, 8, 8], loaded.Costs);
    }

    [Fact]
    public void YEdsLabelsNameTheNodesAndItsIdsStillFindThem()
    {
        var loaded = Samples.Read(YEd, new() { Length = new("label", 0) });

        Assert.Equal("1:Port>Mill=4", Samples.Arcs(loaded.Network));
        Assert.Equal(new Position(100, -20), loaded.Network.Positions[0]);
        Assert.Equal("Mill", loaded.NodeNamed("n1::n0"));
    }

    [Theory]
    [InlineData("<NUMBER OF LINKS> 2\n1 2 3 4 5\n", "says 2 links, but it has 1")]
    [InlineData("p sp 2 2\na 1 2 3\n", "says 2 arcs, but it has 1")]
    public void AFileShorterThanItsHeaderSaysIsWarnedOf(string text, string says)
    {
        var warnings = new List<string>();
        Samples.Read(text, warn: warnings.Add);

        Assert.Contains(says, Assert.Single(warnings));
    }

    [Theory]
    [InlineData("<END OF METADATA>\n1 2 3 4 5 6\n2 3 3 4 6\n", "line 3: the link has 5 values, but 6 are expected")]
    [InlineData("<NUMBER OF LINKS> 99999999999\n", "more than the limit")]
    [InlineData("p sp 5 99999999999\n", "past the limit")]
    [InlineData("p asn 5 1\na 1 2 3", "starts with \"p sp NODES ARCS\"")]
    [InlineData("p sp 2 1\na 1 3 1", "line 2: the node \"3\" must be a whole number up to 2")]
    [InlineData("<html><body/></html>", "XML but not GraphML")]
    [InlineData("\n\n<graphml><graph edgedefault='directed'>\n<edge source='a'/></graph></graphml>",
        "line 4: the edge has no \"target\"")]
    [InlineData("<graphml><graph edgedefault='directed'><edge source='a' target='b'/>", "not valid XML")]
    [InlineData("<graphml><graph><edge source='a' target='b'/></graph></graphml>", "pass --directed or --undirected")]
    [InlineData(
        "<graphml><graph edgedefault='directed'><edge source='a' target='b'/></graph></graphml>", "pass --length 1")]
    [InlineData("<graphml><graph edgedefault='directed'><hyperedge/></graph></graphml>", "hyperedge")]
    public void AWrongNetworkIsRefusedWithPlaceAndCause(string text, string says) =>
        Assert.Contains(says, Assert.Throws<InputException>(() => Samples.Read(text)).Message);

    [Fact]
    public async Task XmlEntitiesAreNeverExpanded()
    {
        string outside = new Uri(Save("outside.txt", "b")).AbsoluteUri;
        foreach (string entity in (string[])["'b'", $"SYSTEM '{outside}'"])
        {
            string text = NetworkX.Replace("<graphml ", $"<!DOCTYPE graphml [<!ENTITY e {entity}>]><graphml ")
                .Replace(">2<", ">&e;<");
            await AssertRefused("Entities are never expanded", "inspect", Save("entity.graphml", text));
        }
    }

    [Fact]
    public async Task AGzipBombIsRefused() =>
        await AssertRefused(
            "unzips to more than the limit", "inspect", Save("bomb.gz", Samples.Gzip(new byte[40 << 20])));

    [Fact]
    public void AGzipFileIsReadWholeOrNotAtAll()
    {
        static byte[] Read(byte[] bytes) => InputFile.Read(new MemoryStream(bytes), "roads.gz").Utf8.ToArray();
        byte[] text = Encoding.UTF8.GetBytes(Tntp), packed = Samples.Gzip(text);

        Assert.Equal([.. text, .. text], Read([.. packed, .. packed]));
        for (int length = 2; length < packed.Length; length++)
            Assert.Contains("cut short", Assert.Throws<InputException>(() => Read(packed[..length])).Message);
    }

    [Fact]
    public async Task AFilePastTheSizeLimitIsRefusedUnread()
    {
        using (var sparse = File.Create(PathOf("huge.csv")))
            sparse.SetLength(Limits.FileBytes + 1L);

        await AssertRefused("larger than the limit", "inspect", PathOf("huge.csv"));
    }

    [Theory]
    [InlineData("nodes.csv", "Name;Latitude;Longitude\n1;47,5;8,25\n")]
    [InlineData("node.csv", "node_id,name,x_coord,y_coord\n1,Main St,8.25,47.5\n")]
    [InlineData("nodes.txt", "1 8.25 47.5\n")]
    [InlineData("a_node.tntp", "Node \tX \tY \t;\n1  \t8.25 \t \t47.5\t;\n")]
    [InlineData("a.co", "c places\np aux sp co 1\nv 1 8.25 47.5\n")]
    public async Task CoordinatesComeFromAnyNodeFile(string name, string text) => Assert.Contains(
        "{ \"id\": \"1\", \"x\": 8.25, \"y\": 47.5 }",
        await Printed("export", Save("roads.gr", Dimacs), "--agent", "a,1,3,1", "--coordinates", Save(name, text),
            "--to", "json"));
}
