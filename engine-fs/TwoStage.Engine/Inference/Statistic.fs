namespace TwoStage.Engine

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal StatisticFormula =
    | OfPair of (Regime -> Regime -> Estimate)
    | OfScores of (Regime list -> Estimate list)

/// A user's own way to compare regimes: a statistic of a pair, or a test of them all. It is made by the `Statistic`
/// module, and given to an analysis or a study by `Settings.withStatistics`.
[<NoEquality; NoComparison>]
type Statistic =
    internal
        { Label: string
          Words: string
          Formula: StatisticFormula
          NeedsLifetimes: bool
          TakesCompetingRisks: bool }

    /// The name shown in results.
    member statistic.Name: string = statistic.Label

    /// What it is, in a few words for a report.
    member statistic.Description: string = statistic.Words

    override statistic.ToString() : string = statistic.Label

/// Makes statistics, and says what each needs. A statistic is refused for a trial with strata, and for quality or cost
/// under a Cox model of censoring.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Statistic =
    let private create (name: string) (formula: StatisticFormula) =
        { Label = name
          Words = "a user's own statistic"
          Formula = formula
          NeedsLifetimes = false
          TakesCompetingRisks = false }

    let internal checkedAgainst (trial: Trial) (estimate: Estimate) : Estimate =
        if estimate.Cohort.Size = 0 || Cohort.shareRoster estimate.Cohort trial.Everyone then
            estimate
        else
            invalidArg
                (nameof estimate)
                "A statistic must be made from the regimes that it is given, and from no other trial."

    /// Says that an estimate sets one regime against another, so that in a small trial its interval and p-value allow for
    /// those regimes' small paths. An analysis does this to every statistic of a pair.
    let between (group: Regime) (versus: Regime) (estimate: Estimate) : Estimate =
        Calibration.ofPair group versus (checkedAgainst group.Trial estimate)

    /// A statistic of one regime against another, such as a win ratio. It is reported among the contrasts, with its interval
    /// and its adjusted p-value. A ratio of estimates is tested against 1, and anything else against 0.
    let ofPair (name: string) (formula: Regime -> Regime -> Estimate) : Statistic =
        create name (StatisticFormula.OfPair formula)

    /// A test from a score for each of some regimes, such as its weighted excess of deaths. The scores must have mean zero
    /// if those regimes are equal. It is run on all the regimes and on each pair, and calibrated by paths.
    let ofScores (name: string) (formula: Regime list -> Estimate list) : Statistic =
        create name (StatisticFormula.OfScores formula)

    /// Sets the words in which a report describes the statistic.
    let describe (description: string) (statistic: Statistic) : Statistic = { statistic with Words = description }

    /// Refuses every outcome but survival.
    let forLifetimes (statistic: Statistic) : Statistic =
        { statistic with NeedsLifetimes = true }

    /// Says that the formula chooses its causes of death, by `Process.deathsFrom`. Without this it is refused under
    /// competing risks, where `Process.deaths` counts every cause and the log-rank test only those of interest.
    let alsoForCompetingRisks (statistic: Statistic) : Statistic =
        { statistic with TakesCompetingRisks = true }

    let private objection (trial: Trial) (statistic: Statistic) =
        if statistic.NeedsLifetimes && not trial.Data.Endpoint.IsTimeToEvent then
            Some "is for survival times, and this outcome is not one"
        elif trial.HasCompetingRisks && not statistic.TakesCompetingRisks then
            Some "is not marked as fit for competing risks"
        elif trial.IsStratified then
            Some "cannot be stratified, as the log-rank test of this trial is"
        elif trial.HasCoxCensoring && trial.Data.Endpoint.Accrues then
            Some "cannot take a Cox model of censoring in the history"
        elif trial.RegimeWeights.Length < 2 then
            Some "compares groups, and the trial has one"
        else
            None

    /// `taken` are the names of the estimators, beside which a statistic's rows will stand.
    let internal faults (taken: string list) (trial: Trial) (statistics: Statistic[]) : Fault list =
        [ for name, uses in statistics |> Array.countBy _.Name do
              if
                  uses > 1 || System.String.IsNullOrWhiteSpace name || List.contains name (Test.builtInNames @ taken)
              then
                  Fault.setting
                      "statistic"
                      name
                      "a statistic needs a name that no estimator, test or other statistic has."
          for statistic in statistics do
              for why in Option.toList (objection trial statistic) do
                  Fault.setting "statistic" statistic.Name $"this statistic {why}. Leave it out." ]
