using Dspi.Tests.Formats;
using Dspi.Tests.Support;

namespace Dspi.Tests.Uncertainty;

public class UseReportTests(Chromium browser) : FolderTest, IClassFixture<Chromium>
{
    [Theory]
    [InlineData("solve", "border/scenarios", "flood (40%)", "10.8 min → 14.8 min", "12 min → 22 min")]
    [InlineData("efficiency", "border/types", "customs is at the bridge (50%)", "10 min → 15 min", "10 min → 20 min")]
    [InlineData("solve", "border/trips", "After", "1,600 min → 1,800 min", "1,600 min → 1,800 min")]
    [InlineData("plan", "border/evader", "Before", "0.113 → 0.58", "0.113 → 0.58")]
    [InlineData("solve", "supply/trafficking", "After", "0 → 50", "0 → 50")]
    [InlineData("efficiency", "supply/supply-line", "After", "380 → 480", "380 → 480")]
    public async Task TheReaderPicksACaseAndSeesItsFigures(
        string command, string game, string button, string first, string then)
    {
        await Printed(command, Tool.Example($"{game}.json"), "--direct", "--report", PathOf("page.html"));
        var complaints = new List<string>();
        await using var page = await browser.OpenAsync(PathOf("page.html"), complaints.Add);
        Task<string> ChangeAsync() =>
            page.EvaluateExpressionAsync<string>("document.querySelector('.change').textContent");

        Assert.Equal(first, (await ChangeAsync()).Replace('\u00a0', ' '));
        await page.EvaluateFunctionAsync(
            "text => [...document.querySelectorAll('button')].find(one => one.textContent === text).click()", button);
        await page.ClickAsync(".agent");
        Assert.Equal(then, (await ChangeAsync()).Replace('\u00a0', ' '));
        Assert.True(await page.EvaluateExpressionAsync<int>("view.use.size") > 0);
        Assert.Empty(complaints);
    }
}
