using System.Text.Json.Serialization;

namespace TwoStage;

/// <summary>A number or a category. The default is a missing value.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct CovariateValue
{
    /// <summary>A value from its properties, as JSON has them. At most one may be given.</summary>
    [JsonConstructor]
    public CovariateValue(double? number, string? category) =>
        (Number, Category) =
            number is null || category is null
                ? (number, category)
                : throw new ArgumentException("A value is a number or a category, not both.", nameof(category));

    /// <summary>The value, if it is a number.</summary>
    public double? Number { get; }

    /// <summary>The value, if it is a category.</summary>
    public string? Category { get; }

    /// <summary>A number; null is missing.</summary>
    public static implicit operator CovariateValue(double? number) => new(number, null);

    /// <summary>A category; null is missing.</summary>
    public static implicit operator CovariateValue(string? category) => new(null, category);
}
