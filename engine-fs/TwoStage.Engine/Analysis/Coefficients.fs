namespace TwoStage.Engine

/// One term of the estimator `regression`: a regime's indicator, or a covariate.
type internal CoefficientRow = { Term: string; Quantity: Quantity; Reading: Reading; P: float option }

module internal Coefficients =
    let layout: Layout<CoefficientRow> =
        Layout<CoefficientRow>(
            "coefficients",
            [ Fields.text "term" _.Term
              yield! Fields.within (fun (row: CoefficientRow) -> row.Reading) RowTables.reading
              Fields.numberIfAny "p" _.P
              yield! Fields.within (fun (row: CoefficientRow) -> row.Quantity) RowTables.quantity ]
        )

    let isFor (estimator: Estimator) : bool =
        obj.ReferenceEquals(estimator, Estimators.regression)

    let private isAtBaseline (regime: Regime) =
        regime.Trial.HasBaselineVisit && regime.Horizon = regime.Trial.Visits.Head

    /// The terms of a fit of `regression`, in units of `unit`. The slope of a sum over visits is that sum of their slopes.
    let ofFit (level: float) (quantity: Quantity) (unit: float) (fit: Fit) : CoefficientRow list =
        let row (term: string, estimate: Estimate) =
            let own = if unit = 1.0 then estimate else estimate / unit
            { Term = term; Quantity = quantity; Reading = own.Read(Scale.Plain, level); P = own.PValue }

        let slopes =
            [ for weight, regimes in fit.Summary |> Option.fold (fun _ own -> own.Terms) [ 1.0, fit.Members ] do
                  if not (isAtBaseline regimes[0]) then
                      for name, slope in (Replicated.solve regimes Estimand.Mean).Slopes -> name, (weight, slope)
                  else
                      // There the outcome is its own covariate, with a slope of 1.
                      for own in regimes[0].Data.BaselineValues |> Array.truncate 1 ->
                          own.Name, (weight, Estimate.constant 1.0) ]

        match List.ofArray (fst (fit.All Estimand.Mean)) |> List.map Result.toOption with
        | means when List.forall Option.isSome means ->
            List.zip fit.Regimes (List.choose id means)
            @ [ for name, terms in List.groupBy fst slopes -> name, Estimate.linear (List.map snd terms) ]
            |> List.map row
        | _ -> []

    /// Those of each mean that `regression` is fitted to; none if it is not among the estimators.
    let ofAnalysis (level: float) (fits: Fit[]) : CoefficientRow list option =
        fits
        |> Array.tryFind (_.Estimator >> isFor)
        |> Option.map (fun fit ->
            [ for part in AnalysisRows.withParts [| fit |] do
                  let quantity = part.QuantityOf Estimand.Mean

                  if
                      not (
                          isAtBaseline part.Members[0]
                          || quantity.IsChange
                          || quantity.IsArea
                          || part.Focus.IsCompeting
                      )
                  then
                      yield! ofFit level quantity 1.0 part ])
