/// Laws about what a whole analysis concludes.
module internal TwoStage.Laws.WholeAnalyses

open TwoStage.Engine
open TwoStage.Engine.Results

let private analyze (estimator: Estimator) (scale: float) (more: Settings -> Settings) (trial: Trial) =
    Settings.defaults
    |> Settings.withThreads 1
    |> Settings.withEstimators [ estimator ]
    |> Settings.withTimes [ 2.5 * scale ]
    |> Settings.withQuantiles []
    |> more
    |> fun settings -> Analysis.run settings trial |> Result.toOption

/// Every p-value, verdict and member of a best set, under a name that does not depend on the order of the groups.
let private findings (name: string -> string) (analysis: AnalysisResult) : (string * float option) list =
    let pair (a: string) (b: string) =
        String.concat " and " (List.sort [ name a; name b ])

    [ for test in analysis.Tests do
          let about = test.About |> Option.fold (fun _ own -> own.Estimand) ""

          $"""p of {test.Test} {test.Hypothesis} {about} {test.Pair |> Option.fold (fun _ (a, b) -> pair a b) ""}""",
          test.PValue
      for row in analysis.Contrasts do
          $"p of the {row.Measure} in {row.About.Estimand} of {pair row.Group row.Versus}", row.PValue
          $"adjusted p of the {row.Measure} in {row.About.Estimand} of {pair row.Group row.Versus}", row.AdjustedPValue
      for set in analysis.BestSets do
          for group in set.Groups do
              $"{name group} in the best set by {set.About.Estimand}", None
      for found in Option.toList analysis.Conclusion do
          for row in found.Clear do
              $"the claim that {pair row.Group row.Versus} differ", None

          for group in found.CouldBeBest do
              $"the claim that {name group} could be best", None

          for verdict in found.Verdicts do
              $"the verdict {verdict.IsClaimed} on {name verdict.Test.Contrast.Group}", verdict.Test.PValue ]

let private compared (before: (string * float option) list) (after: (string * float option) list) =
    let expected, actual = Map before, Map after

    let differs (what: string) =
        match expected.TryFind what, actual.TryFind what with
        | Some(Some p), Some(Some q) when abs (p - q) > 1e-5 ->
            Some $"The {what} is {Sketch.exact q} and should be {Sketch.exact p}."
        | Some p, Some q when p.IsSome = q.IsSome -> None
        | _ -> Some $"In one version of the trial, {what} is absent and should be there."

    Outputs.verdictOf (List.map (fst >> differs) (before @ after))

/// The analysis of all pairs, and one against a reference with a margin, find the same in a changed trial.
let holdUnder (change: Invariance.Change) (estimator: Estimator) (case: Case) : Verdict =
    match Outputs.build case, Outputs.build (change.Apply case) with
    | Some trial, Some changed when trial.Regimes.Length > 1 ->
        let both (scale: float) (name: string -> string) (reference: string) (own: Trial) =
            let withMargin = Settings.withReference reference >> Settings.withMargin (Margin.ofSurvival 0.3)

            [ for prefix, more in [ "", id; "(with a reference) ", withMargin ] do
                  for analysis in Option.toList (analyze estimator scale more own) do
                      for what, p in findings name analysis -> prefix + what, p ]

        match both 1.0 change.Label trial.Regimes.Head trial with
        | [] -> DoesNotApply
        | before ->
            compared
                before
                (both (change.Outcome(Outputs.isAccrued trial)) id (change.Label trial.Regimes.Head) changed)
    | _ -> DoesNotApply

/// Every regime with the best estimate is in the best set.
let keepsBest (analysis: AnalysisResult) : Verdict =
    if analysis.BestSets.Count = 0 then
        DoesNotApply
    else
        Outputs.verdictOf
            [ for set in analysis.BestSets do
                  let rows =
                      analysis.Estimates
                      |> Seq.filter (fun row -> row.About.Estimand = set.About.Estimand)
                      |> List.ofSeq

                  let values = rows |> List.choose _.Estimate.Value
                  let best = if analysis.LowerIsBetter then List.min values else List.max values

                  for row in rows do
                      if row.Estimate.Value = Some best && not (Seq.contains row.Group set.Groups) then
                          Some $"{row.Group} has the best {set.About.Estimand}, and is not in the best set." ]

let keepBest (estimator: Estimator) (case: Case) : Verdict =
    Outputs.build case
    |> Option.bind (analyze estimator 1.0 id)
    |> Option.fold (fun _ -> keepsBest) DoesNotApply
