using Dspi.Tests.Support;
using PuppeteerSharp;

namespace Dspi.Tests.Formats;

/// <summary>One headless browser for a class of tests, started when the first of them needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Quiet =
        ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync"];

    private IBrowser browser;

    /// <summary>Opens a file, and tells of every error on its console and every request for anything else.</summary>
    public async Task<IPage> OpenAsync(string path, Action<string> complain)
    {
        browser ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Needs.Program("chromium"),

            // Chromium refuses to start as root with its sandbox on.
            Args = Environment.IsPrivilegedProcess ? [.. Quiet, "--no-sandbox"] : Quiet,
            DefaultViewport = new ViewPortOptions { Width = 1320, Height = 900 },
        });
        string address = new Uri(path).AbsoluteUri;
        var page = await browser.NewPageAsync();
        page.Console += (_, logged) => complain(logged.Message.Text);
        page.PageError += (_, failure) => complain(failure.Message);
        page.Request += (_, sent) =>
        {
            if (sent.Request.Url != address && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal))
                complain($"request for {sent.Request.Url}");
        };
        await page.GoToAsync(address);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
    }
}
