/// The short cuts that only a large trial takes give what the long way does.
module TwoStage.Engine.Tests.LargeTrialTests

open TwoStage.Engine
open Xunit

let private survival (time: float) (fit: Fit) =
    Fit.estimate "A1/B2" (Estimand.Survival time) fit |> ok

[<Fact>]
let ``a median that is fitted only nearby is where the estimate crosses a half`` () =
    let fit = Fit.create Estimators.efficient (prognostic 8000) |> ok
    let median = Fit.quantile "A1/B2" 0.5 fit |> ok
    Assert.InRange((survival median fit).Value, 0.49, 0.5)
    Assert.InRange((survival (median * (1.0 - 1e-8)) fit).Value, 0.5, 0.51)

[<Fact>]
let ``a curve with one fit keeps that fit's departure from its guide to the end`` () =
    let guide =
        { Jumps = [| 1.0; 2.0; 3.0; 4.0 |]
          Values = [| 1.0; 0.8; 0.6; 0.4; 0.2 |]
          Errors = Array.create 5 0.1
          Knots = None }

    let curve = Curve.alongGuide [| 2 |] guide (fun _ -> Estimate(0.7, Cohort.nobody, [| 0.05 |], []))
    Array.iter2 same [| 1.0; 0.85; 0.7; 0.5; 0.3 |] curve.Values
    Array.iter2 same [| 0.1; 0.075; 0.05; 0.05; 0.05 |] curve.Errors

[<Fact>]
let ``a curve's errors are those of its estimates, over many blocks of patients`` () =
    let fit = Fit.create Estimators.wkm (prognostic 8000) |> ok

    for time, value, error in Fit.curve "A1/B2" fit |> ok |> Array.chunkBySize 400 |> Array.map Array.last do
        same value (survival time fit).Value
        same error (survival time fit).StandardError

[<Fact>]
let ``where a curve is not widened, calibration would add under a thousandth`` () =
    let fit = Fit.create Estimators.wkm (prognostic 50_000) |> ok
    Assert.True(SmallPaths.allLarge fit.Trial 0.5)
    Assert.False(SmallPaths.allLarge (prognostic 20_000) 0.5)
    Assert.InRange((survival 0.5 fit).Widening 1.96, 1.0, 1.001)

[<Fact>]
let ``a Cox fit that starts from a sample ends at the same maximum`` () =
    let random, size = System.Random 1, 500
    let x = Array.init size (fun _ -> random.NextDouble())
    let until = x |> Array.map (fun value -> 1 + int (200.0 * random.NextDouble() * (1.0 - value / 2.0)))

    // With Breslow's ties, copies of every row leave the coefficient as it is.
    let slope (copies: int) =
        let copied (column: 'T[]) =
            Array.concat (Array.create copies column)

        let rows: Cox.Rows =
            { Times = 201
              From = Array.zeroCreate (copies * size)
              Until = copied until
              Event = copied (Array.init size (fun i -> i % 4 > 0))
              Weight = Array.create (copies * size) 1.0
              Columns = [| copied x |] }

        (Cox.fit 0.0 Tolerance.TightFit rows).Coefficients[0]

    near 1e-8 (slope 1) (slope 201)
