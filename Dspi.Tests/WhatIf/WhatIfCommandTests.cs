using System.Text.Json;
using Dspi.Tests.Formats;
using Dspi.Tests.Support;

namespace Dspi.Tests.WhatIf;

public class WhatIfCommandTests(Chromium browser) : FolderTest, IClassFixture<Chromium>
{
    private static readonly string Town = Tool.Example("town.json");

    [Theory]
    [InlineData("sweep", "dspi-sweep/1", "Welfare against budget")]
    [InlineData("intervene", "dspi-interventions/1", "Who gains and who loses")]
    public async Task GrainsGiveTheSameBytesAndThePageDraws(string command, string format, string title)
    {
        string printed = await Printed(command, Town, "--json", "--report", PathOf("page.html"));
        var complaints = new List<string>();
        await using var page = await browser.OpenAsync(PathOf("page.html"), complaints.Add);

        Assert.Equal(format, JsonSerializer.Deserialize<JsonElement>(printed).GetProperty("format").GetString());
        Assert.Equal(printed, await Printed(command, Town, "--json", "--direct"));
        Assert.Contains(
            title, await page.EvaluateExpressionAsync<string>("document.querySelector('main').textContent"));
        Assert.Empty(complaints);
        Assert.Contains("sampled", await Printed(command, Town, "--direct"));
    }

    [Fact]
    public async Task EverySavedEquilibriumPassesVerifyAndTheDealHasItsValues()
    {
        var options = (await Tool.Run("intervene", Town, "--json", "--direct", "--save", PathOf("saved"))).Json
            .GetProperty("options");
        Assert.Equal(2 * options.GetArrayLength(), Directory.GetFiles(PathOf("saved")).Length);
        foreach (var (rank, option) in options.EnumerateArray().Index())
        {
            string by = option.GetProperty("by").GetString(), stem = PathOf($"saved/{rank + 1}-{by}");
            var check =
                (await Tool.Run("verify", $"{stem}.game.json", $"{stem}.result.json", "--json", "--direct")).Json;
            if (by == "deal")
            {
                Assert.Equal(
                    option.GetProperty("values").Deserialize<double[]>(),
                    check.GetProperty("agents").EnumerateArray()
                        .Select(agent => agent.GetProperty("value").GetDouble()));
            }
            else
            {
                Assert.True(check.GetProperty("equilibrium").GetBoolean());
            }
        }

        await AssertRefused("is not empty", "intervene", Town, "--save", PathOf("saved"));
    }

    [Fact]
    public async Task OnlyTheNamedAgentsBudgetVaries()
    {
        string[] game = [Tool.Example("border/roads.csv"), "--id-column", "id", "--length", "minutes", "--agent",
            "a,port,border,1", "--agent", "b,port,border,1"];
        var sweep = (await Tool.Run(["sweep", .. game, "--vary", "b", "--scale", "0,1,5", "--json", "--direct"])).Json;
        Assert.Equal(
            [22, 24, 28],
            sweep.GetProperty("levels").EnumerateArray()
                .Select(level => Math.Round(level.GetProperty("planner").GetDouble(), 9)));
        Assert.Equal(
            ("bridge", 1),
            (sweep.GetProperty("sites")[0].GetProperty("id").GetString(),
                sweep.GetProperty("sites")[0].GetProperty("share").GetDouble()));
    }

    [Fact]
    public async Task WithoutAnEquilibriumThereIsNoYardstick()
    {
        var found = (await Tool.Run("intervene", Tool.Example("no-pure-equilibrium.json"), "--json", "--direct")).Json;
        Assert.Equal(
            ("no-equilibrium", 0),
            (found.GetProperty("status").GetString(), found.GetProperty("options").GetArrayLength()));
    }

    [Theory]
    [InlineData("town.json", "sweep --scale 1,-2", "--scale")]
    [InlineData("town.json", "sweep --scale 0,05", "decimal comma")]
    [InlineData("town.json", "sweep --vary nobody", "no agent \"nobody\"")]
    [InlineData("town.json", "intervene --share 1.5", "between 0 and 1")]
    [InlineData("town.json", "intervene --by deal --share 0.5", "only a fund")]
    [InlineData("border/types.json", "intervene", "has types")]
    [InlineData("border/types.json", "sweep", "has types")]
    public Task WhatCannotBeAskedIsRefused(string game, string command, string says) =>
        AssertRefused(says, [.. command.Split(' '), Tool.Example(game)]);
}
