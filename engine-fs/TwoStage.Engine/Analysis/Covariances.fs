/// The covariances of each estimator's estimates, from which users form contrasts of their own.
module internal TwoStage.Engine.Covariances

open TwoStage.Engine.Fields

[<NoEquality; NoComparison>]
type private Entry = { Label: string; About: Target; Fitted: Estimate }

let private layout =
    Layout<Entry * Entry>(
        "covariances",
        [ text "group" (fst >> _.Label)
          yield! within (fst >> _.About) RowTables.target
          text "versus" (snd >> _.Label)
          text "versus_estimand" (snd >> _.About.Quantity.Name)
          numberIfAny "versus_at" (snd >> _.About.Quantity.At)
          number "covariance" (fun (a, b) -> Estimate.covariance a.Fitted b.Fitted) ]
    )

/// A row for each estimate with itself and with each later one by the same estimator. A quantile has no influence, and
/// so no covariance.
let table (settings: Settings) (fits: Fit[]) : Results.ResultTable =
    let pairs (fit: Fit) =
        let entries =
            [| for own in AnalysisRows.withParts [| fit |] do
                   for estimand in AnalysisRows.estimandsOf settings own do
                       for index, label in List.indexed own.Regimes do
                           for estimate in Result.toList (own.Raw(index, estimand)) ->
                               { Label = label; About = AnalysisRows.targetOf own estimand; Fitted = estimate } |]

        [ for j in 0 .. entries.Length - 1 do
              for k in j .. entries.Length - 1 -> entries[j], entries[k] ]

    layout.Of(Seq.collect pairs fits, "Large-sample covariances of the estimates")
