using System.CommandLine;
using Dspi.Client.Hosting;
using Dspi.Client.Input;
using Dspi.Client.Views;
using Dspi.Core;
using Dspi.Core.Studies;
using Dspi.Formats.Studies;
using Dspi.Formats.Text;

namespace Dspi.Client.Commands.Studies;

/// <summary>A command on the studies of a store or a cluster.</summary>
internal abstract class BackendCommand : Command
{
    private const string DefaultStore = "dspi-studies.db";
    private const int MostCores = 4096;

    private readonly Option<string> store = new("--store")
    {
        Description = $"The file that keeps studies (default $DSPI_STORE, or else {DefaultStore})",
        HelpName = "FILE",
    };

    private readonly ExecutionOptions execution;

    protected BackendCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        Add(store);
        execution = new ExecutionOptions(this, canSpread: false);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    protected Terminal Terminal { get; }

    // A command adds those of these that it takes.
    protected Argument<string?> StudyName { get; } = new("NAME")
    {
        Description = "The study; it may be left out if there is only one",
        Arity = ArgumentArity.ZeroOrOne,
    };

    protected Option<bool> Json { get; } = CommonOptions.Json();

    protected NumberOption<int> Cores { get; } =
        new("--cores", "N", "How many instances to play at once on this machine (default all cores)");

    protected abstract Task<int> RunAsync(ParseResult parsed);

    protected bool IsCluster(ParseResult parsed) => execution.IsCluster(parsed);

    /// <summary>Runs work that cannot be cancelled and changes nothing, and abandons it on Ctrl-C.</summary>
    protected Task<T> AbandonOnInterruptionAsync<T>(Func<Task<T>> work) =>
        Task.Run(work).WaitAsync(Terminal.Interruption);

    /// <summary>The file that an option names for output, which must not be the store.</summary>
    protected OutputFile? ReadOutput(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { Length: > 0 } path && StorePath(parsed) is { Length: > 0 } kept
            && Path.GetFullPath(path) == Path.GetFullPath(kept)
            ? throw new InputException(option.Name, $"\"{path}\" is the store, and would be lost")
            : OutputFile.Read(parsed, option);

    protected string StorePath(ParseResult parsed) =>
        parsed.GetValue(store)
            ?? (Environment.GetEnvironmentVariable("DSPI_STORE") is { Length: > 0 } path ? path : DefaultStore);

    /// <summary>Opens the cluster or the store. Only a command that makes a study makes a store.</summary>
    protected async Task<IStudyBackend> OpenAsync(ParseResult parsed, bool create = false)
    {
        int? cores = Cores.Read(parsed);
        if (IsCluster(parsed))
        {
            return parsed.GetValue(store) is not null || cores is not null
                ? throw new InputException(
                    cores is null ? store.Name : Cores.Name,
                    "a cluster has its own, so it cannot be combined with --cluster")
                : new ClusterStudyBackend(
                    await execution.ConnectAsync(parsed, Terminal), Terminal.Warn, Terminal.Interruption);
        }

        string path = StorePath(parsed);
        if (cores is < 1 or > MostCores)
            throw new InputException(Cores.Name, $"it is {cores}, but it must lie between 1 and {MostCores}");
        if (path.Length == 0 || Directory.Exists(path))
            throw new InputException(store.Name, $"\"{path}\" is not the name of a file");
        if (!create && !File.Exists(path))
        {
            throw new InputException(
                null, "there is no such store; 'dspi study run' makes one, and --store names another", path);
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new SurroundingsException($"{path}: the store cannot be made, since its folder does not exist");
        return new LocalStudyBackend(path, execution.IsDirect(parsed), cores ?? Environment.ProcessorCount);
    }

    /// <summary>The study of this name, or with no name the only one there is.</summary>
    protected static async Task<StudyHead> FindAsync(IStudyBackend backend, string? name)
    {
        if (name is { Length: > 0 } && await backend.Archive.HeadAsync(name) is { } head)
            return backend.WithObservedState(head);
        string[] names = await backend.Archive.NamesAsync();
        if (name is null && names.Length > 1)
        {
            // A delete that was cut short leaves its name in the catalog.
            names = await names.ToAsyncEnumerable()
                .Where(async (listed, _) => await backend.Archive.HeadAsync(listed) is not null).ToArrayAsync();
        }

        return (name, names) switch
        {
            (null, [var only]) => await FindAsync(backend, only),
            (null, []) => throw new InputException(backend.Place, "it holds no study"),
            (null, _) => throw new InputException(
                backend.Place, $"it holds several studies, so name one: {Words.List(names)}"),
            _ => throw new InputException(
                backend.Place, $"it holds no study \"{name}\"{Spelling.DidYouMean(name, names.Except([name]))}"),
        };
    }

    /// <summary>Opens a study's rows, and warns if they are not all there yet.</summary>
    protected async Task<StudyLog> ReadRowsAsync(IStudyBackend backend, ParseResult parsed)
    {
        var log = await StudyLog.OpenAsync(
            backend.Archive, await FindAsync(backend, parsed.GetValue(StudyName)), Terminal.Interruption);
        if (log.Head.Progress() is var progress && progress.Done < progress.Total)
            Terminal.Warn($"the study is not finished: these are {progress.Done:N0} of its {progress.Total:N0} rows");
        return log;
    }

    protected void Print(StudyProgress progress, ParseResult parsed)
    {
        if (parsed.GetValue(Json))
            SummaryWriter.Write(progress, Terminal.Output);
        else
            Terminal.Say(StudyView.Sentence(progress));
    }

    protected async Task<StudySummary> PrintSummaryAsync(IStudyBackend backend, StudyHead head, ParseResult parsed)
    {
        var log = await StudyLog.OpenAsync(backend.Archive, head, Terminal.Interruption);
        var summary = await log.SummarizeAsync(Terminal.Interruption);
        if (parsed.GetValue(Json))
            SummaryWriter.Write(summary, Terminal.Output);
        else
            new StudyView(Terminal).Show(summary);
        return summary;
    }
}
