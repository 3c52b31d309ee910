namespace TwoStage.Engine

/// Wald's test of several estimates at once, calibrated for the trial's size as their own p-values are.
[<Sealed>]
type JointTest internal (row: TestRow) =
    /// The chi-square statistic; none if the estimates have no variance, or one is not finite.
    member _.Statistic: float option = row.Statistic

    /// The number of linearly independent comparisons.
    member _.DegreesOfFreedom: int option = row.Freedom

    /// None without a statistic, or if an estimate rests on a path that is too small for any test.
    member _.PValue: float option = row.P

    override _.ToString() : string =
        match row.Statistic, row.Freedom with
        | Some statistic, Some freedom ->
            $"""chi-square {Text.brief statistic} on {Text.count freedom} df, {Option.fold (fun _ -> Text.pValue) "no p-value" row.P}"""
        | _ -> "no test"

/// Tests several estimates at once. Ratios are tested on the log scale. Estimates that others determine add no degree of
/// freedom, but those that others only nearly determine do: give a set that is independent by design.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module JointTest =
    let private test (combinations: int -> float[][]) (given: Estimate seq) =
        let estimates = given |> Seq.map _.Departure |> Array.ofSeq
        let cohort, count = Estimate.Span estimates, estimates.Length

        if cohort.Size = 0 || not (estimates |> Array.forall _.IsFinite) then
            JointTest(Rows.chiSquare Test.Wald Hypothesis.AllEqual (0.0, 0))
        else
            // Adding zero times each of the others keys an estimate from another trial by the patients of them all.
            let keyed (k: int) (own: Estimate) =
                if own.Cohort.Size = 0 || Cohort.shareRoster own.Cohort cohort then
                    own
                else
                    Estimate.Chain(own.Value, (Spectrum.identity count).[k], estimates)

            let joint = Joint.ofEstimates cohort.Roster (Array.mapi keyed estimates)

            // The rank is judged on a common scale, so that the estimates' units do not matter.
            let standardized =
                combinations count
                |> Array.map (fun row ->
                    let size = Array.map2 (fun c (e: Estimate) -> abs c * e.StandardError) row estimates |> Array.sum
                    row |> Array.map (fun c -> Vector.over c size))

            let varies =
                Spectrum.sandwich standardized joint.Spread.Sandwich
                |> Array.exists (Array.exists (fun covariance -> covariance > Tolerance.Rounding))

            JointTest(Wald.test Test.Wald Hypothesis.AllEqual (if varies then count else 0) standardized joint)

    /// The test that none shows an effect: that each is 0 or, for a ratio, 1. Of one estimate, it gives its p-value.
    let noEffect (estimates: Estimate seq) : JointTest = test Spectrum.identity estimates

    /// The test that they are all equal.
    let allEqual (estimates: Estimate seq) : JointTest = test Wald.amongAll estimates
