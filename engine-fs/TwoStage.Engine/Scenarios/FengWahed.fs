/// Feng and Wahed (2006), section 5: one arm, with censoring.
module internal TwoStage.Engine.FengWahed

open Parts

let private subject (response: float) (draw: SubjectDraw) =
    let u = draw.Uniform

    let patient =
        if u 0 >= response then
            living draw (exponential 2.22 (u 1))
        else
            let gate, first = exponential 6.67 (u 1), exponential (exp 0.29) (u 2)
            let after = if draw.Treatment = 0 then first else exponential (exp (0.29 - 0.67 * first)) (u 3)
            { living draw (gate + after) with Gate = gate }

    { patient with Censoring = 2.5 * u 4 }

let scenario: Scenario =
    let populate (setting: string -> float) =
        Sampling.twoStage (oneArm (subject (setting "response")))

    Scenario
        { Recipe.create "feng-wahed" [ between "response" "0.4" 0.01 1.0 ] populate with
            Source = Some Sources.fengWahed
            Times = [| 0.5; 1.0 |]
            Horizon = Some 1.5 }
