using System.Diagnostics;
using Dspi.Tests.Support;

namespace Dspi.Tests.Client;

public sealed class SolveCommandTests : FolderTest
{
    private static readonly string Town = Tool.Example("town.json");
    private static readonly string Ladder = Tool.Example("ladder.json");

    [Fact]
    public async Task APersonGetsATableAndOneSentence()
    {
        var run = await Tool.Run("solve", Ladder, "--direct");
        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.Matches(@"one +│ +0 │ 0\.666667 │ 1 of 1 │ rung-1 \+0\.5", run.Output);
        Assert.EndsWith("Equilibrium, certified after 2 rounds: welfare 1.33333, regret 0 (tolerance 1e-6).\n",
            run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task AResultVerifiesAndRestarts()
    {
        string result = Save("result.json", (await Tool.Run("solve", Town, "--direct", "--json")).Output);
        var verified = await Tool.Run("verify", Town, result, "--direct", "--json", "--engine", "ortools");
        Assert.Equal((0, true), (verified.Code, verified.Json.GetProperty("equilibrium").GetBoolean()));
        Assert.Equal(1, (await Tool.Run("solve", Town, "--direct", "--json", "--start", result))
            .Json.GetProperty("rounds").GetInt32());
    }

    [Fact]
    public async Task VerifyNamesWhoShouldDeviateAndHow()
    {
        string profile = Save("profile.json", """
            { "agents": [ { "name": "one", "interdiction": {} },
                          { "name": "two", "interdiction": { "rung-3": 1 } } ] }
            """);
        var run = await Tool.Run("verify", Ladder, profile, "--direct");
        Assert.Equal(1, run.Code);
        Assert.Contains("one can go from 0 to 0.5 (regret 1) by buying rung-1 +0.5, rung-2 +0.5.", run.Output,
            StringComparison.Ordinal);
        var deviation = (await Tool.Run("verify", Ladder, profile, "--direct", "--json")).Json.GetProperty("deviation");
        Assert.Equal(
            ("one", 0.5), (deviation.GetProperty("agent").GetString(), deviation.GetProperty("value").GetDouble()));
    }

    [Fact]
    public async Task AnUnaffordableProfileFailsVerifyAndIsRefusedAsAStart()
    {
        string profile = Save("profile.json", """
            { "agents": [ { "name": "one", "interdiction": { "rung-1": 2 } },
                          { "name": "two", "interdiction": {} } ] }
            """);
        var verified = await Tool.Run("verify", Ladder, profile, "--direct");
        Assert.Equal(1, verified.Code);
        Assert.Contains("one spends 2, which is more than its budget of 1", verified.Output, StringComparison.Ordinal);
        Assert.Equal(2, (await Tool.Run("solve", Ladder, "--start", profile)).Code);
    }

    [Fact]
    public async Task ALimitExitsWithOneAndTracesEachRound()
    {
        string trace = PathOf("trace.csv");
        string game =
            Save("game.json", (await Tool.Run("generate", "random", "--nodes", "25", "--agents", "7")).Output);
        var run = await Tool.Run("solve", game, "--direct", "--json", "--max-rounds", "2", "--trace", trace);
        Assert.Equal((1, "limit", "rounds"),
            (run.Code, run.Json.GetProperty("status").GetString(), run.Json.GetProperty("limit").GetString()));
        Assert.Equal(["round", "1", "2"], File.ReadLines(trace).Select(line => line.Split(',')[0]));
    }

    [Fact]
    public async Task AnInterruptionPrintsAProfileAndExitsWith130()
    {
        var run = await Tool.Run(["solve", Town, "--direct", "--json"], "", new CancellationToken(canceled: true));
        Assert.Equal((130, "interrupted"), (run.Code, run.Json.GetProperty("limit").GetString()));
        Assert.Equal(4, run.Json.GetProperty("agents").GetArrayLength());
    }

    [Theory]
    [InlineData("--method lemkee",
        "--method: \"lemkee\" is not one of auto|gauss-seidel|regularized|lemke|paper; did you mean \"lemke\"?")]
    [InlineData("--order one", "--order: it leaves out \"two\"")]
    [InlineData("--order one,one", "--order: it names \"one\" twice")]
    [InlineData("--order one,twoo", "--order: the game has no agent \"twoo\"; did you mean \"two\"?")]
    [InlineData("--tolerance 0", "--tolerance: it is 0")]
    [InlineData("--tolerance 0,1", "--tolerance: \"0,1\" is not a number")]
    [InlineData("--time-limit NaN", "--time-limit: \"NaN\" is not a number")]
    [InlineData("--time-limit -1", "--time-limit: it must be more than 0")]
    [InlineData("--max-rounds 1.5", "--max-rounds: \"1.5\" is not a whole number")]
    [InlineData("--tau 0", "--tau: it is 0")]
    [InlineData("--mixed", "--mixed: a continuous game")]
    [InlineData("--method lemke --decentralized", "cannot run decentralized")]
    [InlineData("--trace no/such/folder.csv", "its folder does not exist")]
    [InlineData("--start missing.json", "missing.json")]
    [InlineData("--frobnicate", "--frobnicate")]
    public async Task BadUsageGetsOneLineAndExitCodeTwo(string options, string message)
    {
        var run = await Tool.Run(["solve", Ladder, .. options.Split(' ')]);
        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(message, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)),
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task AnOutputNeverReplacesAnInput()
    {
        string game = Save("game.json", File.ReadAllText(Ladder));
        Assert.Equal(2, (await Tool.Run("solve", game, "--trace", game)).Code);
        Assert.Equal(File.ReadAllText(Ladder), File.ReadAllText(game));
    }

    [Fact]
    public async Task NamesStayTextInTheTerminal()
    {
        string game = Save(
            "game.json", File.ReadAllText(Ladder).Replace("\"one\"", "\"[red]\\u001b[2J\"", StringComparison.Ordinal));
        var run = await Tool.Run("solve", game, "--direct");
        Assert.Contains(@"[red]\u001b[2J", run.Output, StringComparison.Ordinal);
        Assert.DoesNotContain('\e', run.Output);
    }

    [Theory]
    [InlineData("ladder --agents 0", "--agents")]
    [InlineData("random --density 2", "--density")]
    [InlineData("random --nodes 100000", "limit")]
    [InlineData("grid --side 2000000000", "limit")]
    [InlineData("grid --budget -1", "--budget")]
    [InlineData("ladder --side 3", "--side")]
    public async Task GenerateRefusesWhatItCannotMake(string arguments, string message)
    {
        var run = await Tool.Run(["generate", .. arguments.Split(' ')]);
        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task WithoutTheNativeLibraryOnlyItsEngineFailsAndPlainly()
    {
        foreach (string file in Directory.EnumerateFiles(AppContext.BaseDirectory)
            .Where(file => !file.Contains("ortools-native", StringComparison.Ordinal)))
        {
            File.Copy(file, PathOf(Path.GetFileName(file)));
        }

        string tool = PathOf("dspi.dll");
        Assert.Equal(0, (await Execute("dotnet", tool, "solve", Town, "--direct")).Code);
        var run = await Execute("dotnet", tool, "solve", Town, "--direct", "--engine", "ortools");
        Assert.Equal(3, run.Code);
        Assert.StartsWith("dspi: the native OR-Tools library could not be loaded",
            Assert.Single(run.Error.Trim().Split('\n')), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(SharedGames.Largest), MemberType = typeof(SharedGames))]
    public Task TheOutsideCheckerAgreesOnTheLargestRoadGames(string name)
    {
        Depth.RequireFull();
        return TheOutsideCheckerAgreesOnTheRoadGames(name);
    }

    [Theory]
    [MemberData(nameof(SharedGames.Smaller), MemberType = typeof(SharedGames))]
    public async Task TheOutsideCheckerAgreesOnTheRoadGames(string name)
    {
        const string Python = "/usr/bin/python3";
        string game = Needs.Shared($"games/{name}.json"), oracle = Needs.Shared("tools/oracle.py");
        Needs.Require(File.Exists(Python) && (await Execute(Python, "-c", "import scipy")).Code == 0,
            "needs the system's Python with SciPy");
        var run = await Tool.Run("solve", game, "--json");
        Assert.Equal((0, "equilibrium"), (run.Code, run.Json.GetProperty("status").GetString()));
        var check = await Execute(Python, oracle, "check", game, Save("result.json", run.Output));
        Assert.True(check.Code == 0, check.Output + check.Error);
    }

    private static async Task<Tool> Execute(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new Tool(process.ExitCode, await output, await error);
    }
}
