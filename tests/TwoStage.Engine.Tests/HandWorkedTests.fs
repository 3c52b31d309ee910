/// One tied trial, worked to exact fractions. Treatments a and b have probability 1/2 each; the regime is a.
///
///   patient  gate     follow-up     Q(u)
///   1        none     died 1        1
///   2        a at 1   died 2        2
///   3        b at 2   died 2        1 before 2, then 0: the gate comes before the death
///   4        none     censored 2    1
///   5        a at 2   died 3        1 before 2, then 2
///   6        none     censored 4    1
///
///   time     at risk  dying  dL   wkm
///   1        7        1      1/7  6/7
///   2        6        2      1/3  4/7
///   3        3        2      2/3  4/21
///
/// At time 2 the deaths come first, so three are at risk of censoring: K = 2/3, and patients 5 and 6 have w = 3/2.
module TwoStage.Engine.Tests.HandWorkedTests

open TwoStage.Engine
open Xunit

let private trial =
    [ Patient.died 1.0
      Patient.died 2.0 |> Patient.through "second" "a" 1.0
      Patient.died 2.0 |> Patient.through "second" "b" 2.0
      Patient.censored 2.0
      Patient.died 3.0 |> Patient.through "second" "a" 2.0
      Patient.censored 4.0 ]
    |> Trial.ofPatients [ Gate.known "second" [ "a", 0.5; "b", 0.5 ] ]
    |> ok

let private at estimator estimand =
    Fit.upTo 4.0 estimator trial |> ok |> Fit.estimate "all/a" estimand |> ok

[<Fact>]
let ``wkm is the product over the weighted risk sets`` () =
    for time, expected in [ 0.5, 1.0; 1.0, 6.0 / 7.0; 2.0, 4.0 / 7.0; 3.0, 4.0 / 21.0 ] do
        same expected (at Estimators.wkm (Estimand.Survival time)).Value

    same (1.0 + 6.0 / 7.0 + 4.0 / 7.0 + 4.0 / 21.0) (at Estimators.wkm Estimand.Mean).Value

/// The sums of Q (dN - Y dL) / (Y - dying) through time 2 are, in 42nds: 6, 14 - 2, -1, -1 - 3.5, -1 - 7, -1 - 3.5.
[<Fact>]
let ``its variance is the sum of the squared martingales`` () =
    let squares = [ 6.0; 12.0; -1.0; -4.5; -8.0; -4.5 ] |> List.sumBy (fun term -> pown (term / 42.0) 2)
    same (4.0 / 7.0 * sqrt squares) (at Estimators.wkm (Estimand.Survival 2.0)).StandardError

[<Fact>]
let ``wrse exponentiates the hazard`` () =
    same (exp (-1.0 / 7.0 - 1.0 / 3.0)) (at Estimators.wrse (Estimand.Survival 2.0)).Value

[<Fact>]
let ``naive drops patient 3 from the start`` () =
    same (4.0 / 5.0 * 3.0 / 4.0) (at Estimators.naive (Estimand.Survival 2.0)).Value

/// w Q is 1, 2, 0, 0, 3, 3/2. The pseudo-values of survival at 2 are 0, 0, 0, 3/2, 3 - 3/4, 3/2 - 3/4.
[<Fact>]
let ``ipmw and pa weight the complete cases`` () =
    let ipmw = at Estimators.ipmw (Estimand.Survival 2.0)
    same (3.0 / 4.0) ipmw.Value
    same (sqrt (3.0 * 9.0 / 16.0 + 9.0 / 16.0 + 9.0 / 4.0) / 6.0) ipmw.StandardError
    same (3.0 / 5.0) (at Estimators.pa (Estimand.Survival 2.0)).Value
    same (20.0 / 7.5) (at Estimators.pa Estimand.Mean).Value

[<Fact>]
let ``the median is the first time at or below a half`` () =
    same 3.0 (Fit.create Estimators.wkm trial |> ok |> Fit.quantile "all/a" 0.5 |> ok)

[<Fact>]
let ``a curve that rests at a half gives the midpoint`` () =
    let even = oneStage [ for time in [ 1.0; 2.0; 5.0; 6.0 ] -> "A", time, true ]
    same 3.5 (Fit.create Estimators.wkm even |> ok |> Fit.quantile "A" 0.5 |> ok)

[<Fact>]
let ``nothing is estimated past follow-up`` () =
    let past = Fit.create Estimators.wkm trial |> ok |> Fit.estimate "all/a" (Estimand.Survival 4.5)
    Assert.Equal(Error "beyond-follow-up", past |> Result.map ignore |> Result.mapError _.Code)
    Assert.Equal("horizon", (faultsOf (Fit.upTo 4.5 Estimators.wkm trial)).Head.Field)
