using System.Runtime.InteropServices;
using System.Text.Json;
using Dspi.Core;
using Dspi.Formats.Text;

namespace Dspi.Formats.Json;

/// <summary>
/// A value in a JSON file that a person may have typed. It is lenient about form (comments, trailing commas, letter
/// case in keys, quoted numbers) and strict about meaning, and every error names the value's line.
/// </summary>
/// <param name="File">The file that holds it.</param>
/// <param name="Element">The value.</param>
/// <param name="Key">The key that it stands under, for messages; null at the top.</param>
internal readonly record struct JsonInput(InputFile File, JsonElement Element, string? Key)
{
    public bool IsObject => Element.ValueKind == JsonValueKind.Object;

    public bool IsList => Element.ValueKind == JsonValueKind.Array;

    public bool IsNull => Element.ValueKind == JsonValueKind.Null;

    public bool IsNumber => Element.ValueKind == JsonValueKind.Number;

    public bool IsText => Element.ValueKind == JsonValueKind.String;

    /// <summary>Counted on demand, since only an error needs it.</summary>
    public int Line => File.Utf8.Span[..Offset].Count((byte)'\n') + 1;

    /// <summary>Where it starts among the file's bytes.</summary>
    public int Offset => File.Utf8.Span.Overlaps(JsonMarshal.GetRawUtf8Value(Element), out int offset) ? offset : 0;

    public string Label => Key is null ? "the file" : Words.Quote(Key);

    public static bool LooksLikeJson(InputFile file) => file.Binary is null
        && file.Start is [(byte)'{' or (byte)'[', ..] or [(byte)'/', (byte)'/' or (byte)'*', ..];

    public static JsonInput Parse(InputFile file)
    {
        if (file.Start.IsEmpty)
            throw file.Error("the file is empty");
        try
        {
            var options =
                new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
            return new JsonInput(file, JsonDocument.Parse(file.Utf8, options).RootElement, null);
        }
        catch (JsonException error)
        {
            throw Invalid(file, error);
        }
    }

    public static InputException Invalid(InputFile file, JsonException error)
    {
        string cause = error.Message.Split(" LineNumber:")[0];
        if (cause.Contains("'0xE2'"))
            cause = "it has a curly quote or another typographic mark where JSON needs a plain one";
        return file.Error((error.LineNumber ?? 0) + 1, $"this is not valid JSON: {cause}");
    }

    public InputException Error(string cause) => File.Error(Line, cause);

    /// <summary>A fault that the model found in what this value describes, placed on the value's line.</summary>
    public InputException Locate(InputException fault) =>
        fault.File is not null || fault.Place?.StartsWith("line ", StringComparison.Ordinal) == true
            ? fault
            : Error(fault.Place is null or "" ? fault.Cause : $"{fault.Place}: {fault.Cause}");

    /// <summary>Text without stray spaces. A number means its digits.</summary>
    public string Text()
    {
        try
        {
            return IsNumber ? Element.GetRawText()
                : IsText ? Words.Trim(Element.GetString()).ToString()
                : throw Expected("text");
        }
        catch (InvalidOperationException)
        {
            throw Error($"{Label} holds a broken \\u escape");
        }
    }

    /// <summary>Text that is not empty.</summary>
    public string Name() => Text() is { Length: > 0 } name ? name : throw Error($"{Label} is empty");

    public double Number() => IsNumber && Element.TryGetDouble(out double value) && double.IsFinite(value)
        ? value
        : (IsText ? Numbers.Parse(Text()) : null) ?? throw Expected("a number");

    public long Integer(long least = long.MinValue, long most = long.MaxValue)
    {
        const double LargestExact = 1L << 53;
        long whole = (IsNumber || IsText ? Numbers.ParseWhole(Text()) : null)
            ?? (Number() is var value && double.IsInteger(value) && Math.Abs(value) <= LargestExact
                ? (long)value
                : throw Expected("a whole number"));
        return whole < least ? throw Expected($"at least {least}")
            : whole > most ? throw Expected($"at most {most}")
            : whole;
    }

    public bool Boolean() => Element.ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => (IsText || IsNumber ? Words.Flag(Text()) : null) ?? throw Expected("true or false"),
    };

    /// <summary>The one of these words that the value is, in any letter case.</summary>
    public string OneOf(params string[] words)
    {
        string text = Text();
        return Array.Find(words, word => Words.Fold(word) == Words.Fold(text)) ?? throw Error(
            $"{Label} is {Words.Quote(text)}, but it must be one of {Words.List(words)}"
            + Spelling.DidYouMean(text, words));
    }

    /// <summary>The value of an enum, by its name in kebab-case.</summary>
    public T OneOf<T>() where T : struct, Enum
    {
        var values = Enum.GetValues<T>();
        string[] words = Array.ConvertAll(values, Words.Kebab);
        return values[Array.IndexOf(words, OneOf(words))];
    }

    public IEnumerable<JsonInput> Items()
    {
        if (!IsList)
            throw Expected("a list in [ ]");
        foreach (var item in Element.EnumerateArray())
            yield return this with { Element = item };
    }

    /// <summary>
    /// The members of an object whose keys are the user's own names, such as arc ids. None may repeat.
    /// </summary>
    public IEnumerable<(string Key, JsonInput Value)> Members()
    {
        var seen = new HashSet<string>();
        foreach (var member in Properties())
            yield return seen.Add(member.Key!) ? (member.Key!, member) : throw member.Repeated();
    }

    /// <summary>An object that may have these keys and no other.</summary>
    public JsonFields Fields(params string[] keys) => new(this, keys, allowOthers: false);

    /// <summary>An object of which only these keys matter.</summary>
    public JsonFields SomeFields(params string[] keys) => new(this, keys, allowOthers: true);

    /// <summary>The top object of a file of ours, such as <c>dspi-game/1</c>, which may also name its schema.</summary>
    public JsonFields Document(string format, params string[] keys)
    {
        CheckFormat(format);
        return Fields(["$schema", "format", .. keys]);
    }

    /// <summary>Refuses a file that says it is of another kind or version. One that says nothing passes.</summary>
    public void CheckFormat(string format)
    {
        if (SomeFields("format")["format"] is not { } stated || Words.Fold(stated.Text()) == Words.Fold(format))
            return;
        string need = stated.Text().Split('/')[0] == format.Split('/')[0]
            ? $"this release reads \"{format}\"; a newer Dspi may read it"
            : $"\"{format}\" is needed here";
        throw stated.Error($"the format is {Words.Quote(stated.Text())}, but {need}");
    }

    public InputException Expected(string what)
    {
        string found = IsObject ? "an object" : IsList ? "a list" : Words.Quote(Element.GetRawText().Trim('"'));
        return Error($"{Label} must be {what}, not {(IsText || IsObject || IsList ? found : found.Trim('"'))}");
    }

    internal InputException Repeated() => Error($"the key {Label} appears twice");

    internal IEnumerable<JsonInput> Properties()
    {
        if (!IsObject)
            throw Expected("an object in { }");
        foreach (var property in Element.EnumerateObject())
            yield return new JsonInput(File, property.Value, NameOf(property));
    }

    private string NameOf(JsonProperty property)
    {
        try
        {
            return Words.Trim(property.Name).ToString();
        }
        catch (InvalidOperationException)
        {
            throw (this with { Element = property.Value }).Error("a key holds a broken \\u escape");
        }
    }
}
