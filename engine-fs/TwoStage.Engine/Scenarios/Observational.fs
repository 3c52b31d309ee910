/// Quality-adjusted time where one covariate drives treatment, survival and censoring. Treatment does nothing.
module internal TwoStage.Engine.Observational

open Parts

let private subject (draw: Draw) =
    let u = draw.Uniform
    let w, onset = 2.0 * u 0 - 1.0, 100.0 * u 1
    // Censoring is exp(0.7) times as fast while the utility is 0.
    let exposure, faster = exponential (exp (0.5 * w) / 200.0) (u 3), exp 0.7

    { living draw (exponential (1.0 / (120.0 * exp w)) (u 2)) with
        Arm =
            if draw.Forced then draw.Arm
            elif u 4 < Logistic.expit w then 0
            else 1
        Onset = onset
        Censoring = if exposure < faster * onset then exposure / faster else onset + exposure - faster * onset
        Covariates = [| w |] }

let scenario: Scenario =
    Scenario(
        "observational",
        Kind.Quality,
        [| 65.0 |],
        Some 200.0,
        [],
        fun _ -> { oneArm subject with Arms = [| "A"; "B" |]; Covariates = [| "W" |] }
    )
