namespace TwoStage;

/// <summary>A number or a category. The default is a missing value.</summary>
public readonly record struct CovariateValue
{
    private CovariateValue(double? number, string? category) => (Number, Category) = (number, category);

    /// <summary>The value, if it is a number.</summary>
    public double? Number { get; }

    /// <summary>The value, if it is a category.</summary>
    public string? Category { get; }

    /// <summary>A number; null is missing.</summary>
    public static implicit operator CovariateValue(double? number) => new(number, null);

    /// <summary>A category; null is missing.</summary>
    public static implicit operator CovariateValue(string? category) => new(null, category);
}
