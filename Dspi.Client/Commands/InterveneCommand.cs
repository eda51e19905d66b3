using System.CommandLine;
using Dspi.Client.Input;
using Dspi.Client.Views;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.WhatIf;
using Dspi.Formats;
using Dspi.Formats.Json;
using Dspi.Formats.Results;
using Dspi.Formats.Text;

namespace Dspi.Client.Commands;

internal sealed class InterveneCommand : GameCommand
{
    private readonly Choice<InterventionKind> by = new(
        "--by", "The one kind of change to try (default all)",
        [.. Enum.GetValues<InterventionKind>().Select(kind => (Words.Kebab(kind), kind))]);

    private readonly NumberOption<double> share =
        new("--share", "X,...", "The shares of each budget that go to a fund (default 0.1,0.25,0.5)");
    private readonly Option<string> save = new(
        "--save")
    {
        Description = "Write each changed game and its profile to a new or empty folder",
        HelpName = "FOLDER",
    };
    private readonly SamplingInput sampling;

    public InterveneCommand(Terminal terminal)
        : base("intervene", "Rank a deal, a fund, mergers and transfers by what they recover of the loss", terminal)
    {
        this.AddOptions(by, share, save);
        sampling = new SamplingInput(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, Game game, GameWording wording)
    {
        var options = new InterventionOptions { Sampling = sampling.Read(parsed, RunInput) };
        options = options with
        {
            By = by.Read(parsed) is { } kind ? [kind] : options.By,
            Shares = share.ReadList(parsed) ?? options.Shares,
        };
        if (parsed.GetValue(share) is not null && !options.By.Contains(InterventionKind.Fund))
            throw new InputException(share.Name, "only a fund has shares; use --by fund, or leave it out");
        options.Check(game);
        string? folder = OpenFolder(parsed.GetValue(save));
        var found =
            await PlayAsync(parsed, options.Sampling.Solve, trials => Intervener.RunAsync(game, options, trials));
        var verdict = InterventionsView.Verdict(found, options);
        if (WantsJson(parsed))
            JsonOutput.WriteObject(Terminal.Output, json => WhatIfWriter.WriteMembers(json, found, game, options));
        else
            new InterventionsView(Terminal, wording).Show(found, verdict);
        if (folder is not null)
            Save(found, folder);
        Report?.WriteWhatIf(string.Join(' ', verdict), (page, stream) => page.Write(found, options, stream));
        return ExitCode.Of(found.Status is EfficiencyStatus.Measured or EfficiencyStatus.NoEquilibrium);
    }

    private static void Save(Interventions found, string folder)
    {
        foreach (var (rank, option) in found.Options.Index())
        {
            string stem = Path.Combine(folder, $"{rank + 1}-{Words.Kebab(option.By)}");
            using (var stream = File.Create($"{stem}.game.json"))
                GameFile.Write(option.Game, stream);
            if (option.Result is not { } result)
                continue;
            using (var stream = File.Create($"{stem}.result.json"))
                ResultFile.Write(result, option.Game, stream);
        }
    }

    /// <summary>Files are named by rank, so those of an earlier run would pass for this one's.</summary>
    private string? OpenFolder(string? path)
    {
        try
        {
            return path is not null && Directory.CreateDirectory(path).EnumerateFileSystemInfos().Any()
                ? throw new InputException(save.Name, $"{Words.Quote(path)} is not empty; name a new folder")
                : path;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(save.Name, $"{Words.Quote(path)} cannot be made a folder; name another");
        }
    }
}
