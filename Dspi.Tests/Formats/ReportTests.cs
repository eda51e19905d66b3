using System.Collections.Concurrent;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Formats.Games;
using Dspi.Formats.Reports;
using Dspi.Formats.Text;
using Dspi.Tests.Support;
using PuppeteerSharp;

namespace Dspi.Tests.Formats;

public class ReportTests(Chromium chromium) : FolderTest, IClassFixture<Chromium>
{
    private readonly ConcurrentQueue<string> complaints = [];

    [Fact]
    public async Task TheTownsMapAnswersHoverZoomPanAndClicks()
    {
        await using var page = await OpenAsync("solve", Tool.Example("town.json"), "--direct");
        foreach (string part in (
            string[])["Equilibrium, certified", "Rail Police", "Regret by round", "Planner, pooled budgets"])
        {
            Assert.Contains(part, await TextAsync(page));
        }

        var (x, y) = await LargestMarkAsync(page);
        await page.Mouse.MoveAsync(x, y);
        string arc = await page.EvaluateExpressionAsync<string>("view.purchases[0].site.id");
        Assert.Matches($"(?s){arc}.*Length .*afterwards", await TextAsync(page, ".tip:not([hidden])"));

        await AssertRedrawsAsync(page, () => page.Mouse.WheelAsync(0, -400));
        Assert.True(await page.EvaluateExpressionAsync<bool>("map.transform.k > 1"));
        await AssertRedrawsAsync(page, async () =>
        {
            await page.Mouse.DownAsync();
            await page.Mouse.MoveAsync(x - 60, y + 40);
            await page.Mouse.UpAsync();
        });
        var (movedX, movedY) = await LargestMarkAsync(page);
        Assert.InRange(Math.Abs(movedX - (x - 60)) + Math.Abs(movedY - (y + 40)), 0, 20);

        foreach (string button in (
            string[])[".zoom button:last-child", ".choice:last-child button", ".agent", ".choice button:last-child"])
        {
            await AssertRedrawsAsync(page, () => page.ClickAsync(button));
        }

        Assert.Contains("Planner, pooled budgets: largest first", await TextAsync(page));
        Assert.Empty(complaints);
    }

    [Theory]
    [InlineData("solve no-pure-equilibrium.json --method gauss-seidel", "The cycle")]
    [InlineData("solve no-pure-equilibrium.json --mixed", "Chance")]
    [InlineData("equilibria no-pure-equilibrium.json", "Nobody acts")]
    [InlineData("equilibria ladder-discrete.json", "Equilibrium 1")]
    [InlineData("solve no-pure-equilibrium.json", "No choice of moves is stable")]
    [InlineData(
        "solve spreadsheet/roads.csv --agent a,Port,Border,5 --sites junctions --cap 2", "should add 2 at junction")]
    [InlineData("efficiency ladder.json", "Worst equilibrium")]
    [InlineData("plan spreadsheet/roads.csv --agent a,Port,Border,5", "this is a layout")]
    public async Task EveryCommandsPageDraws(string command, string says)
    {
        string[] words = command.Split(' ');
        await using var page = await OpenAsync([words[0], Tool.Example(words[1]), .. words[2..], "--direct"]);

        Assert.Contains(says, await TextAsync(page));
        Assert.DoesNotMatch("NaN|undefined|null|false", await TextAsync(page));
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task AMapsPageLeadsWithTheAnswerAndFitsAPhone()
    {
        string[] game =
        [
            Tool.Example("harbour/harbour.osm"), "--agents", Tool.Example("harbour/agents.csv"), "--discrete",
            "--sites", "roads", "--extension", "closed", "--direct",
        ];
        await using var page = await OpenAsync(["solve", .. game]);
        await page.SetViewportAsync(new() { Width = 360, Height = 700 });
        string text = await TextAsync(page);

        Assert.Matches(
            @"(?s)these moves are stable.*Police should close Old Bridge, from West Quay to East Quay \(79\)\. Its "
            + @"adversary's shortest route grows from 1,376 m to 1,732 m.*central planner.*better for Police \(its "
            + @"adversary is cut off\).*worse for Coast guard.*ten times.*Closed.*The proof.*Regret by round",
            text);
        Assert.DoesNotMatch("NaN|undefined|null|false|invented", text);
        Assert.Equal(360, await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));

        // The scale bar gives a bridge on the screen its true length.
        Assert.InRange(
            await page.EvaluateExpressionAsync<double>("""
                (arc => data.scale * lengthOf(map.line(arc)) / map.pixelsPerUnit / data.arcs.length[arc])(
                  data.arcs.id.indexOf("79"))
                """),
            0.99, 1.01);
        await page.ClickAsync(".choice button:last-child");
        Assert.Matches(
            "(?s)the best plan for a central planner.*Its adversary is cut off", await TextAsync(page, ".answer"));
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task AClickOnAnInspectionsMapShowsANodeAndItsCoordinates()
    {
        await using var page = await OpenAsync("inspect", Samples.Saved("streets.shp"));
        await PictureAsync(page);
        int[] at = await page.EvaluateExpressionAsync<int[]>(
            "['x', 'y'].map(axis => Math.round(map.canvas.getBoundingClientRect()[axis] + map[axis][1] + 4))");
        await AssertRedrawsAsync(page, () => page.Mouse.ClickAsync(at[0], at[1]));

        Assert.Matches(
            @"Node 2\s+lon 3\.001\s+lat 45\s+x 500078\.8.*\s+y 4982950\.4.*\s+Äußere Straße, Mill Lane",
            await TextAsync(page, ".toolbar"));
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task NamesStayText()
    {
        const string Name = "</script></title><!--<img src=x onerror=console.error(1)>";
        string game = GameFileTests.Clean.Replace("north", Name).Replace("bridge", Name).Replace("start", Name)
            .Replace("\"length\"", $"\"name\": \"{Name}\", \"length\"").Replace(
                "\"format\"", $"\"name\": \"{Name}\", \"format\"");

        await using var page = await OpenAsync("solve", Save("game.json", game), "--direct");
        var (x, y) = await LargestMarkAsync(page);
        await page.Mouse.MoveAsync(x, y);

        Assert.Equal((Name, Name), (await page.GetTitleAsync(), await TextAsync(page, "h1")));
        Assert.Contains(Name, await TextAsync(page, ".agent"));
        Assert.Null(await page.QuerySelectorAsync("img"));
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task APrivateAgentShowsOnlyItsPurchases()
    {
        var (open, loaded) = GameReader.Read(InputFile.OfText(GameFileTests.Clean));
        var game = new Game(open.Network, [Agent.Private("north"), open.Agents[1]]);
        var solved = GameSolver.Solve(open, cancellation: TestContext.Current.CancellationToken);
        var hidden = new AgentResult { Name = "north", Move = solved.Agents[0].Move, Content = true };
        var result = solved with { Agents = [hidden, solved.Agents[1]], Welfare = null, Regret = null };
        using (var stream = File.Create(PathOf("report.html")))
            GameReport.Write(game, loaded, "A private agent", "", [Scene.Of(result)], stream);

        await using var page = await chromium.OpenAsync(PathOf("report.html"), complaints.Enqueue);
        await AssertRedrawsAsync(page, () => page.ClickAsync(".agent"));

        Assert.Contains("checked in its own silo", await TextAsync(page, ".agent"));
        Assert.Matches("(?s)Purchases.*north", await TextAsync(page));
        Assert.DoesNotMatch("Welfare|NaN|undefined|null", await TextAsync(page));
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task ChicagoDrawsOnItsCoordinatesAndZoomsToAnAgent()
    {
        await using var page = await OpenAsync(
            "solve", Needs.Shared("games/chicago-regional-20.json"), "--direct", "--decentralized", "--max-rounds",
            "1");

        Assert.True(await page.EvaluateExpressionAsync<bool>("data.onCoordinates && data.arcs.id.length === 39018"));
        await AssertRedrawsAsync(page, () => page.ClickAsync(".agent"));
        Assert.True(await page.EvaluateExpressionAsync<bool>("map.transform.k > 1"));
        Assert.InRange(new FileInfo(PathOf("report.html")).Length, 0, 3_000_000);
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task AStudysPageChartsEachVariedKeyAndAnswersHover()
    {
        string[] store = ["--store", PathOf("studies.db"), "--direct"];
        string study = Save("study.json", """
            { "name": "small", "generator": "random", "instances": 4, "starts": 2,
              "cells": [ { "nodes": [5, 6], "agents": 2, "density": 0.5, "costs": ["own", "common"] } ] }
            """);

        await using var page = await OpenAsync(["study", "run", study, .. store]);
        await page.HoverAsync("[aria-label=bar] rect");
        await page.WaitForFunctionAsync(
            "() => document.querySelector('[aria-label=tip]').textContent.includes('Cell 1: nodes 5')");

        foreach (string part in (
            string[])["Distribution of the loss", "Loss against nodes", "Loss against costs", "lower bound"])
        {
            Assert.Contains(part, await TextAsync(page));
        }

        Assert.DoesNotMatch("against density|NaN|undefined|null", await TextAsync(page));
        Assert.Equal(4, (await page.QuerySelectorAllAsync("tbody tr")).Length);
        Assert.Equal(File.ReadAllText(PathOf("report.html")), await Printed(["study", "report", "small", .. store]));
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task EqualRunsWriteEqualPagesEvenWithALayout()
    {
        string game = Save("game.json", TinyGames.Json(new RandomRecipe(12, 3, 0.3, false).Generate(1)));
        await Printed("solve", game, "--direct", "--report", PathOf("one.html"));
        await Printed("solve", game, "--direct", "--report", PathOf("two.html"));

        Assert.Equal(File.ReadAllBytes(PathOf("one.html")), File.ReadAllBytes(PathOf("two.html")));
    }

    [Theory]
    [InlineData("from,to,length\na,b,1")]
    [InlineData("from,to,length\na,b,1\nb,b,1\nc,d,1\ne,e,1")]
    [InlineData("from,to,length\na,b,1\na,c,1\na,d,1\na,e,1\na,f,1\na,g,1")]
    public void ALayoutKeepsTheNodesOfAnOddNetworkApart(string edges)
    {
        var network = Samples.Read(edges).Network;

        var points = new MapGeometry(network, new HashSet<int>()).Points;

        Assert.Equal(network.NodeCount, points.Distinct().Count());
        Assert.All(points, point => Assert.InRange(Math.Max(point.X, point.Y), 0, MapFrame.Side));
    }

    [Fact]
    public void AHugeNetworkIsDrawnAroundWhatMatters()
    {
        const int Arcs = 160_000;
        var builder = new NetworkBuilder();
        for (int node = 0; node < Arcs; node++)
        {
            builder.AddArc($"{node}", $"{node + 1}", 1);
            builder.Place($"{node}", node, 0);
        }

        var map = new MapGeometry(builder.Build(), new HashSet<int> { Arcs - 1 });

        Assert.Equal(Enumerable.Range(10_000, 150_000), map.Arcs);
        Assert.Equal((true, 7), (map.IndexOfArc(9_999) < 0, map.IndexOfArc(10_007)));
    }

    private static Task<string> TextAsync(IPage page, string selector = "main") =>
        page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).innerText", selector);

    private static Task<string> PictureAsync(IPage page) => page.EvaluateExpressionAsync<string>(
        "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(map.canvas.toDataURL()))))");

    private static async Task<(decimal X, decimal Y)> LargestMarkAsync(IPage page)
    {
        await page.EvaluateExpressionAsync("map.canvas.scrollIntoView({ block: 'center' })");
        await PictureAsync(page);
        int[] point = await page.EvaluateExpressionAsync<int[]>(
            "['x', 'y'].map(axis => Math.round(map.canvas.getBoundingClientRect()[axis] + map.marks[0][axis]))");
        return (point[0], point[1]);
    }

    private static async Task AssertRedrawsAsync(IPage page, Func<Task> act)
    {
        string before = await PictureAsync(page);
        await act();
        await page.WaitForFunctionAsync("before => map.canvas.toDataURL() !== before", before);
    }

    private async Task<IPage> OpenAsync(params string[] arguments)
    {
        var run = await Tool.Run([.. arguments, "--report", PathOf("report.html")]);
        Assert.True(run.Code < 2, run.Error);
        return await chromium.OpenAsync(PathOf("report.html"), complaints.Enqueue);
    }
}
