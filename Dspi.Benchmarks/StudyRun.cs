using Dspi.Benchmarks.Processes;
using Dspi.Grains.Studies;

namespace Dspi.Benchmarks;

/// <summary>One <c>dspi study run</c> on a new store, which is watched from here.</summary>
internal sealed class StudyRun : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("dspi-bench-");
    private readonly SqliteStorage storage;

    public StudyRun(string study, string? cores, string[] options)
    {
        string file = Path.Combine(folder.FullName, "study.json"), store = Path.Combine(folder.FullName, "studies.db");
        File.WriteAllText(file, study);
        Store = new StudyStore(storage = new SqliteStorage(store));

        // On one core the runtime drops the server collector, and compiles hot code ten times later. Neither is to
        // make two cores look better.
        (string, string)[] fair = cores is [_]
            ? [("DOTNET_GCgen0size", "2000000"), ("DOTNET_TC_DelaySingleProcMultiplier", "1")]
            : [];
        string[] command = [Child.Dspi, "study", "run", file, "--store", store, .. options];
        Process = new Child(Child.Pinned(cores, command), fair);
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
