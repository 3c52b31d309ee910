using System.Text.Json.Serialization;

namespace TwoStage;

/// <summary>One covariate, with a value for each row.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class CovariateColumn
{
    /// <summary>A column from its properties, as JSON has them. Give either numbers or categories.</summary>
    [JsonConstructor]
    public CovariateColumn(string name, IReadOnlyList<double>? numbers, IReadOnlyList<string?>? categories) =>
        (Name, Numbers, Categories) =
            numbers is null != categories is null
                ? (name, numbers, categories)
                : throw new ArgumentException("A column has either numbers or categories.", nameof(categories));

    /// <summary>The name shown in warnings.</summary>
    public string Name { get; }

    /// <summary>The values, if they are numbers.</summary>
    public IReadOnlyList<double>? Numbers { get; }

    /// <summary>The values, if they are categories.</summary>
    public IReadOnlyList<string?>? Categories { get; }

    /// <summary>A numeric covariate, with <see cref="double.NaN"/> for a missing value.</summary>
    public static CovariateColumn Numeric(string name, IReadOnlyList<double> values) =>
        new(name, values ?? throw new ArgumentNullException(nameof(values)), null);

    /// <summary>A categorical covariate, with null for a missing value.</summary>
    public static CovariateColumn Categorical(string name, IReadOnlyList<string?> values) =>
        new(name, null, values ?? throw new ArgumentNullException(nameof(values)));
}
