/// Van der Laan and Hubbard (1999), section 5: the utility is 0 until a uniform time, then 1.
module internal TwoStage.Engine.LaanHubbard

open Parts

let private subject (sigma: float) (draw: SubjectDraw) =
    let u = draw.Uniform
    let lifetime, onset = exponential (1.0 / 120.0) (u 0), 100.0 * u 1

    { living draw lifetime with
        Onset = onset
        Censoring = exponential (1.0 / 100.0) (u 2)
        Covariates = [| max 0.0 (lifetime - onset) + sigma * Streams.normal (u 3) |] }

let scenario: Scenario =
    let populate (setting: string -> float) =
        Sampling.quality { oneArm (subject (setting "sigma")) with Arms = [| "all" |]; Covariates = [| "W" |] }

    Scenario
        { Recipe.create "laan-hubbard" [ between "sigma" "50" 0.0 1e6 ] populate with
            Source = Some Sources.laanHubbard
            Times = [| 20.0; 65.0; 110.0 |]
            HorizonForMeans = Some 250.0 }
