using System.Text.RegularExpressions;
using Dspi.Formats;
using Dspi.Formats.Games;
using Dspi.Tests.Support;

namespace Dspi.Tests.Formats;

public class ManualTests : FolderTest
{
    [Fact]
    public async Task ThePageOfCommandsAndTheHelpNameTheSameOptions()
    {
        static SortedSet<string> Options(string text) =>
            [.. Regex.Matches(text, "(?<![-\\w])--[a-z][-a-z]+").Select(match => match.Value)];

        var offered = Options(await HelpAsync([]));
        offered.Remove("--version");

        Assert.Equal(offered, Options(Page("commands.md")));
    }

    [Fact]
    public void TheFilesThatThePageOfFormatsShowsAreRead()
    {
        string Shown(string format) =>
            Page("formats.md").Split("```").Single(block => block.Contains($"\"{format}\""))["json".Length..];

        var game = GameFile.Parse(Shown(GameFile.Format));

        Assert.Equal(
            3, PrivateAgentFile.Load(Save("north.json", Shown(PrivateAgentFile.Format))).Bind(game.Network).Costs[0]);
    }

    private static string Page(string name) => File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "docs", name));

    /// <summary>The help of a command, and of all commands under it.</summary>
    private static async Task<string> HelpAsync(string[] command)
    {
        string help = await Printed([.. command, "--help"]);
        foreach (
            Match subcommand in Regex.Matches(help.Split("Commands:").ElementAtOrDefault(1) ?? "", "(?m)^  ([a-z]+)"))
        {
            help += await HelpAsync([.. command, subcommand.Groups[1].Value]);
        }

        return help;
    }
}
