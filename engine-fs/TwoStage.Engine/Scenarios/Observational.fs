/// Quality-adjusted time where one covariate drives treatment, survival and censoring. Treatment does nothing.
module internal TwoStage.Engine.Observational

open Parts

let private subject (draw: SubjectDraw) =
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
    let populate _ =
        Sampling.quality { oneArm subject with Arms = [| "A"; "B" |]; Covariates = [| "W" |] }

    let cautions (design: Design) =
        [ if not (design.Propensity && design.Censoring.IsCovariates) then
              Note.create
                  "no-bias-model"
                  "Treatment and censoring depend on the covariate here, so without both a propensity and a Cox model of censoring the estimates are biased." ]

    Scenario
        { Recipe.create "observational" [] populate with
            Times = [| 65.0 |]
            Horizon = Some 200.0
            Cautions = cautions }
