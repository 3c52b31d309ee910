using System.Text.Json.Serialization;
using static TwoStage.Engine.Estimators;

namespace TwoStage;

/// <summary>A way to estimate the outcome of a regime.</summary>
public sealed class Estimator
{
    /// <summary>A built-in estimator from its properties, as JSON has them. One that was written in F# cannot be read back.</summary>
    /// <exception cref="TwoStageException">There is none of this name, or the span is out of range.</exception>
    [JsonConstructor]
    public Estimator(string name, double? span)
        : this(span is { } share && Parse(name) == Loess ? LoessWithSpan(share).Core : Parse(name).Core) =>
        Span = Name == Loess.Name ? span : null;

    private Estimator(Engine.Estimator core) => Core = core;

    /// <summary>Weighted Kaplan-Meier: the default for survival.</summary>
    public static Estimator Wkm { get; } = new(wkm);

    /// <summary>The weighted risk set estimator of Guo and Tsiatis.</summary>
    public static Estimator Wrse { get; } = new(wrse);

    /// <summary>Kaplan-Meier among those who never left the regime. It is biased, and kept for comparison.</summary>
    public static Estimator Naive { get; } = new(naive);

    /// <summary>The inverse-probability weighted mean.</summary>
    public static Estimator Ipmw { get; } = new(ipmw);

    /// <summary>The weighted mean with normalized weights: the default for other outcomes.</summary>
    public static Estimator Pa { get; } = new(pa);

    /// <summary>The estimator of Lunceford, Davidian and Tsiatis.</summary>
    public static Estimator Ldt { get; } = new(ldt);

    /// <summary>Wahed and Tsiatis's improved estimator.</summary>
    public static Estimator Imp { get; } = new(imp);

    /// <summary>The locally efficient estimator with a linear working model.</summary>
    public static Estimator Ls { get; } = new(ls);

    /// <summary>The locally efficient estimator with a logistic working model, for probabilities only.</summary>
    public static Estimator Logistic { get; } = new(logistic);

    /// <summary>The locally efficient estimator with a local linear working model of span 0.75.</summary>
    public static Estimator Loess { get; } = new(loess(0.75));

    /// <summary>The locally efficient estimator with additive splines as its working model.</summary>
    public static Estimator Gam { get; } = new(gam);

    /// <summary>Wahed and Tsiatis's estimator of 2006, which also draws on censored patients.</summary>
    public static Estimator Rale { get; } = new(rale);

    /// <summary>The augmented weighted estimator for any number of gates.</summary>
    public static Estimator Aipw { get; } = new(aipw);

    /// <summary>Weighted Kaplan-Meier less what covariates predict of its error: the default with covariates.</summary>
    public static Estimator Efficient { get; } = new(efficient);

    /// <summary>The weighted-and-replicated regression of a measured outcome on the regimes and the entry covariates.</summary>
    public static Estimator Regression { get; } = new(regression);

    /// <summary>The weighted mean of quality-adjusted time or cost.</summary>
    public static Estimator BangTsiatis { get; } = new(bangTsiatis);

    /// <summary>The mean of quality-adjusted time or cost, drawing on censored patients' histories.</summary>
    public static Estimator ZhaoTian { get; } = new(zhaoTian);

    /// <summary>The weighted distribution of quality-adjusted time or cost.</summary>
    public static Estimator Ipcw { get; } = new(ipcw);

    /// <summary>Zhao and Tsiatis's distribution of quality-adjusted time or cost.</summary>
    public static Estimator ZhaoTsiatis { get; } = new(zhaoTsiatis);

    /// <summary>Van der Laan and Hubbard's distribution, with a logistic working model of the history.</summary>
    public static Estimator OneStep { get; } = new(oneStep);

    /// <summary>The built-in estimators.</summary>
    public static IReadOnlyList<Estimator> All { get; } =
    [
        Wkm,
        Wrse,
        Naive,
        Ipmw,
        Pa,
        Ldt,
        Imp,
        Ls,
        Logistic,
        Loess,
        Gam,
        Rale,
        Aipw,
        Efficient,
        BangTsiatis,
        ZhaoTian,
        Ipcw,
        ZhaoTsiatis,
        OneStep,
        Regression,
    ];

    /// <summary>The name shown in results, such as <c>zhao-tian</c>.</summary>
    public string Name => Core.Name;

    /// <summary>The span that was given to <see cref="LoessWithSpan"/>; null for any other estimator.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Span { get; private init; }

    internal Engine.Estimator Core { get; }

    internal string Description => Core.Description;

    internal string? Source => Core.Source?.Value;

    internal bool IsBiased => Core.IsBiased;

    internal bool UsesCovariates => Core.UsesCovariates;

    internal bool IsForAccruedAmounts => Core.IsForAccruedAmounts;

    /// <summary><see cref="Loess"/> with another span: the share of the patients in each neighbourhood.</summary>
    /// <exception cref="TwoStageException">The span is not above 0 and at most 1.</exception>
    public static Estimator LoessWithSpan(double span) =>
        span is > 0 and <= 1
            ? new(loess(span)) { Span = span }
            : throw TwoStageException.ForSetting("span", Bridge.Exact(span), "the span must be above 0 and at most 1.");

    /// <summary>The built-in estimator of a name, in any case.</summary>
    /// <exception cref="TwoStageException">There is none.</exception>
    public static Estimator Parse(string name) =>
        All.FirstOrDefault(estimator => estimator.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw TwoStageException.ForSetting(
            "estimator",
            name,
            $"there is no such estimator. Choose from {string.Join(", ", All)}."
        );

    /// <summary>An estimator that was written in F# against the engine. It works wherever a built-in one does.</summary>
    public static Estimator FromEngine(Engine.Estimator estimator) =>
        new(estimator ?? throw new ArgumentNullException(nameof(estimator)));

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
