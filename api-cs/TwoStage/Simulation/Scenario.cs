using Microsoft.FSharp.Collections;
using static TwoStage.Engine.Scenarios;

namespace TwoStage;

/// <summary>A way to simulate trials, which also knows their true values.</summary>
public sealed class Scenario
{
    private Scenario(Engine.Scenario core, IReadOnlyList<Tuple<string, string>>? changes = null) =>
        (Core, Changes) = (core, ListModule.OfSeq(changes ?? []));

    /// <summary>One arm without censoring (Wahed and Tsiatis 2004).</summary>
    public static Scenario WahedTsiatis { get; } = new(wahedTsiatis);

    /// <summary>One arm with censoring (Feng and Wahed 2006).</summary>
    public static Scenario FengWahed { get; } = new(fengWahed);

    /// <summary>Two arms with strong covariates.</summary>
    public static Scenario Prognostic { get; } = new(prognostic);

    /// <summary>One arm in which responders may refuse the second randomization.</summary>
    public static Scenario Consent { get; } = new(consent);

    /// <summary>Quality-adjusted lifetimes (van der Laan and Hubbard 1999).</summary>
    public static Scenario LaanHubbard { get; } = new(laanHubbard);

    /// <summary>Quality-adjusted lifetimes with confounded treatment and dependent censoring.</summary>
    public static Scenario Observational { get; } = new(observational);

    /// <summary>Lifetimes with marks (Huang and Lovato 2002).</summary>
    public static Scenario HuangLovato { get; } = new(huangLovato);

    /// <summary>The built-in scenarios.</summary>
    public static IReadOnlyList<Scenario> All { get; } =
    [WahedTsiatis, FengWahed, Prognostic, Consent, LaanHubbard, Observational, HuangLovato];

    /// <summary>The name, such as <c>feng-wahed</c>.</summary>
    public string Name => Core.Name;

    /// <summary>The scenario's settings and their present values.</summary>
    public IReadOnlyDictionary<string, string> Settings =>
        Core
            .Parameters.ToDictionary(
                p => p.Name,
                p => Changes.LastOrDefault(change => change.Item1 == p.Name)?.Item2 ?? p.Default
            )
            .AsReadOnly();

    internal Engine.Scenario Core { get; }

    internal FSharpList<Tuple<string, string>> Changes { get; }

    /// <summary>The built-in scenario of a name, in any case.</summary>
    /// <exception cref="TwoStageException">There is none.</exception>
    public static Scenario Parse(string name) =>
        All.FirstOrDefault(scenario => scenario.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw TwoStageException.ForSetting(
            "scenario",
            name,
            $"there is no such scenario. Choose from {string.Join(", ", All)}."
        );

    /// <summary>The same scenario with one setting changed.</summary>
    /// <exception cref="TwoStageException">There is no such setting, or it cannot take the value.</exception>
    public Scenario With(string setting, string value)
    {
        var changed = new Scenario(Core, [.. Changes, Tuple.Create(setting, value)]);
        _ = Bridge.Unwrap(Core.Population(changed.Changes));
        return changed;
    }

    /// <summary>The same scenario with one numeric setting changed.</summary>
    /// <exception cref="TwoStageException">There is no such setting, or it cannot take the value.</exception>
    public Scenario With(string setting, double value) => With(setting, Engine.Text.exact(value));

    /// <summary>One simulated trial, with the scenario's covariates.</summary>
    /// <param name="patients">The size of the trial or, for <see cref="HuangLovato"/>, of each group.</param>
    /// <param name="seed">The seed.</param>
    /// <exception cref="TwoStageException">The size is out of range.</exception>
    public TrialColumns Simulate(int patients, int seed = 1)
    {
        static LabelColumn? Labels(Engine.Labels? labels) => labels is null ? null : new(labels.Names, labels.Codes);
        static bool?[]? Flags(double[]? flags) =>
            flags?.Select(flag => double.IsNaN(flag) ? (bool?)null : flag == 1).ToArray();
        static IReadOnlyList<CovariateColumn> Covariates(Engine.Covariate[] all) =>
            Bridge.List(all.Cast<Engine.Covariate.Numeric>(), c => CovariateColumn.Numeric(c.name, c.values));

        var simulated = Bridge.Unwrap(Engine.Sampling.simulate(Core, Changes, patients, seed));
        var records = simulated.Records;
        return new TrialColumns
        {
            Arm = Labels(records.Arm?.Value),
            Time = records.Time?.Value,
            Died = records.Died?.Value,
            Stage2 = Labels(records.Stage2?.Value),
            Stage2Time = records.Stage2Time?.Value,
            Responded = Flags(records.Response?.Value),
            ResponseTime = records.ResponseTime?.Value,
            Consented = Flags(records.Consent?.Value),
            ToxicityTime = simulated.Toxicity?.Value,
            Mark = simulated.Marks?.Value,
            Covariates = Covariates(records.Covariates),
            Stage2Covariates = Covariates(records.Stage2Covariates),
        };
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
