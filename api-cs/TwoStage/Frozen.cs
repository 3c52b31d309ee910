using System.Collections.ObjectModel;
using System.Diagnostics.CodeAnalysis;

namespace TwoStage;

/// <summary>Copies what a caller gives to a record of options. Copies with the same contents are equal, so those records are too.</summary>
internal static class Frozen
{
    [return: NotNullIfNotNull(nameof(items))]
    public static IReadOnlyList<T>? Copy<T>(IReadOnlyList<T>? items) =>
        items is null or Items<T> ? items
        : items.Count == 0 ? []
        : new Items<T>([.. items]);

    [return: NotNullIfNotNull(nameof(entries))]
    public static IReadOnlyDictionary<string, T>? Copy<T>(IReadOnlyDictionary<string, T>? entries) =>
        entries is null or Entries<T> ? entries : new Entries<T>(new OrderedDictionary<string, T>(entries));

    private sealed class Items<T>(T[] items) : ReadOnlyCollection<T>(items)
    {
        public override bool Equals(object? obj) => obj is Items<T> other && this.SequenceEqual(other);

        public override int GetHashCode() => Count;

        public override string ToString() => $"[{string.Join(", ", this)}]";
    }

    private sealed class Entries<T>(OrderedDictionary<string, T> entries) : ReadOnlyDictionary<string, T>(entries)
    {
        public override bool Equals(object? obj) =>
            obj is Entries<T> other && Count == other.Count && !this.Except(other).Any();

        public override int GetHashCode() => Count;

        public override string ToString() => string.Join(", ", this);
    }
}
