using System.IO.Compression;
using Dspi.Core;
using Dspi.Core.Games;

namespace Dspi.Formats.Text;

internal static class Gzip
{
    /// <summary>Any file may grow to this size, however well it was packed.</summary>
    private const int AlwaysAllowedBytes = 16 << 20;

    private static ReadOnlySpan<byte> EndMark => "\0the end\0"u8;

    /// <summary>The bytes unzipped if they are gzip, and otherwise as they are.</summary>
    public static ArraySegment<byte> Expand(ArraySegment<byte> bytes) =>
        bytes.AsSpan() is [0x1F, 0x8B, ..] ? Inflate(bytes) : bytes;

    private static ArraySegment<byte> Inflate(ArraySegment<byte> packed)
    {
        // GZipStream takes a file that was cut short for a shorter one. A member added after it comes out only if
        // the file was whole.
        var marked = new MemoryStream();
        marked.Write(packed);
        using (var member = new GZipStream(marked, CompressionLevel.NoCompression, leaveOpen: true))
            member.Write(EndMark);
        marked.Position = 0;

        int limit = (int)Math.Clamp((long)packed.Count * Limits.GzipRatio, AlwaysAllowedBytes, Limits.FileBytes);
        try
        {
            using var stream = new GZipStream(marked, CompressionMode.Decompress);
            var text = Streams.ReadUpTo(stream, limit, packed.Count) ?? throw new InputException(
                null, $"it unzips to more than the limit of {limit:N0} bytes for a file of its size");
            return text.AsSpan().EndsWith(EndMark) ? text[..^EndMark.Length] : throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw new InputException(null, "the gzip data is damaged or cut short");
        }
    }
}
