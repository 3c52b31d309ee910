namespace TwoStage;

/// <summary>The probabilities of the later randomizations.</summary>
public sealed class Probabilities
{
    private Probabilities(Func<Engine.Design, Engine.Design> addTo) => AddTo = addTo;

    /// <summary>The observed shares, within each history and stratum. This is the more precise choice even if the design's are known.</summary>
    public static Probabilities Estimated { get; } = new(design => design);

    /// <summary>Equal among <see cref="TrialOptions.DeclaredOptions"/>, or else among the treatments that a history received.</summary>
    public static Probabilities Equal { get; } = new(Engine.DesignModule.withEqualProbabilities);

    internal Func<Engine.Design, Engine.Design> AddTo { get; }

    /// <summary>
    /// The design's, by treatment. A key is narrowed by putting an arm, an earlier treatment, a class, a stratum or a stage
    /// before it, as in <c>responders/high</c> or <c>stage3/C1</c>. The narrowest key counts.
    /// </summary>
    public static Probabilities Known(IReadOnlyDictionary<string, double> byTreatment)
    {
        var given = Bridge.Pairs(byTreatment);
        return new(design => Engine.DesignModule.withProbabilities(given, design));
    }
}
