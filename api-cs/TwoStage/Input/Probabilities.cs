namespace TwoStage;

/// <summary>The probabilities of the second randomization.</summary>
public sealed class Probabilities
{
    private Probabilities(Func<Engine.Design, Engine.Design> addTo) => AddTo = addTo;

    /// <summary>The observed shares, within each arm and stratum. This is the more precise choice even if the design's are known.</summary>
    public static Probabilities Estimated { get; } = new(design => design);

    /// <summary>Equal among the treatments that an arm's stratum received.</summary>
    public static Probabilities Equal { get; } = new(Engine.DesignModule.withEqualProbabilities);

    internal Func<Engine.Design, Engine.Design> AddTo { get; }

    /// <summary>
    /// The design's, by treatment. A key such as <c>responders/high</c> or <c>non-responders/high</c> applies to one stratum.
    /// </summary>
    public static Probabilities Known(IReadOnlyDictionary<string, double> byTreatment)
    {
        var given = Bridge.Pairs(byTreatment);
        return new(design => Engine.DesignModule.withProbabilities(given, design));
    }
}
