/// Checks that the groups which are compared were alike to begin with.
module internal TwoStage.Engine.BalanceChecks

/// Warns of each entry covariate that differs between randomized arms by more than chance allows.
let covariates (threshold: float) (data: Data) : Note list =
    let rows = AllocationCheck.thinned data.Size
    let arms = Vector.gather data.Arm rows

    let test (covariate: Covariate) =
        let isNumber, values =
            match Covariate.rows rows covariate with
            | Covariate.Numeric(_, numbers) -> (Array.distinct numbers).Length > 2, numbers
            | Covariate.Category(_, labels) ->
                false, labels.Codes |> Array.map (fun code -> if code < 0 then nan else float code)

        Association.test
            isNumber
            [ { Key = 0; Options = arms; Values = values; Clusters = Association.clustersOf data data.Arm rows } ]

    let isModelled (covariate: Covariate) =
        data.Covariates
        |> Array.exists (fun p ->
            p.Name = covariate.Name || p.Name.StartsWith(covariate.Name + "=", System.StringComparison.Ordinal))

    [ for covariate in (if data.Confounded || data.Arms.Length < 2 then [||] else Array.filter isModelled data.Baseline) do
          for p in test covariate |> Option.filter (fun p -> p < threshold) |> Option.toList ->
              Note.create
                  "covariate-unbalanced"
                  ($"{covariate.Name} differs between the arms ({Text.pValue p}), which randomization should have prevented. "
                   + "If it was measured after the first randomization, adjusting for it removes part of the treatment's effect: leave it out, or name it with the option `stage2-covariates`. "
                   + "If the arms were not randomized, add the option `propensity`.") ]

/// Second treatments are pooled over arms and classes. Below this p-value their odds seem to differ enough for a
/// cross-check. It is lenient, since odds of 1:1 and 2:1 bias the comparison long before a strict test tells them apart.
[<Literal>]
let private Suspicious = 0.1

/// Whether the stated probabilities of the second treatments differ between arms or classes.
let private declaresUnlikeOdds (whole: Trial) =
    [ for fitted in whole.Sites do
          let gate = fitted.Site.Gate

          if gate.Randomizes && gate.Stage <= Some 2 && gate.Model.IsKnown then
              for option in fitted.Site.Options -> gate.Options[option], fitted.OfOption option ]
    |> List.distinct
    |> List.countBy fst
    |> List.exists (fun (_, probabilities) -> probabilities > 1)

/// For a comparison of second treatments. `places` is each patient's arm and class, and `whole` the trial of all its regimes.
let pooling (threshold: float) (whole: Trial option) (places: GateColumn) (data: Data) : Checked =
    let declared = Option.exists declaresUnlikeOdds whole

    let p =
        defaultArg
            (Association.test
                false
                [ { Key = 0
                    Options = data.Arm
                    Values = Array.map float places.Choice
                    Clusters = Association.clustersOf data data.Arm [| 0 .. data.Size - 1 |] } ])
            1.0

    let remedy = "Keep one arm or class with the option `where`, or compare the regimes."

    { Warnings =
        [ if declared then
              Note.create
                  "arms-unbalanced"
                  $"The second treatments were given at different odds in different arms or classes, so the pooled groups are not alike, and their estimates are biased. {remedy}"
          elif p < threshold then
              Note.create
                  "allocation-depends"
                  $"The odds of the second treatments differ between arms or classes, so the pooled groups are not alike, and the estimates are biased. {remedy}" ]
      Doubts =
        [ if declared || p < Suspicious then
              Doubt.UnlikeArms declared ] }
