using System.Text;
using System.Text.Json;

namespace Dspi.Tests.Support;

/// <summary>A test with a folder of its own for the files that it makes.</summary>
public abstract class FolderTest : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("dspi-");

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Combine(folder.FullName, name);

    protected string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    protected string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    /// <summary>What the tool prints, given that it succeeds.</summary>
    protected static async Task<string> Printed(params string[] arguments)
    {
        var run = await Tool.Run(arguments);
        Assert.True(run.Code == 0, run.Error);
        return run.Output;
    }

    /// <summary>Asserts that the tool refuses its input with one line that says this.</summary>
    protected static async Task AssertRefused(string says, params string[] arguments)
    {
        var run = await Tool.Run(arguments);
        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(says, run.Error.TrimEnd().Split('\n')[^1]);
    }

    protected static async Task<double> WelfareAsync(params string[] game) =>
        JsonSerializer.Deserialize<JsonElement>(await Printed(["solve", .. game, "--json", "--direct"]))
            .GetProperty("welfare").GetDouble();

    /// <summary>The rows of a CSV text that has no quotes, each by the names of the columns.</summary>
    protected static List<Dictionary<string, string>> Rows(string csv)
    {
        string[][] lines = [.. csv.Trim().Split('\n').Select(line => line.Trim().Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}
