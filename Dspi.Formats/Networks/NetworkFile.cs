using Dspi.Formats.Text;

namespace Dspi.Formats.Networks;

/// <summary>Reads a network file.</summary>
internal static class NetworkFile
{
    public static FileNetwork Read(InputFile file, NetworkOptions options) => new(TntpReader.Read(file), options);
}
