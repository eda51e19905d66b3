using System.Text;
using Dspi.Core;
using Dspi.Core.Sampling;
using Dspi.Formats;
using Dspi.Formats.Games;
using Dspi.Formats.Inspection;
using Dspi.Formats.Networks;
using Dspi.Formats.Results;
using Dspi.Formats.Studies;
using Dspi.Formats.Text;
using Dspi.Tests.Support;

namespace Dspi.Tests.Formats;

/// <summary>However a file is damaged, reading it ends in an answer or in the error that becomes exit code 2.</summary>
public class MutationTests
{
    private static readonly int Mutants = Depth.Of(2_500);

    private static readonly string[] Splices =
    [
        "\"", "'", ",", ";", "\t", " ", "\n", "\r", "#", "~", ":", "<", ">", "&", "/", "{", "}", "[", "]", "\\", "\\u",
        "\\ud800", "-", ".",
        "0", "-0", "1e999", "1e308", "1e-320", "inf", "NaN", "null", "true", "99999999999999999999", "\0", "\uFEFF",
        "é", "\u0301", "sep=;\n",
    ];

    private static readonly Dictionary<string, (string Sample, Action<InputFile> Read)> Parsers = new()
    {
        ["game"] = (GameFileTests.Clean, ReadGame),
        ["uncertain game"] = (Uncertainty.UncertainFileTests.Everything, ReadGame),
        ["table of trips"] = (
            "agent,source,target,weight,giveUp\nc,Port,Border,2.5,3x\nc,Border,Port,1,\n",
            file => new TripTable(file, null).Of("c")),
        ["discrete game"] = (Example("no-pure-equilibrium.json"), ReadGame),
        ["result"] = (ResultFileTests.Mixed, file => ProfileReader.Read(file, Discrete)),
        ["study"] = (Example("studies/figure-4.json"), file => StudyFile.Read(file)),
        ["private agent"] = (
            """{ "name": "north", "source": "s", "target": "t", "budget": 8, "cost": { "bridge": 3.5 } }""",
            file => PrivateAgentFile.Read(file)),
        ["csv"] = (Example("spreadsheet/roads.csv"), ReadNetwork),
        ["semicolons"] = ("sep=;\nRoads\nu;v;length;oneway\na;\"b;\";1.234,5;no\nb;c;0,5;yes\n", ReadNetwork),
        ["edge list"] = ("# edges\n1 2 0.5\n2 3 4\n", ReadNetwork),
        ["tntp"] = (NetworkFormatTests.Tntp, ReadNetwork),
        ["flow game"] = (Flows.FlowFileTests.Shipments, ReadGame),
        ["dimacs min"] = (Flows.FlowFileTests.DimacsMin, ReadNetwork),
        ["dimacs"] = (NetworkFormatTests.Dimacs, ReadNetwork),
        ["graphml"] = (NetworkFormatTests.NetworkX, ReadNetwork),
        ["yed"] = (NetworkFormatTests.YEd, file => NetworkFile.Read(file, new() { Length = new("label", 0) })),
        ["geojson"] = (File.ReadAllText(Samples.Saved("streets.geojson")), ReadNetwork),
        ["snapped"] = (
            File.ReadAllText(Samples.Saved("streets.geojson")), file => NetworkFile.Read(file, new() { Snap = 100 })),
        ["osm"] = (File.ReadAllText(Samples.Saved("streets.osm")), ReadNetwork),
        ["wkt"] = (
            "from,to,length,geometry\na,b,1,\"LINESTRING (0 0, 1 1, 2 0)\"\nb,c,1,\"LINESTRING (2 0, 3 1)\"\n",
            file => NetworkFile.Read(file, new() { FindPositions = true }).GeometryOf(0)),
        ["agents"] = (Example("spreadsheet/agents.csv"), file => new AgentTable(file, null).On(Roads)),
        ["nodes"] = (Example("spreadsheet/places.csv"), file => NodeFile.Read(file, null)),
        ["dimacs nodes"] = ("p aux sp co 2\nv 1 8 47\nv 2 9 46\n", file => NodeFile.Read(file, null)),
        ["trips"] = ("<END OF METADATA>\nOrigin 1\n2 : 5.0; 3 : 1;\nOrigin 2\n1 : 4;\n", file => TntpTrips.Read(file)),
    };

    public static TheoryData<string> Names => [.. Parsers.Keys];

    private static Dspi.Core.Games.Game Discrete { get; } = GameFile.Parse(Example("no-pure-equilibrium.json"));

    private static FileNetwork Roads { get; } = Samples.Read(Example("spreadsheet/roads.csv"));

    [Theory(Timeout = 120_000)]
    [MemberData(nameof(Names))]
    public Task AMutantIsReadOrRefused(string parser)
    {
        var (sample, read) = Parsers[parser];
        return AssertReadOrRefusedAsync(read, (mutant, random) => (mutant % 20) switch
        {
            0 => Mutate(Samples.Gzip(Encoding.UTF8.GetBytes(sample)), random),
            1 => Mutate(Encoding.Unicode.GetBytes(sample), random),
            _ => Mutate(Encoding.UTF8.GetBytes(sample), random),
        });
    }

    /// <summary>The last word is the part that is damaged. Inside an archive, that gets past the checksum.</summary>
    [Theory(Timeout = 120_000)]
    [InlineData("streets.gpkg")]
    [InlineData("streets.osm.pbf", true)]
    [InlineData("unpacked.osm.pbf")]
    [InlineData("town.xlsx", true)]
    [InlineData("town.xlsx xl/worksheets/sheet2.xml")]
    [InlineData("streets.shp streets.dbf streets.prj streets.shp")]
    [InlineData("streets.shp streets.dbf streets.prj streets.dbf")]
    [InlineData("streets.shp streets.dbf streets.prj streets.prj")]
    public Task ABinaryMutantIsReadOrRefused(string parts, bool hasChecksums = false)
    {
        string[] names = parts.Split(' ');
        byte[] whole = File.ReadAllBytes(Samples.Saved(names[0]));
        (string Name, byte[] Bytes)[] members = names.Length == 2
            ? [.. Unzip(whole)]
            : [.. names.SkipLast(1).Select(name => (name, File.ReadAllBytes(Samples.Saved(name))))];
        (string, byte[]) Mutant((string Name, byte[] Bytes) member, SeededRandom random) =>
            member.Name == names[^1] ? (member.Name, Damage(member.Bytes, random)) : member;

        return AssertReadOrRefusedAsync(
            ReadNetwork,
            (_, random) =>
                members is [] ? Damage(whole, random) : Samples.Zip([.. members.Select(one => Mutant(one, random))]),
            hasChecksums);
    }

    private static Task AssertReadOrRefusedAsync(
        Action<InputFile> read, Func<int, SeededRandom, byte[]> make, bool hasChecksums = false) => Task.Run(() =>
    {
        var random = new SeededRandom(1);
        int refused = 0;
        for (int mutant = 0; mutant < Mutants; mutant++)
        {
            byte[] bytes = make(mutant, random);
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            var failure = Record.Exception(() => read(InputFile.Read(new MemoryStream(bytes), "mutant")));
            if (failure is not (null or InputException { File: not null }))
                Assert.Fail($"{failure}\n{Encoding.UTF8.GetString(bytes)}");

            // A damaged size must be refused, not obeyed.
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 100_000_000);
            Assert.DoesNotContain(nameof(OutOfMemoryException), failure?.Message ?? "");
            refused += failure is null ? 0 : 1;
        }

        // Both ends must be reached, or the mutants try too little. Checksums let hardly any through.
        Assert.InRange(refused, Mutants / 100, hasChecksums ? Mutants : Mutants - (Mutants / 100));
    }, TestContext.Current.CancellationToken);

    private static IEnumerable<(string, byte[])> Unzip(byte[] bytes)
    {
        using var archive = new Archive(InputFile.Read(new MemoryStream(bytes), "whole"));
        return [.. archive.Names.Select(name => (name, archive.Open(name).Bytes.ToArray()))];
    }

    /// <summary>Mostly in place, since a shift spoils all of a binary file at once.</summary>
    private static byte[] Damage(byte[] whole, SeededRandom random)
    {
        if (random.Next(5) == 0)
            return Mutate(whole, random);
        byte[] bytes = [.. whole];
        for (int edits = 1 + random.Next(2); edits > 0; edits--)
            bytes[random.Next(bytes.Length)] = (byte)(random.Next(3) == 0 ? 0x7F : random.Next(256));
        return bytes;
    }

    private static string Example(string name) => File.ReadAllText(Tool.Example(name));

    private static void ReadGame(InputFile file) => TinyGames.Json(GameReader.Read(file).Game);

    private static void ReadNetwork(InputFile file) =>
        _ = new FileInspection(file, NetworkFile.Read(file, new()), null, []);

    private static byte[] Mutate(byte[] bytes, SeededRandom random)
    {
        for (int edits = 1 + random.Next(3); edits > 0; edits--)
        {
            int at = random.Next(bytes.Length + 1), end = Math.Min(bytes.Length, at + random.Next(12)),
                other = random.Next(bytes.Length + 1);
            byte[] splice = Encoding.UTF8.GetBytes(Splices[random.Next(Splices.Length)]);
            bytes = random.Next(12) switch
            {
                0 => bytes[..at],
                1 or 2 => [.. bytes[..at], .. bytes[end..]],
                3 or 4 => [.. bytes[..other], .. bytes[at..end], .. bytes[other..]],
                5 => [.. bytes[..at], (byte)random.Next(256), .. bytes[Math.Min(at + 1, bytes.Length)..]],
                6 or 7 => [.. bytes[..at], .. splice, .. bytes[Math.Min(at + 1, bytes.Length)..]],
                8 => [.. bytes[..at], .. splice, .. bytes[end..]],
                _ => [.. bytes[..at], .. splice, .. bytes[at..]],
            };
        }

        return bytes;
    }
}
