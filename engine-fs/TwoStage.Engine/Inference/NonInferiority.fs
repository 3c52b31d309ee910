namespace TwoStage.Engine

/// One group's test against the reference and a margin.
type internal InferiorityRow =
    {
        Contrast: ContrastRow
        /// The contrast at which the group is just too much worse, and its confidence limit on that side.
        Bound: float
        Limit: float option
        P: float option
        Adjusted: float option
        Shown: bool
    }

/// One-sided tests of non-inferiority, at half of one minus the level, so that they agree with the two-sided intervals.
module internal NonInferiority =
    /// Whether the contrast is worse when it is higher. A higher hazard shortens the time.
    let private higherIsWorse (lowerIsBetter: bool) (margin: Margin) =
        lowerIsBetter <> margin.On.IsHazardRatio

    let private applies (margin: Margin) (row: ContrastRow) =
        let isMean = row.Target.Quantity.IsMean || row.Target.Quantity.IsRestrictedMean

        match margin.On with
        | MarginScale.Mean -> row.Measure.IsDifference && isMean
        | MarginScale.Survival -> row.Measure.IsDifference && row.Target.Quantity.IsSurvival
        | MarginScale.Ratio -> row.Measure.IsRatio && isMean
        | MarginScale.OddsRatio -> row.Measure.IsOddsRatio
        | MarginScale.HazardRatio -> row.Measure.IsHazardRatio

    let faults (settings: Settings) (lowerIsBetter: bool) (data: Data) : Fault list =
        [ for margin in Option.toList settings.Margin do
              let refuse, higher = Fault.setting "margin" (Text.exact margin.Size), higherIsWorse lowerIsBetter margin

              if settings.Reference.IsNone then
                  refuse
                      "a margin needs the group that the others must be no worse than. Name it with the option `reference`."

              match margin.On with
              | _ when not (margin.Size > 0.0 && Number.isUsable margin.Size) ->
                  refuse "a margin must be above 0. Give how much worse a group may be."
              | MarginScale.HazardRatio when not data.Endpoint.HasHazards ->
                  refuse "this outcome has no hazard ratio. State the margin on the mean."
              | MarginScale.OddsRatio when not data.IsBinary ->
                  refuse "only a binary outcome has an odds ratio. State the margin on the mean."
              | MarginScale.Survival when not data.Endpoint.HasCurves || settings.Times.IsNone ->
                  refuse "a margin on survival needs the time that it is for. Give it with the option `times`."
              | MarginScale.Survival when margin.Size >= 1.0 ->
                  refuse "a margin on survival is a share, as in 0.1 for ten points."
              | MarginScale.Mean when data.IsBinary && margin.Size >= 1.0 ->
                  refuse "a margin on a binary outcome is a share, as in 0.1 for ten points."
              | MarginScale.Mean
              | MarginScale.Survival -> ()
              | _ when (if higher then margin.Size <= 1.0 else margin.Size >= 1.0) ->
                  let side = if higher then "above" else "below"

                  refuse
                      $"a worse group has this ratio {side} 1, so the margin must be {side} 1 too. If the other end is best, say so with the option `best`."
              | _ -> () ]

    /// Given settings in which every choice is made. Several groups are allowed for by Sidak's bound.
    let rows (settings: Settings) (contrasts: ContrastRow list) : InferiorityRow list =
        [ for margin in Option.toList settings.Margin do
              let higher = higherIsWorse settings.LowerIsBetter.Value margin
              let toward, onDifference = (if higher then 1.0 else -1.0), margin.On.IsMean || margin.On.IsSurvival
              let bound = if onDifference then toward * margin.Size else margin.Size

              for _, family in contrasts |> List.filter (applies margin) |> List.groupBy _.Target do
                  for row in family do
                      let oneSided (departure: float, uncertainty: Uncertainty) =
                          let clearance = toward * ((if onDifference then bound else log bound) - departure)
                          let half = Confidence.pValue clearance uncertainty / 2.0
                          if clearance > 0.0 then half else 1.0 - half

                      let p = Option.map oneSided row.Departure
                      let adjusted = p |> Option.map (Multiplicity.sidak family.Length)

                      // A bootstrap's limit need not agree with the p-value, and then both must clear the margin.
                      let limit = if higher then row.Reading.Upper else row.Reading.Lower
                      let clears = limit |> Option.exists (fun value -> toward * (bound - value) > 0.0)

                      { Contrast = row
                        Bound = bound
                        Limit = limit
                        P = p
                        Adjusted = adjusted
                        Shown = clears && adjusted |> Option.exists (fun p -> p < (1.0 - settings.Level) / 2.0) } ]
