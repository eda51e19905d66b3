using System.Diagnostics;
using System.IO.Pipes;
using System.Text;
using System.Threading.Channels;
using Dspi.Benchmarks.Processes;
using Dspi.Client;
using Dspi.Client.Input;
using Dspi.Tests.Support;

namespace Dspi.Tests.Client;

/// <summary>The grace period is a task that the test completes, so nothing here depends on speed.</summary>
public sealed class StoppingTests : FolderTest
{
    private readonly Channel<TaskCompletionSource> periods = Channel.CreateUnbounded<TaskCompletionSource>();
    private readonly List<int> exits = [];

    [Fact]
    public async Task ACommandThatIsStuckInAReadIsAbandonedAfterOneGracePeriod()
    {
        using var watchdog = Watch();
        using var writer = new AnonymousPipeServerStream();
        using var reader = new AnonymousPipeClientStream(PipeDirection.In, writer.ClientSafePipeHandle);
        var terminal = Watched(watchdog, reader, Stream.Null);
        var command = Task.Run(() => Cli.RunAsync(["solve", "-", "--direct"], terminal));

        var stopping = watchdog.InterruptAsync();
        Assert.True(watchdog.Interruption.IsCancellationRequested);
        Assert.Empty(exits);
        await PassGracePeriod();
        await stopping;

        Assert.Equal([130], exits);
        Assert.False(command.IsCompleted);
        writer.Close();
        await command;
    }

    [Fact]
    public async Task ASolverThatStartsInTheGracePeriodIsWaitedForAndMayThenPrint()
    {
        using var watchdog = Watch();
        using var output = new MemoryStream();
        var terminal = Watched(watchdog, Stream.Null, output);

        var stopping = watchdog.InterruptAsync();
        await Cli.RunAsync(["solve", Tool.Example("town.json"), "--direct", "--json"], terminal);
        await PassGracePeriod();

        var nextPeriod = periods.Reader.WaitToReadAsync(TestContext.Current.CancellationToken).AsTask();
        Assert.Same(nextPeriod, await Task.WhenAny(stopping, nextPeriod));
        await PassGracePeriod();
        await stopping;
        Assert.Equal([130], exits);
        Assert.Contains("\"interrupted\"", Encoding.UTF8.GetString(output.ToArray()));
    }

    [Fact]
    public async Task AClosedPipeSparesAShortCommandAndStopsALongOne()
    {
        using var watchdog = Watch();
        var solver = watchdog.Cooperate();
        var cancelled = new TaskCompletionSource();
        using var registration = watchdog.Interruption.Register(cancelled.SetResult);

        var stopping = watchdog.LoseOutputAsync();
        Assert.False(watchdog.Interruption.IsCancellationRequested);
        await PassGracePeriod();
        await cancelled.Task;
        Assert.Empty(exits);
        solver.Dispose();
        await stopping;

        Assert.Equal([141], exits);
        Assert.Equal((141, 0), (watchdog.CodeFor(130), watchdog.CodeFor(0)));
    }

    [Fact]
    public void TheToolNoticesThatItsPipeHasClosed()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs poll");

        // It waits for input that never comes, so only the closed pipe can end it.
        using var tool = Process.Start(
            new ProcessStartInfo(Child.Dspi, ["inspect", "-"])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            });
        tool.StandardOutput.Close();

        Assert.True(tool.WaitForExit(TimeSpan.FromMinutes(2)));
        Assert.Equal(141, tool.ExitCode);
    }

    [Fact]
    public void AProcessThatEndsWhileItWritesLeavesTheOldFileAndNoOther()
    {
        var files = new TemporaryFiles();
        string page = Save("page.html", "old");

        Assert.Throws<IOException>(() => files.Replace(page, stream =>
        {
            Assert.Equal(2, Directory.GetFiles(PathOf("")).Length);
            files.DeleteAll();
            Assert.Equal([page], Directory.GetFiles(PathOf("")));
        }));

        Assert.Throws<IOException>(() => files.Replace(page, _ => Assert.Fail("Another file was started.")));
        Assert.Equal("old", File.ReadAllText(page));
    }

    [Fact]
    public async Task AScreenIsToldOfEachStepOfAReport()
    {
        using var error = new StringWriter();
        var terminal = new Terminal(Stream.Null, Stream.Null, error) { ErrorIsScreen = true };

        await Cli.RunAsync(["solve", Tool.Example("town.json"), "--direct", "--report", PathOf("a.html")], terminal);

        Assert.Matches("(?s)running the planner for the report.*drawing the report", error.ToString());
    }

    private static Terminal Watched(Watchdog watchdog, Stream input, Stream output) =>
        new(input, output, TextWriter.Null, watchdog.Interruption) { Watchdog = watchdog };

    private Watchdog Watch() => new(
        () =>
        {
            var period = new TaskCompletionSource();
            periods.Writer.TryWrite(period);
            return period.Task;
        },
        exits.Add);

    private async Task PassGracePeriod() => (await periods.Reader.ReadAsync()).SetResult();
}
