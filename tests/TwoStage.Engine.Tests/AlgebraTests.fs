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
