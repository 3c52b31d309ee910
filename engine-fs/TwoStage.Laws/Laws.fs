namespace TwoStage.Laws

open FsCheck.FSharp
open TwoStage.Engine

/// The laws. An estimator claims those that its mathematics promises; none obeys them all.
[<RequireQualifiedAccess>]
module Laws =
    let private over trials (name: string) (judge: Estimator -> Case -> Verdict) =
        Law(name, fun estimator -> Law.forAll (Outputs.suited estimator trials) (judge estimator))

    let private invariant (name: string) (change: Invariance.Change) =
        over Generators.trials name (Invariance.holdsUnder change)

    /// A trial of one cluster is refused.
    let private inClusters (name: string) (change: Invariance.Change) =
        over Generators.trials name (fun estimator case ->
            if case.Sketches.Length > 1 then Invariance.holdsUnder change estimator case else DoesNotApply)

    let private exactly (name: string) target =
        Law(
            name,
            fun estimator -> Law.forAll (Arb.fromGen Enumeration.worlds) (Enumeration.averagesTo target estimator)
        )

    /// Averaged over every pattern of consent and randomization in a small uncensored trial whose design is a random tree,
    /// the estimate is exactly the mean of the potential outcomes.
    let unbiased: Law = exactly "the estimate is exactly unbiased" Enumeration.truth

    /// The same average is exactly zero, as it must be for an augmentation term.
    let meanZero: Law = exactly "the estimate averages to exactly zero" (fun _ _ -> 0.0)

    /// The order of the patients does not matter.
    let rowOrder: Law = invariant "row order does not matter" Invariance.rowOrder

    /// The names of arms and treatments do not matter.
    let labels: Law = invariant "labels do not matter" Invariance.labels

    /// The unit of time does not matter.
    let timeUnit: Law = invariant "the time unit does not matter" Invariance.timeUnit

    let private ofAnalyses (name: string) (judge: Estimator -> Case -> Verdict) =
        over (Gen.oneof [ Generators.trials; Generators.trialsWithFewDeaths ]) name judge

    /// No p-value, verdict or best set of a whole analysis depends on the order of the patients.
    let analysisRowOrder: Law =
        ofAnalyses "no conclusion depends on row order" (WholeAnalyses.holdUnder Invariance.rowOrder)

    /// None depends on the names of arms and treatments.
    let analysisLabels: Law = ofAnalyses "no conclusion depends on labels" (WholeAnalyses.holdUnder Invariance.labels)

    /// None depends on the unit of time.
    let analysisTimeUnit: Law =
        ofAnalyses "no conclusion depends on the time unit" (WholeAnalyses.holdUnder Invariance.timeUnit)

    /// A regime with the best estimate is in the best set, whoever it ties with.
    let bestIsInBestSet: Law = ofAnalyses "the best estimate is in the best set" WholeAnalyses.keepBest

    /// Shifting and rescaling a covariate does not matter.
    let covariateScale: Law = invariant "an affine change of a covariate does not matter" Invariance.covariateScale

    /// Doubling every patient keeps the estimate and halves the variance.
    /// Leave-one-out residuals, penalties and rules on group size all break this.
    let doubling: Law = invariant "doubling every patient halves the variance" Invariance.doubling

    /// Putting each patient in a cluster of their own changes no estimate or standard error.
    let clustersOfOne: Law = inClusters "clusters of one change nothing" Invariance.clustersOfOne

    /// Nor does then doubling each patient within their cluster. Penalties and rules on group size break this.
    let doublingInClusters: Law = inClusters "doubling within clusters changes nothing" Invariance.doublingInClusters

    /// An outcome at one visit, after every gate, is an ordinary measured outcome.
    let oneVisit: Law = over Generators.trials "one visit is an ordinary outcome" OneVisit.isOrdinary

    /// A consent model changes nothing when everyone consents.
    let universalConsent: Law =
        invariant "a consent model changes nothing when everyone consents" Invariance.universalConsent

    /// With known probabilities, splitting a class into two with the same options changes nothing for a regime that
    /// treats them alike. An estimator that fits a model within each class does not claim this.
    let classSplit: Law =
        over ClassSplit.trials "splitting a class into two alike changes nothing" ClassSplit.changesNothing

    /// The influence sums to zero, since giving every patient more weight changes no estimate. A total that is divided
    /// by `regime.Size` in place of `Regime.count` breaks this, and has too large an error.
    let centredInfluence: Law =
        over Generators.trials "the influence sums to zero" (fun estimator ->
            Outputs.judge estimator Influence.sumsToZero)

    /// The influence is the finite difference in a case weight, through every fitted probability.
    /// An estimator that holds fitted coefficients fixed does not claim this.
    let finiteDifference: Law =
        over Generators.trials "the influence is the finite difference" (fun estimator case ->
            let patients = Array.ofList case.Patients
            let ofRows = Seq.map (Array.get patients) >> Trial.ofPatients case.Gates >> Result.toOption
            Outputs.judge estimator (Influence.matchesDifference estimator ofRows) case)

    /// With no gates, survival is Kaplan-Meier with Greenwood's variance.
    let kaplanMeier: Law = over (Generators.trialsWith []) "with no gates it is Kaplan-Meier" Classical.isKaplanMeier

    /// With no gates and no censoring, the estimate is the sample mean or proportion, with its usual variance.
    let completeData: Law =
        over (Generators.trialsWith []) "with no censoring it is the sample mean" Classical.isSampleMean

    /// Survival and the incidences of the competing causes add up to 1, and the restricted mean and the times lost to the horizon.
    let causesAddUp: Law = over Generators.trials "survival and the incidences add up to 1" Causes.addUp

    /// With one cause of death, its incidence is 1 minus survival, with the same error.
    let oneCause: Law = over Generators.trials "with one cause, incidence is 1 minus survival" Causes.oneIsAll

    /// For an accrued amount: with every utility 1, the mean is the restricted mean.
    let fullUtility: Law =
        Law(
            "with every utility 1 the mean is the restricted mean",
            fun estimator -> Law.forAll (Generators.shrinking Generators.trials) (Classical.isRestrictedMean estimator)
        )

    /// For an accrued amount: splitting an interval in two changes nothing.
    let splitting: Law = invariant "splitting an interval changes nothing" Invariance.splitting

    /// For an accrued amount: the mean scales with the currency, and probabilities stay as they are.
    let currency: Law = invariant "the mean scales with the currency" Invariance.currency
