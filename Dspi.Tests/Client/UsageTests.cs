using System.Text;
using System.Text.RegularExpressions;
using Dspi.Client;
using Dspi.Client.Views;
using Dspi.Tests.Support;

namespace Dspi.Tests.Client;

public class UsageTests : FolderTest
{
    private static readonly string Town = Tool.Example("town.json");

    [Theory]
    [InlineData("sovle game.json --json", "no command \"sovle\"; did you mean \"solve\"? See 'dspi --help'")]
    [InlineData("study exprot", "did you mean \"export\"? See 'dspi study --help'")]
    [InlineData("generate gird --side 3", "did you mean \"grid\"?")]
    [InlineData("frobnicate", "no command \"frobnicate\". See")]
    [InlineData("--verison", "did you mean \"--version\"?")]
    [InlineData("solve --jsno game.json", "no option \"--jsno\"; did you mean \"--json\"?")]
    [InlineData("solve game.json -json", "did you mean \"--json\"?")]
    [InlineData("solve game.json --time=5", "did you mean \"--time-limit\"?")]
    [InlineData("study status --stor", "did you mean \"--store\"?")]
    [InlineData("solve game.json --report --jsno", "--report needs a value (FILE.html)")]
    [InlineData("solve -- --json", "--json: there is no such file")]
    [InlineData("solve game.json --report page.pdf", "would hold HTML, not what its name says; name it \"page.html\"")]
    [InlineData("study export --output x.XLSX", "would hold CSV, not what its name says; name it \"x.csv\"")]
    [InlineData("study export --output x.csv.gz", "name it \"x.csv\"")]
    [InlineData("study export --to parquet --output x.csv", "name it \"x.parquet\"")]
    public Task AMistakeIsNamedWithWhatWasMeant(string line, string says) => AssertRefused(says, line.Split(' '));

    [Theory]
    [InlineData("solve", "game.json")]
    [InlineData("efficiency", "game.json")]
    [InlineData("study run", "study.json")]
    [InlineData("generate grid", "--discrete")]
    public async Task NoOptionTakesAnotherAsItsValue(string command, string rest)
    {
        var options = Regex.Matches(await Printed([.. command.Split(' '), "--help"]), "(--[-a-z]+) <");

        Assert.NotEmpty(options);
        foreach (string option in options.Select(match => match.Groups[1].Value))
            await AssertRefused($"{option} needs a value", [.. command.Split(' '), rest, option, "--json"]);
    }

    [Fact]
    public async Task AValueMayStillStartWithADash() => Assert.Contains(
        "\"name\": \"--a\"",
        await Printed("export", Save("a.csv", "u,v,length\n1,2,1"), "--agent", "--a,1,2,1", "--to", "json"));

    [Theory]
    [InlineData(""" "1": 3 """, "agent \"n\" spends 3, which is more than its budget of 2")]
    [InlineData(""" "2": 1 """, "agent \"n\" acts on a site where it may not")]
    [InlineData(""" "1": 2 """, null)]
    public async Task AnExportWarnsOfAProfileThatCannotBePlayed(string move, string says)
    {
        var run = await Tool.Run(
            "export", Save("a.csv", "u,v,length,attackable\na,b,1,1\nb,c,1,0"), "--agent", "n,a,c,2", "--to", "csv",
            "--result", Save("result.json", $$"""{ "agents": [{ "name": "n", "interdiction": { {{move}} } }] }"""));

        Assert.Equal((0, says is null), (run.Code, run.Error == ""));
        Assert.Contains(says ?? "", run.Error);
    }

    [Fact]
    public async Task AnExportEscapesControlCharactersOnlyOnAScreen()
    {
        string[] line = ["export", Save("a.csv", "u,v,length\nü\e[2J,b\u009b,1"), "--agent", "n,ü\e[2J,b\u009b,1"];

        Assert.Contains("1,ü\\u001b[2J,b\\u009b,", await OnScreen([.. line, "--to", "csv"]));
        Assert.Contains("1,ü\e[2J,b\u009b,", await Printed([.. line, "--to", "csv"]));
    }

    [Fact]
    public void ACharacterThatTwoWritesShareIsStillEscaped()
    {
        using var screen = new MemoryStream();
        using var stream = new EscapingStream(screen);
        foreach (byte part in "ü\u009b\n"u8)
            stream.WriteByte(part);

        Assert.Equal("ü\\u009b\n", Encoding.UTF8.GetString(screen.ToArray()));
    }

    [Fact]
    public async Task SentencesWrapAtWordsOnlyOnAScreen()
    {
        string verdict = (await Printed("solve", Town, "--direct")).TrimEnd().Split('\n')[^1];
        using var output = new MemoryStream();
        Screen(output).Say(verdict, "  - one two three four five six seven");

        string text = Encoding.UTF8.GetString(output.ToArray());
        Assert.StartsWith("Equilibrium, certified", verdict);
        Assert.StartsWith(verdict, text.Replace('\n', ' '));
        Assert.EndsWith("  - one two three four five\n    six seven\n", text);
        Assert.All(text.Split('\n'), line => Assert.InRange(line.Length, 0, 30));
    }

    private static Terminal Screen(Stream output) =>
        new(Stream.Null, output, TextWriter.Null) { OutputIsScreen = true, ScreenWidth = 30 };

    private static async Task<string> OnScreen(string[] arguments)
    {
        using var output = new MemoryStream();
        Assert.Equal(0, await Cli.RunAsync(arguments, Screen(output)));
        return Encoding.UTF8.GetString(output.ToArray());
    }
}
