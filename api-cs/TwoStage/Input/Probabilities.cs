using System.Text.Json.Serialization;

namespace TwoStage;

/// <summary>The probabilities of the later randomizations.</summary>
public sealed class Probabilities
{
    /// <summary>Probabilities from their properties, as JSON has them.</summary>
    [JsonConstructor]
    public Probabilities(bool areEqual, IReadOnlyDictionary<string, double>? byTreatment) =>
        (AreEqual, ByTreatment) =
            !areEqual || byTreatment is null
                ? (areEqual, Frozen.Copy(byTreatment))
                : throw new ArgumentException(
                    "Probabilities are either equal or given by treatment.",
                    nameof(byTreatment)
                );

    /// <summary>The observed shares, within each history and stratum. This is the more precise choice even if the design's are known.</summary>
    public static Probabilities Estimated { get; } = new(false, null);

    /// <summary>Equal among <see cref="TrialOptions.DeclaredOptions"/>, or else among the treatments that a history received.</summary>
    public static Probabilities Equal { get; } = new(true, null);

    /// <summary>Whether these are <see cref="Equal"/>.</summary>
    public bool AreEqual { get; }

    /// <summary>The design's probabilities, if they are <see cref="Known"/>.</summary>
    public IReadOnlyDictionary<string, double>? ByTreatment { get; }

    /// <summary>
    /// The design's, by treatment. A key is narrowed by putting an arm, an earlier treatment, a class, a stratum or a stage
    /// before it, as in <c>responders/high</c> or <c>stage3/C1</c>. The narrowest key counts.
    /// </summary>
    public static Probabilities Known(IReadOnlyDictionary<string, double> byTreatment) =>
        new(false, byTreatment ?? throw new ArgumentNullException(nameof(byTreatment)));

    internal Engine.Design AddTo(Engine.Design design) =>
        AreEqual ? Engine.DesignModule.withEqualProbabilities(design)
        : ByTreatment is null ? design
        : Engine.DesignModule.withProbabilities(Bridge.Pairs(ByTreatment), design);
}
