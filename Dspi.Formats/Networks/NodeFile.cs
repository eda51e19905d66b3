using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

/// <summary>Reads coordinates from a TNTP node file.</summary>
internal static class NodeFile
{
    public static List<NodePlace> Read(InputFile file, char? decimalMark)
    {
        var places = new List<NodePlace>();
        foreach (var (_, text) in file.Lines())
        {
            string[] cells = TntpReader.Values(text).ToString().Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            if (cells is [var name, var x, var y] && Numbers.Parse(x) is { } east && Numbers.Parse(y) is { } north)
                places.Add(new NodePlace(name, east, north));
        }

        return places;
    }
}
