namespace TwoStage.Engine.Results

open System.Collections.Generic
open TwoStage.Engine

/// One regime's extra cost for each extra unit of effect over another's, with Fieller's confidence set.
[<Sealed>]
type IncrementalRatio internal (increment: Increment) =
    inherit TableRow(AppraisalTables.ratios.Names, AppraisalTables.ratios.Reader increment)
    let shape, interval, excluded = AppraisalTables.shape increment

    /// The regime's label.
    member _.Group: string = increment.Group
    /// The regime that it is compared with.
    member _.Versus: string = increment.Versus
    /// Its cost less the other's.
    member _.ExtraCost: float = increment.Cost
    /// Its effect less the other's.
    member _.ExtraEffect: float = increment.Effect
    /// The extra cost over the extra effect; none if the effects are equal. Its sign means nothing without the quadrant.
    member _.Value: float option = Exported.number increment.Ratio

    /// The quadrant in words, such as "more costly and more effective".
    member _.Quadrant: string = AppraisalTables.quadrant increment

    /// "interval", "two-rays", "whole-line" or, where the effects are equal for certain, "undefined".
    member _.Shape: string = shape

    /// The limits, if the set is an interval.
    member _.Interval: (float * float) option = interval
    /// If the set is two rays, the bounds of the values between them, which are all that the data rule out.
    member _.Excluded: (float * float) option = excluded

    /// Points of extra effect and extra cost, around the ellipse that holds the true pair at a confidence level.
    member _.Ellipse(level: float) : IReadOnlyList<float * float> =
        Confidence.checkLevel level
        let v, radius = increment.Joint.Spread.Total, sqrt (-2.0 * log (1.0 - level))
        let ofEffect = sqrt (max 0.0 v[0].[0])
        let shared = Vector.over v[0].[1] ofEffect
        let own = sqrt (max 0.0 (v[1].[1] - shared * shared))

        [| 0..72 |]
        |> Array.map (fun step -> float step * System.Math.PI / 36.0)
        |> Exported.map (fun angle ->
            increment.Effect + radius * ofEffect * cos angle,
            increment.Cost + radius * (shared * cos angle + own * sin angle))

/// Where one regime stands against the frontier, by the estimates alone.
[<Sealed>]
type FrontierRow internal (place: AppraisalTables.FrontierPlace) =
    inherit TableRow(AppraisalTables.frontier.Names, AppraisalTables.frontier.Reader place)

    /// The regime's label.
    member _.Group: string = place.Label
    /// Its mean cost.
    member _.Cost: float = place.MeanCost
    /// Its mean effect.
    member _.Effect: float = place.MeanEffect
    /// "frontier", "dominated" or "extendedly-dominated".
    member _.Status: string = place.Status
    /// The regime that dominates it, or the two whose mixture does; empty on the frontier.
    member _.DominatedBy: IReadOnlyList<string> = Exported.map id place.DominatedBy
    /// On the frontier, its ratio against the next cheaper regime there.
    member _.Step: IncrementalRatio option = Option.map IncrementalRatio place.Step

/// The choice among the regimes at one willingness to pay. Lists by regime are in the order of the trial's regimes.
[<Sealed>]
type Valuation internal (appraisal: Appraisal, willingness: float, rows: Rows) =
    let decision = Decision.ofNetBenefits willingness (Tradeoff.netBenefits willingness appraisal.Tradeoff)

    member internal _.Parts: float * Decision * Rows = willingness, decision, rows

    /// The regime with the highest net benefit, by the estimates.
    member _.Best: string =
        appraisal.Labels[decision.NetBenefits |> Array.findIndex ((=) (Array.max decision.NetBenefits))]

    /// What one unit of effect is taken to be worth.
    member _.Willingness: float = willingness
    /// Each regime's effect at that worth, less its cost.
    member _.NetBenefits: IReadOnlyList<float> = Exported.list decision.NetBenefits
    /// For each regime, the chance that its net benefit is the highest.
    member _.ChancesOfBest: IReadOnlyList<float> = Exported.list decision.ChancesOfBest
    /// The expected value of perfect information, for one patient.
    member _.ValueOfInformation: float = decision.ValueOfInformation
    /// The differences in net benefit.
    member _.Contrasts: IReadOnlyList<Results.ContrastRow> = Exported.map Results.ContrastRow rows.Contrasts
    /// For each of those, the chance that it is positive; none where it has no test.
    member _.Acceptabilities: IReadOnlyList<float option> = Exported.map Decision.acceptability rows.Contrasts

/// Cost and effect together, from the same patients.
[<Sealed>]
type CostEffectivenessResult internal (appraisal: Appraisal, settings: Settings, willingness: float[], notes: Note list)
    =
    let trial, increments = appraisal.Trial, Array.map (Appraisal.increment appraisal) appraisal.Pairs

    let benefits =
        willingness
        |> Array.map (fun worth ->
            settings.Control.Cancellation.ThrowIfCancellationRequested()
            Appraisal.netBenefits true worth appraisal)

    let rows = Rows.concat [ Appraisal.means appraisal; Appraisal.ratios appraisal increments; yield! benefits ]
    let valuations = Array.map2 (fun worth own -> Valuation(appraisal, worth, own)) willingness benefits

    let frontier, coefficients = AppraisalTables.places appraisal, Appraisal.coefficients appraisal
    let clusters = ClusterSummary.ofRegimes (fst appraisal.Tradeoff.Fits[1]).Members

    let warnings =
        [ for note in
              notes
              @ trial.Notes
              @ Appraisal.poolingNotes settings willingness appraisal
              @ Analyses.totalsNotes settings trial
              @ Analyses.idleCovariates appraisal.Estimator trial -> "", note ]
        @ Overlap.notes trial
        @ Description.notes trial (Description.regimes trial)
        @ rows.Notes
        |> Rows.warnings

    /// The trial that was analyzed.
    member _.Trial: Trial = trial
    /// The estimator of both cost and effect.
    member _.Estimator: Estimator = appraisal.Estimator
    /// The time up to which both are counted, in the unit of the times; 0 for totals that have no time.
    member _.Horizon: float = if appraisal.Until < infinity then appraisal.Horizon else 0.0

    /// The clusters, if the trial has any, with the intraclass correlation of the effect or, at visits, of the last utility.
    member _.Clusters: ClusterRow option = Option.map ClusterRow clusters

    /// How many had each measurement at each visit; empty unless cost and effect are at visits, or are totals without follow-up.
    member _.Visits: IReadOnlyList<VisitRow> = Exported.map VisitRow (VisitCounts.ofTrial trial)

    /// The terms of the regressions of cost and of effect; empty unless the estimator is `regression`.
    member _.Coefficients: IReadOnlyList<Results.CoefficientRow> =
        Exported.map Results.CoefficientRow (defaultArg coefficients [])

    /// Whether effects are in years, rather than in the unit of the times.
    member _.EffectIsInYears: bool = trial.Data.Effect.Value.UnitsPerYear.IsSome
    /// The group that the others are set against, as the trial spells it.
    member _.Reference: string option = Defaults.reference settings trial
    /// Who had which treatment.
    member _.Arms: IReadOnlyList<Results.ArmSummary> = Exported.map Results.ArmSummary (Description.arms trial)
    /// Each regime's "cost" and "effect".
    member _.Estimates: IReadOnlyList<Results.EstimateRow> = Exported.map Results.EstimateRow rows.Estimates
    /// The differences in cost and in effect, each "icer", and each "net-benefit".
    member _.Contrasts: IReadOnlyList<Results.ContrastRow> = Exported.map Results.ContrastRow rows.Contrasts
    /// The ratios in full: each regime against the reference or, without one, every pair.
    member _.Ratios: IReadOnlyList<IncrementalRatio> = Exported.map IncrementalRatio increments
    /// Every regime, in order of cost.
    member _.Frontier: IReadOnlyList<FrontierRow> = Exported.map FrontierRow frontier
    /// The choice at each willingness to pay that was asked for, or else at a few round ones.
    member _.Valuations: IReadOnlyList<Valuation> = Exported.list valuations
    /// Cautions, and the reason for every number that is absent.
    member _.Warnings: IReadOnlyList<Note> = Exported.list warnings

    /// The choice at 51 even steps of the willingness to pay, from 0 to past those of `Valuations`. Its adjusted p-values are Sidak's.
    member _.Curve() : IReadOnlyList<Valuation> =
        let last = max (Appraisal.scale appraisal) (1.5 * Array.max willingness)

        Work.init settings.Control.Threads 51 (fun step ->
            let worth = last * float step / 50.0
            Valuation(appraisal, worth, Appraisal.netBenefits false worth appraisal))
        |> Exported.list

    /// All the results as flat tables, with or without the choice at each step of `Curve`.
    member result.Tables(withCurves: bool) : IReadOnlyList<ResultTable> =
        let choices (suffix: string) (valued: Valuation seq) =
            AppraisalTables.choices suffix appraisal.Labels [| for own in valued -> own.Parts |]

        [ RowTables.estimates.Of rows.Estimates
          RowTables.contrasts.Of rows.Contrasts
          AppraisalTables.ratios.Of increments
          AppraisalTables.frontier.Of frontier
          yield! choices "" valuations
          if withCurves then
              yield! choices "_curve" (result.Curve())
          AnalysisTables.arms.Of(Description.arms trial)
          for summary in Option.toList clusters do
              ClusterSummary.layout.Of [ summary ]
          if trial.Data.Endpoint.Visits.IsSome then
              VisitCounts.layout.Of(VisitCounts.ofTrial trial)
          for terms in Option.toList coefficients do
              Coefficients.layout.Of terms ]
        |> Exported.map id
