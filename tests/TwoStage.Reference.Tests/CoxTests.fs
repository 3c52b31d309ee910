/// The Cox model against R/cox.R.
module TwoStage.Reference.Tests.CoxTests

open Xunit
open TwoStage.Engine
open TwoStage.Reference.Tests.Fixture

let private answers = load "cox"

/// Times are whole numbers from 1, so time t is number t - 1.
let private rows: Cox.Rows =
    let data = answers?data

    { Times = int (Array.max (numbers data?stop))
      From = Array.map int (numbers data?start)
      Until = Array.map int (numbers data?stop)
      Event = numbers data?event |> Array.map ((=) 1.0)
      Weight = numbers data?weight
      Columns = [| numbers data?a; numbers data?b |] }

[<Fact>]
let ``coefficients and baseline hazard match coxph`` () =
    let beta = (Cox.fit 0.0 1e-12 rows).Coefficients
    Agree.all "coxph" Agree.Rounding (numbers answers?coefficients) beta
    Agree.all "baseline" Agree.Rounding (numbers answers?baseline) (Cox.baseline rows beta).Cumulative

[<Fact>]
let ``penalized coefficients match coxph with a ridge`` () =
    Agree.all "ridge" Agree.Rounding (numbers answers?ridge) (Cox.fit 5.0 1e-12 rows).Coefficients

[<Fact>]
let ``influence matches dfbeta`` () =
    let fit = Cox.fit 0.0 1e-12 rows

    for direction, dfbeta in Array.zip [| [| 1.0; 0.0 |]; [| 0.0; 1.0 |] |] (matrix answers?dfbeta) do
        Agree.all "dfbeta" Agree.Rounding dfbeta (Cox.influence rows fit direction)
