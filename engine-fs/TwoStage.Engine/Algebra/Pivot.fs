namespace TwoStage.Engine

/// A contrast on the scale that it is tested on, with the tests that its p-values and limits all invert. Where it has two,
/// a value is ruled out only if both rule it out.
type internal Pivot = { Value: float; Student: Uncertainty option; Score: ScoreTest option }

module internal Pivot =
    let student (value: float) (uncertainty: Uncertainty) : Pivot =
        { Value = value; Student = Some uncertainty; Score = None }

    /// A difference of two groups' estimates, given its uncertainty if it has any variance. None if nothing can test it.
    let ofDifference (value: float) (uncertainty: Uncertainty option) (score: ScoreTest option) : Pivot option =
        match score with
        | Some test when ScoreTest.isCounted test || (uncertainty.IsNone && test.Group.IsAtEnd && test.Versus.IsAtEnd) ->
            Some { Value = value; Student = None; Score = score }
        | _ -> uncertainty |> Option.map (fun own -> { Value = value; Student = Some own; Score = score })

    /// The normal deviate with the p-value of a tested value. It is positive if the estimate lies above that value.
    let deviate (tested: float) (pivot: Pivot) : float =
        [ yield! pivot.Student |> Option.map (Confidence.deviate (pivot.Value - tested)) |> Option.toList
          yield! pivot.Score |> Option.map (ScoreTest.deviate tested) |> Option.toList ]
        |> List.minBy abs

    /// The values whose deviates are z and -z.
    let limits (z: float) (pivot: Pivot) : float * float =
        let reach = pivot.Student |> Option.fold (fun _ -> Confidence.reach z) 0.0

        pivot.Score
        |> Option.map (ScoreTest.limits z)
        |> Option.fold
            (fun (lower, upper) (low, high) -> min lower low, max upper high)
            (pivot.Value - reach, pivot.Value + reach)
