using Dspi.Benchmarks.Processes;
using Dspi.Grains.Studies;

namespace Dspi.Benchmarks;

/// <summary>One <c>dspi study run</c> on a new store, which is watched from here.</summary>
internal sealed class StudyRun : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("dspi-bench-");
    private readonly SqliteStorage storage;

    public StudyRun(string study, string? cores, string[] options, params (string, string)[] environment)
    {
        string file = Path.Combine(folder.FullName, "study.json"), store = Path.Combine(folder.FullName, "studies.db");
        File.WriteAllText(file, study);
        Store = new StudyStore(storage = new SqliteStorage(store));

        // On one core the runtime waits ten times as long before it optimises, which would outlast the warm-up.
        string[] command = [Child.Dspi, "study", "run", file, "--store", store, .. options];
        Process = new Child(
            Child.Pinned(cores, command), [("DOTNET_TC_DelaySingleProcMultiplier", "1"), .. environment]);
    }

    public Child Process { get; }

    public StudyStore Store { get; }

    public long StoredBytes => folder.EnumerateFiles().Sum(file => file.Length);

    public void Dispose()
    {
        Process.Dispose();
        storage.Dispose();
        folder.Delete(recursive: true);
    }
}
