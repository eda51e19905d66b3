using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

/// <summary>The demand from one node to another.</summary>
internal readonly record struct TntpDemand(string Origin, string Destination, double Flow, int Line);

/// <summary>
/// Reads a TNTP demand file: lines of <c>Origin 1</c>, each followed by entries of <c>2 : 100.0;</c>.
/// </summary>
internal static class TntpTrips
{
    /// <summary>Whether it starts with metadata, a comment, or an origin.</summary>
    public static bool Recognizes(InputFile file) => file.Binary is null
        && (file.Start is [(byte)'<' or (byte)'~', ..]
            || (file.Lines().Select(line => line.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
                .FirstOrDefault(words => words.Length > 0)
                is ["Origin" or "origin" or "ORIGIN", var node] && Numbers.ParseWhole(node) is not null));

    /// <summary>The positive demands between different nodes, in the file's order. There is at least one.</summary>
    public static List<TntpDemand> Read(InputFile file)
    {
        const string Keyword = "Origin";
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        var trips = new List<TntpDemand>();
        string? origin = null;
        foreach (var (line, text) in file.Lines())
        {
            string values = TntpReader.Values(text).ToString();
            if (values.StartsWith('<'))
                continue;
            if (values.StartsWith(Keyword, StringComparison.OrdinalIgnoreCase))
            {
                origin = values[Keyword.Length..].Trim();
                continue;
            }

            foreach (string entry in values.Split(';', Tidy))
            {
                if (origin is null or "" || entry.Split(':', Tidy) is not [var destination, var amount])
                {
                    throw file.Error(
                        line, $"{Words.Quote(entry)} is not a demand such as \"2 : 100;\" under \"Origin 1\"");
                }

                if (Numbers.Parse(amount) is not (>= 0 and < double.PositiveInfinity and var flow))
                    throw file.Error(line, $"the demand {Words.Quote(amount)} must be a number, and not negative");
                if (flow > 0 && destination != origin)
                    trips.Add(new TntpDemand(origin, destination, flow, line));
            }
        }

        return trips.Count > 0 ? trips : throw file.Error("it holds no demand between two different nodes");
    }
}
