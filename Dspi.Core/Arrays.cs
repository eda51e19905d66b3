namespace Dspi.Core;

/// <summary>Growth of the flat arrays that the solvers keep.</summary>
internal static class Arrays
{
    public static T[] Resized<T>(this T[] array, int length)
    {
        Array.Resize(ref array, length);
        return array;
    }
}
