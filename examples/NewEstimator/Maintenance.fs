/// A scenario of one's own: responders are randomized 2:1 to maintenance or observation.
module NewEstimator.Maintenance

open TwoStage.Engine

let private patient (draw: Draw) : Patient =
    let frailty = draw.Normal()
    let death, response = draw.Exponential(exp frailty), draw.Exponential 3.0

    let whole =
        if death < response then
            Patient.died death
        else
            let option = draw.Option("second", [ "maintain", 2.0 / 3.0; "observe", 1.0 / 3.0 ])
            let rate = exp frailty * (if option = "maintain" then 0.5 else 0.8)
            Patient.died (response + draw.Exponential rate) |> Patient.through "second" option response

    draw.Censor(3.0 * draw.Uniform(), whole |> Patient.withCovariate "frailty" frailty)

let scenario () : Scenario =
    Scenario.create "maintenance" [ "induction" ] [ Gate.estimated "second" ] patient
    |> Scenario.withTimes [ 1.0 ]
    |> Scenario.withHorizon 1.5
