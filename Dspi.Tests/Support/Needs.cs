namespace Dspi.Tests.Support;

/// <summary>What a test needs from outside the build. Where it is absent the test skips, or in CI fails.</summary>
internal static class Needs
{
    public static string RepositoryRoot { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>A path in the folder of public networks and reference games that lies beside the checkout.</summary>
    public static string Shared(string relativePath)
    {
        string path = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", relativePath));
        Require(Path.Exists(path), $"needs ../shared/{relativePath} beside the checkout");
        return path;
    }

    /// <summary>The full path of a program on the PATH.</summary>
    public static string Program(string name)
    {
        string path = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Require(path is not null, $"needs {name} on the PATH");
        return path;
    }

    public static void Require(bool present, string reason)
    {
        if (present)
            return;
        Assert.False(Environment.GetEnvironmentVariable("CI") == "true", reason);
        Assert.Skip(reason);
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Dspi.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
