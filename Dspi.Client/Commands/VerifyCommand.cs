using System.CommandLine;
using Dspi.Client.Views;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Formats;
using Dspi.Formats.Reports;
using Dspi.Formats.Results;

namespace Dspi.Client.Commands;

internal sealed class VerifyCommand : GameCommand
{
    private readonly Argument<string> resultPath = new("RESULT") { Description = "A result file; only names and interdiction are read" };

    public VerifyCommand(Terminal terminal)
        : base("verify", "Check any profile, and name who should deviate and how", terminal) => Add(resultPath);

    protected override async Task<int> RunAsync(ParseResult parsed, Game game)
    {
        var profile = ResultFile.ReadProfile(parsed.GetRequiredValue(resultPath), game);
        var certificate = await ComputeAsync(parsed, game, new VerifyJob(profile, RunInput.Read(parsed, new RunOptions())));
        if (WantsJson(parsed))
            CertificateWriter.Write(certificate, game, Terminal.Output);
        else
            new CertificateView(Terminal, game).Show(certificate);
        Report?.Write(new CertificateView(Terminal, game).Verdict(certificate), Scene.Of(certificate.ToResult("verify", Status.Failed)));
        return ExitCode.Of(certificate.IsEquilibrium);
    }
}
