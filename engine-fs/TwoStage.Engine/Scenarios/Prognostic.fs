/// Two equal arms, with a strong covariate at entry and another at the second randomization.
module internal TwoStage.Engine.Prognostic

open Parts

let private subject (effect: float) (noise: int) (draw: SubjectDraw) =
    let u = draw.Uniform
    let v1, v2 = Streams.normal (u 0), Streams.normal (u 1)
    let death, response = exponential (exp v1) (u 2), exponential 4.0 (u 3)
    let rate = (if draw.Treatment = 0 then 0.8 else 0.8 - 0.3 * effect) * exp (v1 + v2)

    let patient =
        if death < response then
            living draw death
        else
            { living draw (response + exponential rate (u 4)) with Gate = response }

    { patient with
        Censoring = 2.5 * u 5
        Covariates =
            if draw.Forced then
                [||]
            else
                Array.init (noise + 1) (fun k -> if k = 0 then v1 else Streams.normal (u (5 + k)))
        Stage2Covariates = [| v2 |] }

let scenario: Scenario =
    let populate (setting: string -> float) =
        let noise = int (setting "noise")

        Sampling.twoStage
            { Arms = [| "A1"; "A2" |]
              Covariates = Array.init (noise + 1) (fun k -> if k = 0 then "V1" else $"noise{k}")
              Stage2Covariates = [| "V2" |]
              Subject = subject (setting "effect") noise }

    Scenario
        { Recipe.create "prognostic" [ between "effect" "1" -10.0 2.5; whole "noise" "0" 0 90 ] populate with
            Times = [| 0.5; 1.0 |]
            Horizon = Some 1.0 }
