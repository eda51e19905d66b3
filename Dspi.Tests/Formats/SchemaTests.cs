using System.Text.Json;
using Dspi.Tests.Support;
using Json.Schema;

namespace Dspi.Tests.Formats;

public class SchemaTests
{
    private const string Study = """
        { "name": "s", "generator": "network", "instances": 1,
          "cells": [ { "agents": [2, { "uniform": [3, 5] }], "network": { "file": "a.csv" } } ] }
        """;

    private static readonly BuildOptions Registry = new() { SchemaRegistry = new SchemaRegistry() };

    private static readonly Dictionary<string,
        JsonSchema> Schemas = ((string[])["game", "result", "study"]).ToDictionary(
        kind => kind,
        kind => JsonSchema.FromText(
            File.ReadAllText(PathOf(kind)), Registry, new Uri($"dspi://schemas/{kind}.schema.json")));

    [Fact]
    public void EveryExampleFitsTheSchemaOfItsFormat()
    {
        string[] files = Directory.GetFiles(Tool.Example(""), "*.json", SearchOption.AllDirectories);
        var kinds = files.Select(File.ReadAllText).SelectMany(text =>
            Schemas.Keys.Where(kind => text.Contains($"\"dspi-{kind}/1\"")), (text, kind) => (text, kind)).ToList();

        Assert.All(kinds, example => AssertFits(example.kind, example.text));
        Assert.Equal(["game", "study"], kinds.Select(example => example.kind).Distinct().Order());
    }

    [Fact]
    public void TheRoadGamesFitTheSchema() =>
        Assert.All(
            Directory.GetFiles(Needs.Shared("games"), "*.json"), file => AssertFits("game", File.ReadAllText(file)));

    [Fact]
    public async Task AGeneratedGameFitsTheSchema() =>
        AssertFits("game", (await Tool.Run("generate", "random", "--discrete")).Output);

    [Theory]
    [InlineData("solve town.json")]
    [InlineData("solve town.json --max-rounds 1")]
    [InlineData("solve ladder-discrete.json --select best")]
    [InlineData("solve no-pure-equilibrium.json")]
    [InlineData("solve no-pure-equilibrium.json --method gauss-seidel")]
    [InlineData("solve no-pure-equilibrium.json --mixed")]
    [InlineData("plan ladder.json")]
    [InlineData("solve border/types.json")]
    [InlineData("solve border/evader.json")]
    public async Task AResultFitsTheSchemaAndHasNoKeyThatItLacks(string command)
    {
        string[] words = command.Split(' ');
        var run = await Tool.Run([words[0], Tool.Example(words[1]), .. words[2..], "--direct", "--json"]);

        AssertFits("result", run.Output);
        string schema = File.ReadAllText(PathOf("result"));
        var keys = run.Json.EnumerateObject().Concat(run.Json.GetProperty("agents")[0].EnumerateObject());
        Assert.All(keys, key => Assert.Contains($"\"{key.Name}\": {{", schema));
    }

    [Theory]
    [InlineData("game", GameFileTests.Clean, "\"length\": 30", "\"lenght\": 30")]
    [InlineData("game", GameFileTests.Clean, "\"north\": 3", "\"north\": 0")]
    [InlineData("game", GameFileTests.Clean, "15 }", "15, \"private\": true }")]
    [InlineData("result", """{ "status": "limit", "agents": [] }""", "limit", "solved")]
    [InlineData("study", Study, "file", "path")]
    public void ASchemaRefusesWhatIsWrong(string kind, string sound, string right, string wrong)
    {
        AssertFits(kind, sound);
        Assert.False(Evaluate(kind, sound.Replace(right, wrong)).IsValid);
    }

    private static string PathOf(string kind) => Path.Combine(Needs.RepositoryRoot, "schemas", $"{kind}.schema.json");

    private static EvaluationResults Evaluate(string kind, string json) => Schemas[kind].Evaluate(
        JsonElement.Parse(json, new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip }),
        new EvaluationOptions { OutputFormat = OutputFormat.List });

    internal static void AssertFits(string kind, string json)
    {
        var results = Evaluate(kind, json);
        if (!results.IsValid)
        {
            Assert.Fail(
                string.Join('\n', results.Details.Where(detail => detail.Errors is not null)
                    .Select(detail => $"{detail.InstanceLocation}: {detail.Errors.First()}")));
        }
    }
}
