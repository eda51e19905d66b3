namespace Dspi.Core;

/// <summary>Input that cannot be used. The message reads <c>file: place: cause</c>.</summary>
public sealed class InputException : Exception
{
    /// <summary>Reports a fault at a place, such as <c>line 12</c> or <c>agent "north"</c>.</summary>
    public InputException(string? place, string cause, string? file = null)
        : base(string.Join(": ", new[] { file, place, cause }.Where(part => !string.IsNullOrEmpty(part))))
    {
        Place = place;
        Cause = cause;
        File = file;
    }

    /// <summary>The file that holds the fault, if the input came from one.</summary>
    public string? File { get; }

    /// <summary>Where in the input the fault is, unless it concerns the whole.</summary>
    public string? Place { get; }

    /// <summary>What is wrong, and where possible how to mend it.</summary>
    public string Cause { get; }

    /// <summary>The same fault with the file named, unless it names one already.</summary>
    internal InputException InFile(string file) => new(Place, Cause, File ?? file);
}
