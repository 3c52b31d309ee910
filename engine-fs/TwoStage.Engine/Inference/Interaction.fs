/// Wald's test that the groups differ alike in every subgroup. Subgroups share no patients, so they are independent.
module internal TwoStage.Engine.Interaction

/// Some independent sets of as many estimates, as one.
let private sideBySide (joints: Joint[]) : Joint =
    let each = joints[0].Values.Length

    let blocks (covarianceOf: int -> float[][] option) =
        let own = Array.init joints.Length covarianceOf

        Array.init (each * joints.Length) (fun j ->
            Array.init (each * joints.Length) (fun k ->
                match own[j / each] with
                | Some block when j / each = k / each -> block[j % each].[k % each]
                | _ -> 0.0))

    { Values = joints |> Array.collect _.Values
      Testable = joints |> Array.collect _.Testable
      Bounded = joints |> Array.collect _.Bounded
      Spread =
        { Sandwich = blocks (fun level -> Some joints[level].Spread.Sandwich)
          Total = blocks (fun level -> Some joints[level].Spread.Total)
          Parts =
            [| for level, joint in Array.indexed joints do
                   for part in joint.Spread.Parts ->
                       { part with
                           Covariance = blocks (fun other -> if other = level then Some part.Covariance else None) } |] } }

/// Each subgroup has the same estimates, of which `within` are the contrasts to compare, with a rank by design.
let test (target: Target) (within: float[][]) (rank: int) (levels: Joint[]) : TestRow =
    let row =
        if levels.Length < 2 then
            Rows.chiSquare Test.Wald Hypothesis.Interaction (0.0, 0)
        else
            let combinations =
                [| for between in Wald.amongAll levels.Length do
                       for contrast in within ->
                           between |> Array.collect (fun weight -> contrast |> Array.map ((*) weight)) |]

            Wald.test Test.Wald Hypothesis.Interaction ((levels.Length - 1) * rank) combinations (sideBySide levels)

    { row with Target = Some target }
