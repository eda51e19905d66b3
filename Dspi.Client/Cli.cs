using System.CommandLine;
using System.CommandLine.Parsing;
using Dspi.Client.Commands;
using Dspi.Client.Commands.Studies;
using Dspi.Client.Input;
using Dspi.Client.Views;
using Dspi.Core;

namespace Dspi.Client;

/// <summary>
/// The <c>dspi</c> command: parses, runs a subcommand, and turns every failure into a message and a code.
/// </summary>
internal static class Cli
{
    public static async Task<int> RunAsync(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand("Finds and proves equilibria of decentralized shortest-path interdiction games.");
        foreach (var command in CommandsFor(arguments, terminal))
            root.Add(command);

        // A name that starts with @ is a name, not a file of further arguments.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (UsageErrors.Find(arguments, parsed) is { } message)
        {
            string path = "";
            for (var named = parsed.CommandResult; named.Parent is CommandResult parent; named = parent)
                path = $"{named.Command.Name} {path}";
            return Fail(terminal, $"{message} See 'dspi {path}--help'.", ExitCode.BadInput);
        }

        try
        {
            int code = await InvokeAsync(parsed, terminal);
            return terminal.Interruption.IsCancellationRequested ? ExitCode.Interrupted : code;
        }
        catch (InputException failure)
        {
            return Fail(terminal, failure.Message, ExitCode.BadInput);
        }
        catch (OperationCanceledException) when (terminal.Interruption.IsCancellationRequested)
        {
            return Fail(terminal, "interrupted", ExitCode.Interrupted);
        }
        catch (Exception failure) when (failure is SurroundingsException or IOException or OutOfMemoryException)
        {
            return Fail(terminal, failure is OutOfMemoryException ? "there is not enough memory" : failure.Message,
                ExitCode.Surroundings);
        }
        catch (SolverException failure)
        {
            return Fail(terminal, failure.Message, ExitCode.Unsettled);
        }
    }

    /// <summary>Building all commands takes as long as solving a small game, so the usual one is built alone.</summary>
    private static Command[] CommandsFor(string[] arguments, Terminal terminal) => arguments is ["solve", ..]
        ? [new SolveCommand(terminal)]
        : AllCommands(terminal);

    private static Command[] AllCommands(Terminal terminal) =>
    [
        new SolveCommand(terminal),
        new VerifyCommand(terminal),
        new EquilibriaCommand(terminal),
        new PlanCommand(terminal),
        new EfficiencyCommand(terminal),
        new SweepCommand(terminal),
        new InterveneCommand(terminal),
        new StudyCommand(terminal),
        new GenerateCommand(terminal),
        new InspectCommand(terminal),
        new ExportCommand(terminal),
    ];

    private static async Task<int> InvokeAsync(ParseResult parsed, Terminal terminal)
    {
        using var help = terminal.OpenText();
        var configuration = new InvocationConfiguration
        {
            Output = help,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        return await parsed.InvokeAsync(configuration);
    }

    private static int Fail(Terminal terminal, string message, int code)
    {
        terminal.Error.WriteLine($"dspi: {Display.Safe(message)}");
        return code;
    }
}
