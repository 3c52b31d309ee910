/// Influence is keyed by patient, so estimates from two outcomes or subsets combine.
module TwoStage.Engine.Tests.PatientKeyTests

open System
open TwoStage.Engine
open Xunit

let private values = [ for k in 1..30 -> k, float (k * k % 11 + 1), float (k * 7 % 13) ]

let private meanOf patients =
    let fit = Trial.ofPatients [] patients |> ok |> Fit.create Estimators.pa |> ok
    Fit.estimate fit.Regimes.Head Estimand.Mean fit |> ok

let private measured outcome rows =
    meanOf [ for k, x, y in rows -> Patient.measured (outcome x y) |> Patient.withId (string k) ]

let private first = measured (fun x _ -> x)

[<Fact>]
let ``two outcomes combine as the outcome that combines them, in any order of rows`` () =
    sameEstimate
        (measured (fun x y -> 3.0 * x - y) values)
        (3.0 * first values - measured (fun _ y -> y) (List.rev values))

[<Fact>]
let ``overlapping subsets covary through the patients whom they share`` () =
    let early, late = List.take 20 values, List.skip 12 values

    let influence rows (k: int) =
        (values[k - 1] |> fun (_, x, _) -> x - List.averageBy (fun (_, x, _) -> x) rows)
        / float (List.length rows)

    let shared = [ 13..20 ] |> List.sumBy (fun k -> influence early k * influence late k)
    let a, b = first early, first late
    same shared (Estimate.covariance a b)
    same shared (Estimate.covariance b a)
    same (sqrt (pown a.StandardError 2 + pown b.StandardError 2 - 2.0 * shared)) (a - b).StandardError
    Assert.Equal<string>([ for k in 1..30 -> string k ], (a - b).Patients)
    sameEstimate a ((a - b) + first values + b - first values)

[<Fact>]
let ``subsets with no patient in common are independent`` () =
    Assert.Equal(0.0, Estimate.covariance (first (List.take 10 values)) (first (List.skip 10 values)))

[<Fact>]
let ``a projection reaches across outcomes`` () =
    let zero = measured (fun _ y -> y - 6.0) (List.skip 5 values)
    let improved = (Projection.onto [ zero ]).Remove(first values)
    same 0.0 (Estimate.covariance improved zero)
    Assert.True(improved.StandardError < (first values).StandardError)
    near 0.1 improved.StandardError ((Projection.onto [ zero ]).RemoveHeldOut(first values)).StandardError

[<Fact>]
let ``without identifiers, the same follow-up in every row means the same patients`` () =
    let patients = [ for k, x, _ in values -> if k % 4 = 0 then Patient.censored x else Patient.died x ]
    let costs = List.map2 (fun (_, x, _) -> Patient.accruing 0.0 x (2.0 * x)) values patients

    let cost =
        Trial.ofPatients [] costs
        |> ok
        |> Fit.create Estimators.bangTsiatis
        |> ok
        |> Fit.estimate "all" Estimand.Mean
        |> ok

    sameEstimate (Estimate.constant 0.0) (cost - 2.0 * meanOf patients)

[<Fact>]
let ``outcomes without identifiers or follow-up are not matched by row`` () =
    let mean () =
        meanOf [ for _, x, _ in values -> Patient.measured x ]

    Assert.Contains("identifier", Assert.Throws<ArgumentException>(fun () -> mean () + mean () |> ignore).Message)

[<Fact>]
let ``two trials that only number their patients alike are told apart`` () =
    let trial shift =
        meanOf
            [ for k, x, _ in values ->
                  Patient.died x |> Patient.withId (string k) |> Patient.inArm (string ((k + shift) % 2)) ]

    Assert.Contains("patient 1 had", Assert.Throws<ArgumentException>(fun () -> trial 0 - trial 1 |> ignore).Message)
