/// The algebra of estimates, and projection.
module TwoStage.Engine.Tests.AlgebraTests

open System
open FsCheck.FSharp
open TwoStage.Engine
open TwoStage.Laws
open Xunit

let private cohort = (prognostic 12).Everyone

let private estimates =
    Gen.arrayOfLength 12 Generators.fraction |> Gen.map (Array.copy >> Estimate.ofPseudoValues cohort)

let private problems =
    Gen.zip estimates (Gen.choose (0, 4) |> Gen.bind (fun count -> Gen.listOfLength count estimates))

[<Fact>]
let ``a projection's residual is orthogonal to its columns, and no other coefficients do better`` () =
    forAll 100 (Gen.zip problems Generators.fraction) (fun ((estimate, zeros), nudge) ->
        let residual = (Projection.onto zeros).Remove estimate

        for zero in zeros do
            same 0.0 (Estimate.covariance residual zero)
            Assert.True((residual + (nudge - 0.5) * zero).StandardError >= residual.StandardError - 1e-12)

        not zeros.IsEmpty)

[<Fact>]
let ``a projection ignores the scale of its columns, and those that add nothing`` () =
    forAll 100 problems (fun (estimate, zeros) ->
        let padded =
            Projection.onto (
                List.map (fun zero -> 1e9 * zero) zeros @ List.truncate 1 zeros @ [ Estimate.constant 0.0 ]
            )

        Assert.Equal(zeros.Length, padded.Rank)
        near 1e-8 ((Projection.onto zeros).Remove estimate).Value (padded.Remove estimate).Value
        true)

[<Fact>]
let ``arithmetic agrees with numerical differentiation`` () =
    forAll 100 (Gen.three estimates) (fun (a, b, c) ->
        let numeric = Estimate.smooth (fun x -> (x[0] - x[1]) * x[2] / (x[0] + x[2])) [ a; b; c ]
        near 1e-7 0.0 ((a - b) * c / (a + c) - numeric).StandardError
        true)

[<Fact>]
let ``regimes of one arm covary, and those of two do not`` () =
    let fit = Fit.create Estimators.wkm (prognostic 200) |> ok

    let at label =
        Fit.estimate label (Estimand.Survival 0.5) fit |> ok

    Assert.True(Estimate.covariance (at "A1/B1") (at "A1/B2") > 0.0)
    Assert.Equal(0.0, Estimate.covariance (at "A1/B1") (at "A2/B1"))

[<Fact>]
let ``estimates from two trials cannot be combined`` () =
    let mean size =
        Fit.create Estimators.wkm (prognostic size) |> ok |> Fit.estimate "A1/B1" Estimand.Mean |> ok

    Assert.Throws<ArgumentException>(fun () -> mean 50 - mean 52 |> ignore) |> ignore

[<Fact>]
let ``log, exp, sqrt and plain numbers agree with numerical differentiation`` () =
    forAll 100 (Gen.two estimates) (fun (a, b) ->
        let exact = sqrt (1.0 + exp -a) * 3.0 + log (b / 2.0) - 2.0 / (a + 1.0) + (4.0 - b) - 1.0

        let plain (x: float[]) =
            sqrt (1.0 + exp -x[0]) * 3.0 + log (x[1] / 2.0) - 2.0 / (x[0] + 1.0) + (4.0 - x[1]) - 1.0

        let numeric = Estimate.smooth plain [ a; b ]
        same numeric.Value exact.Value
        near 1e-7 0.0 (exact - numeric).StandardError
        true)

[<Fact>]
let ``a ratio keeps its test and its interval however it is written`` () =
    forAll 100 (Gen.two estimates) (fun (a, b) ->
        let ratio, one = a / b, Estimate.constant 1.0

        for twin in
            [ 1.0 * ratio
              100.0 * ratio
              -ratio
              ratio / 7.0
              ratio / one
              one * ratio
              1.0 / ratio
              log ratio
              exp (log a - log b)
              sqrt ratio
              ratio * ratio ] do
            near 1e-9 ratio.PValue.Value twin.PValue.Value

        let (lower, upper), (negatedLower, negatedUpper) = (ratio.Interval 0.9).Value, ((-ratio).Interval 0.9).Value
        same (exp (fst ((log ratio).Interval 0.9).Value)) lower
        same -upper negatedLower
        same -lower negatedUpper
        same (a - b).PValue.Value ((a - b) / Estimate.constant 2.0).PValue.Value
        true)

/// The mean of 1, 2 and 6 is 3, and each patient moves it by their distance from it over 3.
[<Fact>]
let ``influence, interval and p-value are those of a mean worked by hand`` () =
    let patients = [ for id, time in [ "c", 6.0; "a", 1.0; "b", 2.0 ] -> Patient.died time |> Patient.withId id ]

    let mean =
        Records.ofPatients [] patients
        |> Trial.ofRecords (Design.withSandwichInference Design.standard)
        |> ok
        |> Fit.create Estimators.wkm
        |> ok
        |> Fit.estimate "all" Estimand.Mean
        |> ok

    Assert.Equal<string>([ "c"; "a"; "b" ], mean.Patients)
    Seq.iter2 same [ 1.0; -2.0 / 3.0; -1.0 / 3.0 ] mean.Influence
    same (3.0 - 1.959963984540054 * sqrt 14.0 / 3.0) (fst (mean.Interval 0.95).Value)
    near 1e-9 0.05 (mean - fst (mean.Interval 0.95).Value).PValue.Value

[<Fact>]
let ``a number that does not exist has no interval and no p-value`` () =
    let undefined = log (Estimate.ofPseudoValues cohort (Array.init 12 float) - 9.0)
    Assert.Equal((false, None, None), (undefined.IsFinite, undefined.Interval 0.95, undefined.PValue))

[<Fact>]
let ``a numerical derivative keeps the variance of an argument near zero`` () =
    forAll 20 (Gen.two estimates) (fun (a, b) ->
        let nearZero = b - b.Value + 3e-16
        near 1e-7 (a + nearZero).StandardError (Estimate.smooth Array.sum [ a; nearZero ]).StandardError
        true)
