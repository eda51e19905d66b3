using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Dspi.Formats.Reports;

/// <summary>
/// Puts a report into one HTML file that needs nothing else. Users' text reaches the page only as JSON data, which the
/// scripts set as text. The page's own policy lets no other script run and no request leave.
/// </summary>
internal static class ReportPage
{
    private static readonly string[] SharedScripts = ["d3.min.js", "plot.umd.min.js", "common.js"];

    /// <param name="stream">Where the page goes.</param>
    /// <param name="title">Its title.</param>
    /// <param name="scripts">The scripts that draw it, which find the data as <c>data</c>.</param>
    /// <param name="writeMembers">Writes the members of the data.</param>
    public static void Write(Stream stream, string title, string[] scripts, Action<Utf8JsonWriter> writeMembers)
    {
        string[] sources = [.. SharedScripts.Concat(scripts).Select(Resource)];
        string hashes = string.Join(' ', sources.Select(
            source => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(source)))}'"));
        string policy = $"default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src {hashes}";
        using var text = new StreamWriter(stream, leaveOpen: true);
        text.Write($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <link rel="icon" href="data:,">
            <!--
            {Resource("NOTICE.txt")}-->
            <style>
            {Resource("report.css")}</style>
            </head>
            <body>
            <main><noscript>This report is drawn by the scripts inside it. Allow them to see it.</noscript></main>
            <script id="data" type="application/json">
            """.ReplaceLineEndings("\n"));
        text.Flush();

        // The default encoder escapes every "<", so no name can close the element.
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            json.WriteString("title", title);
            writeMembers(json);
            json.WriteEndObject();
        }

        text.Write(
            $"</script>\n{string.Concat(sources.Select(source => $"<script>{source}</script>\n"))}</body>\n</html>\n");
    }

    /// <summary>A browser hashes a script after it has turned CRLF into LF.</summary>
    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().Replace("\r\n", "\n");
    }
}
