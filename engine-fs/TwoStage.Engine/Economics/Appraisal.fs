namespace TwoStage.Engine

/// One regime's extra cost for its extra effect over another.
[<NoEquality; NoComparison>]
type internal Increment =
    { Group: string
      Versus: string
      Joint: Joint
      Set: RatioSet }

    member increment.Effect: float = increment.Joint.Values[0]
    member increment.Cost: float = increment.Joint.Values[1]

    member increment.Ratio: float option =
        if increment.Effect = 0.0 then None else Some(increment.Cost / increment.Effect)

/// One estimator's costs and effects, with what comparing them needs.
[<NoEquality; NoComparison>]
type internal Appraisal =
    { Trial: Trial
      Estimator: Estimator
      Horizon: float
      Level: float
      Labels: string[]
      Pairs: (int * int)[]
      Tradeoff: Tradeoff }

    /// The time that results are up to. Totals have none, and a table shows an infinite one as absent.
    member appraisal.Until: float =
        if appraisal.Trial.Data.Endpoint.Visits |> Option.exists _.IsTotal then
            infinity
        else
            appraisal.Horizon

/// Makes the rows of a cost-effectiveness analysis.
module internal Appraisal =
    let create
        (strict: bool)
        (settings: Settings)
        (horizon: float)
        (estimator: Estimator)
        (trial: Trial)
        : Result<Appraisal, Fault list> =
        Tradeoff.estimate settings.Control strict estimator horizon trial
        |> Result.mapError (fun (regime, why) ->
            [ Fault.setting "horizon" (Text.exact horizon) $"{regime}: {why.Message}" ])
        |> Result.map (fun tradeoff ->
            { Trial = trial
              Estimator = estimator
              Horizon = horizon
              Level = settings.Level
              Labels = Array.ofList trial.Regimes
              Pairs = Settings.pairs trial.Regimes { settings with Reference = Defaults.reference settings trial }
              Tradeoff = tradeoff })

    let private target (appraisal: Appraisal) (quantity: Quantity) =
        { Estimator = appraisal.Estimator.Name; Quantity = quantity }

    let private differences (adjust: bool) (appraisal: Appraisal) (quantity: Quantity) (joint: Joint) =
        Contrasts.ofPairs
            (if adjust then Depth.Everything else Depth.Values)
            appraisal.Level
            (target appraisal quantity)
            appraisal.Labels
            appraisal.Pairs
            (Array.init appraisal.Labels.Length Some)
            joint
            Contrasts.difference

    /// Each regime's cost and effect, and their differences.
    let means (appraisal: Appraisal) : Rows =
        let rows (quantity: Quantity) (estimates: Estimate[]) (joint: Joint) =
            let labelled, compared = Array.zip appraisal.Labels estimates, differences true appraisal quantity joint

            { compared with
                Estimates =
                    [ for label, estimate in labelled ->
                          Rows.estimate label (target appraisal quantity) (estimate.Read(Scale.Plain, appraisal.Level)) ]
                Notes =
                    [ for label, estimate in labelled do
                          for note in estimate.Notes -> label, note ]
                    @ compared.Notes }

        let tradeoff = appraisal.Tradeoff

        Rows.concat
            [ rows (Quantity.Cost appraisal.Until) tradeoff.Costs tradeoff.OfCosts
              rows (Quantity.Effect appraisal.Until) tradeoff.Effects tradeoff.OfEffects ]

    /// The differences in net benefit, with p-values that allow for all the pairs if `adjust`.
    let netBenefits (adjust: bool) (willingness: float) (appraisal: Appraisal) : Rows =
        let rows =
            Tradeoff.netBenefits willingness appraisal.Tradeoff
            |> differences adjust appraisal (Quantity.NetBenefit willingness)

        { rows with
            Contrasts = rows.Contrasts |> List.map (fun row -> { row with Measure = Measure.NetBenefit }) }

    let increment (appraisal: Appraisal) (group: int, versus: int) : Increment =
        let joint = Tradeoff.increments (group, versus) appraisal.Tradeoff

        { Group = appraisal.Labels[group]
          Versus = appraisal.Labels[versus]
          Joint = joint
          Set = Fieller.ratioSet appraisal.Level appraisal.Tradeoff.Exchange joint }

    /// A ratio has limits, and an error, only if its confidence set is an interval.
    let ratios (appraisal: Appraisal) (increments: Increment[]) : Rows =
        let reading (increment: Increment) =
            match increment.Set, increment.Ratio with
            | RatioSet.Interval(lower, upper), Some ratio ->
                let error =
                    (Spread.along [| 0, ratio; 1, -1.0 |] increment.Joint.Spread).Sandwich / abs increment.Effect

                { Value = Some ratio; Error = Some error; Lower = Some lower; Upper = Some upper }
            | _, ratio -> { Confidence.absent with Value = ratio }

        let caution (increment: Increment) =
            if increment.Ratio.IsNone then
                Some(
                    Note.create
                        "not-estimable"
                        "the effects are equal, so there is no ratio of cost to effect. Compare the costs."
                )
            elif increment.Set.IsInterval then
                None
            else
                Some(
                    Note.create
                        "unbounded-ratio"
                        "the effects cannot be told apart, so the ratio of cost to effect has no confidence interval. Use the net benefit."
                )

        { Rows.empty with
            Contrasts =
                [ for one in increments ->
                      Rows.contrast
                          one.Group
                          one.Versus
                          Measure.CostPerEffect
                          (target appraisal (Quantity.Cost appraisal.Until))
                          (reading one) ]
            Notes =
                [ for one in increments do
                      for note in Option.toList (caution one) -> $"{one.Group} vs {one.Versus}", note ] }

    /// The terms of the regressions of cost and of effect; none unless the estimator is `regression`.
    let coefficients (appraisal: Appraisal) : CoefficientRow list option =
        if Coefficients.isFor appraisal.Estimator then
            Seq.zip [ Quantity.Cost appraisal.Until; Quantity.Effect appraisal.Until ] appraisal.Tradeoff.Fits
            |> Seq.collect (fun (quantity, (fit, unit)) -> Coefficients.ofFit appraisal.Level quantity unit fit)
            |> List.ofSeq
            |> Some
        else
            None

    /// A willingness to pay up to which the choice among the regimes is likely to change.
    let scale (appraisal: Appraisal) : float =
        let width (estimates: Estimate[]) =
            let values = estimates |> Array.map _.Value
            Array.max values - Array.min values + (estimates |> Array.averageBy _.StandardError)

        match Vector.over (width appraisal.Tradeoff.Costs) (width appraisal.Tradeoff.Effects) with
        | 0.0 -> 1.0
        | typical -> 3.0 * typical

    /// Warns where second treatments were pooled over arms whose odds seem to differ, and allowing for that changes which
    /// differences in cost, effect or net benefit are shown.
    let poolingNotes (settings: Settings) (willingness: float[]) (appraisal: Appraisal) : Note list =
        let shown (own: Appraisal) =
            [ for rows in means own :: [ for worth in willingness -> netBenefits true worth own ] do
                  for row in rows.Contrasts -> Claims.rejects own.Level row.Adjusted ]

        let adjusted (doubt: Doubt) =
            CrossChecks.without settings.Control.Threads doubt appraisal.Trial.Data
            |> Option.bind (fun trial ->
                let estimator = CrossChecks.estimatorFor [| appraisal.Estimator |] Estimand.Mean trial
                create false settings appraisal.Horizon estimator trial |> Result.toOption)

        [ for doubt in appraisal.Trial.Doubts do
              if doubt = Doubt.UnlikeArms false && Option.map shown (adjusted doubt) <> Some(shown appraisal) then
                  CrossChecks.armsMatter ]
