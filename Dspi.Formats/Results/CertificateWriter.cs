using System.Text.Json;
using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Formats.Json;

namespace Dspi.Formats.Results;

/// <summary>Writes the checker's verdict on a profile, as <c>dspi verify --json</c> prints it.</summary>
internal static class CertificateWriter
{
    public static void Write(Certificate certificate, Game game, Stream stream) =>
        JsonOutput.WriteObject(stream, json => WriteMembers(certificate, game, json));

    private static string StatusOf(Certificate certificate) => certificate switch
    {
        { IsEquilibrium: true } => "equilibrium",
        { IsRefuted: true } => "refuted",
        { Limit: not null } => "limit",
        _ => "undecided",
    };

    private static void WriteMembers(Certificate certificate, Game game, Utf8JsonWriter json)
    {
        var parts = new ResultWriter(game, json);
        json.WriteString("format", "dspi-certificate/1");
        json.WriteString("status", StatusOf(certificate));
        json.WriteCause(certificate.Limit, certificate.Reason);
        json.WriteBoolean("equilibrium", certificate.IsEquilibrium);
        json.WriteGap(certificate.Gap);
        json.WriteFigure("welfare", certificate.Welfare);
        json.WriteFigure("regret", certificate.Regret);
        json.WriteObjects("agents", certificate.Agents, parts.WriteAgent);
        json.WritePropertyName("deviation");
        if (certificate.Deviation is var (agent, move, value))
        {
            json.WriteStartObject();
            parts.WriteStep(new(agent, move, value) { Type = certificate.Deviation.Type });
            json.WriteEndObject();
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
