using System.Text.Encodings.Web;
using System.Text.Json;
using Dspi.Formats.Text;

namespace Dspi.Formats.Json;

/// <summary>JSON as every command prints it: indented, the same bytes on every platform, and exact.</summary>
internal static class JsonOutput
{
    /// <summary>Writes one document, which is an object with these members, and a line end.</summary>
    public static void WriteObject(Stream stream, Action<Utf8JsonWriter> writeMembers)
    {
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(stream, options))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
        stream.Flush();
    }

    /// <summary>Writes a number, null, or for infinity the string <c>"Infinity"</c>.</summary>
    public static void WriteFigure(this Utf8JsonWriter json, string key, double? value)
    {
        if (value is not { } number || double.IsNaN(number))
            json.WriteNull(key);
        else if (double.IsFinite(number))
            json.WriteNumber(key, number + 0.0);
        else
            json.WriteString(key, Numbers.Exact(number));
    }

    public static void WriteTexts(this Utf8JsonWriter json, string key, IEnumerable<string>? texts)
    {
        if (texts is null)
        {
            json.WriteNull(key);
            return;
        }

        json.WriteStartArray(key);
        foreach (string text in texts)
            json.WriteStringValue(text);
        json.WriteEndArray();
    }

    /// <summary>Writes a list of finite numbers.</summary>
    public static void WriteNumbers(this Utf8JsonWriter json, string key, IEnumerable<double> numbers)
    {
        json.WriteStartArray(key);
        foreach (double number in numbers)
            json.WriteNumberValue(number);
        json.WriteEndArray();
    }

    /// <summary>Writes a list of objects, each by its members.</summary>
    public static void WriteObjects<T>(
        this Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static string Quote(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping).Value}\"";
}
