using System.Text.Json;
using Dspi.Core.Sampling;
using Dspi.Tests.Support;

namespace Dspi.Tests.Discrete;

public class DiscreteCommandTests : FolderTest
{
    private static readonly string ExampleOne = Tool.Example("no-pure-equilibrium.json");
    private static readonly string Ladder = Tool.Example("ladder-discrete.json");

    [Fact]
    public async Task ExampleOneHasThePapersPayoffTable()
    {
        string[] lines = (await Tool.Run("export", ExampleOne, "--to", "nfg")).Output.Split('\n');
        Assert.Matches("""^NFG 1 R ".*" \{ "one" "two" \}$""", lines[0]);
        Assert.Equal(["{", """{ "nothing" "a" "c" "b" "a, c" }""", """{ "nothing" "d" "f" }""", "}", ""], lines[1..6]);
        Assert.Equal(["6 1", "7 1", "7 1", "7.5 1"], lines[12..16]);
        Assert.Equal(["0 0", "1.5 1.5", "2 0", "1.5 1.5", ""], lines[17..]);
    }

    [Fact]
    public async Task APayoffTableHasOnlyLabelsAndNumbersThatGambitReads()
    {
        const string Game = """
            { "interdiction": "discrete", "name": "a \"b\"",
              "network": { "arcs": [
                { "id": "é", "from": "s", "to": "m", "length": 1.5e-7, "extension": 2.5e21 },
                { "id": "\\", "from": "m", "to": "t", "length": 0, "extension": 0 } ] },
              "agents": [ { "name": "ö", "source": "s", "target": "t", "budget": 1 } ] }
            """;
        var run = await Tool.Run(["export", "-", "--to", "nfg"], Game, CancellationToken.None);
        Assert.Equal(
            "NFG 1 R \"a _b_\" { \"_\" }\n{\n{ \"nothing\" \"_\" \"_ #3\" }\n}\n\n"
            + "0.00000015\n2500000000000000000000\n0.00000015\n",
            run.Output);
    }

    [Fact]
    public async Task ATablePastTheLimitIsRefusedBeforeAnythingIsPrinted()
    {
        var run = await Piped(new RandomRecipe(10, 3, 0.5), "export", "-", "--to", "nfg");
        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains("limit of 2,000,000 payoffs", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task PlainRoundsListTheFourStepCycleOfExampleOne()
    {
        var run = await Tool.Run("solve", ExampleOne, "--method", "gauss-seidel", "--json", "--direct");
        Assert.Equal((1, "cycle"), (run.Code, Text(run.Json, "status")));
        var steps = run.Json.GetProperty("cycle").EnumerateArray()
            .Select(step => $"{Text(step, "agent")} {Arcs(step)}");
        Assert.Equal(["one ac", "one b", "two d", "two f"], steps.Order());
    }

    [Theory]
    [InlineData("native")]
    [InlineData("ortools")]
    public async Task AutoProvesThatExampleOneHasNoPureEquilibrium(string engine)
    {
        var run = await Tool.Run("solve", ExampleOne, "--engine", engine, "--json", "--direct");
        Assert.Equal((0, "no-equilibrium", "True"), (run.Code, Text(run.Json, "status"), Text(run.Json, "proved")));
        Assert.Contains("proved", (await Tool.Run("solve", ExampleOne, "--direct")).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task ADecentralizedRunEndsWithTheCycle()
    {
        var run = await Tool.Run("solve", ExampleOne, "--decentralized", "--json", "--direct");
        Assert.Equal((1, "cycle"), (run.Code, Text(run.Json, "status")));
    }

    [Fact]
    public async Task TheMixedEquilibriumOfExampleOneVerifiesAndAnotherMixDoesNot()
    {
        var run = await Tool.Run("solve", ExampleOne, "--mixed", "--json", "--direct");
        var values = run.Json.GetProperty("agents").EnumerateArray()
            .Select(agent => agent.GetProperty("value").GetDouble());
        Assert.Equal([4.5, 1], values, (one, other) => Math.Abs(one - other) < 1e-12);
        Assert.Equal(0, (await Verify(run.Output)).Code);

        var refused = await Verify("""
            { "agents": [
              { "name": "one", "interdiction": { "b": 1 } },
              { "name": "two", "mix": [ { "probability": 0.5, "interdiction": { "d": 1 } },
                                        { "probability": 0.5, "interdiction": { "f": 1 } } ] } ] }
            """);
        Assert.Equal(1, refused.Code);
        Assert.Contains("two can go from 0.5 to 1", refused.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task TheLadderHasNineteenEquilibria()
    {
        var run = await Tool.Run("equilibria", Ladder, "--limit", "19", "--json", "--direct");
        var welfares = run.Json.GetProperty("equilibria").EnumerateArray().CountBy(result => Text(result, "welfare"));
        Assert.Equal((0, "True"), (run.Code, Text(run.Json, "complete")));
        Assert.Equal(["4 of 2", "7 of 1", "8 of 0"], welfares.Select(group => $"{group.Value} of {group.Key}"));
    }

    [Fact]
    public async Task AListThatIsCutShortSaysSoAndBoundsTheRest()
    {
        var run = await Tool.Run("equilibria", Ladder, "--limit", "3", "--json", "--direct");
        Assert.Equal((1, "False"), (run.Code, Text(run.Json, "complete")));
        Assert.Equal(3, run.Json.GetProperty("equilibria").GetArrayLength());
        Assert.True(run.Json.GetProperty("bound").GetProperty("high").GetDouble() >= 2);
    }

    [Fact]
    public async Task ASelectionThatIsCutShortIsAnEquilibriumWithABoundAndNoProof()
    {
        var run = await Piped(
            new GridRecipe(8, 5, 6), "solve", "-", "--select", "worst", "--time-limit", "3", "--json", "--direct");
        Assert.Equal((1, "equilibrium", "False"), (run.Code, Text(run.Json, "status"), Text(run.Json, "proved")));
        Assert.InRange(run.Json.GetProperty("bound").GetDouble(), 1, run.Json.GetProperty("welfare").GetDouble());
    }

    [Fact]
    public async Task EfficiencyPrintsAnInfiniteLossAndLabelsASampleAsALowerBound()
    {
        var exact = await Tool.Run("efficiency", Ladder, "--exact", "--json", "--direct");
        string[] keys = ["planner", "coordinated", "worst", "best", "priceOfAnarchy", "priceOfStability", "exact"];
        Assert.Equal(["2", "2", "0", "2", "Infinity", "1", "True"], keys.Select(key => Text(exact.Json, key)));
        var sampled = await Tool.Run("efficiency", Ladder, "--direct");
        Assert.Contains("a lower bound from the sample", sampled.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("plan", "--budgets", "own")]
    [InlineData("efficiency", "--exact")]
    [InlineData("equilibria")]
    [InlineData("solve", "--mixed")]
    [InlineData("solve", "--select", "best")]
    public async Task GrainsGiveTheSameBytesAsADirectRun(params string[] command)
    {
        string[] arguments = [command[0], command[^1] == "--mixed" ? ExampleOne : Ladder, .. command[1..], "--json"];
        var direct = await Tool.Run([.. arguments, "--direct"]);
        Assert.Equal((0, direct.Output), (direct.Code, (await Tool.Run(arguments)).Output));
    }

    private static string Text(JsonElement json, string key) => json.GetProperty(key).ToString();

    private static string Arcs(JsonElement json) =>
        string.Concat(json.GetProperty("interdiction").EnumerateObject().Select(bought => bought.Name));

    private static Task<Tool> Piped(Recipe recipe, params string[] arguments) =>
        Tool.Run(arguments, TinyGames.Json(DiscreteGames.Of(recipe, 1)), CancellationToken.None);

    private Task<Tool> Verify(string result) => Tool.Run("verify", ExampleOne, Save("result.json", result), "--direct");
}
