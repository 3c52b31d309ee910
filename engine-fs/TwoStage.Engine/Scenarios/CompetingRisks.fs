/// Two equal arms in which relapse, cause 1, competes with death in remission, cause 2. B2 prevents relapse and is more
/// toxic. V1, known at entry, bears on both; V2, known at the second randomization, on relapse.
module internal TwoStage.Engine.CompetingRisks

open Parts

let private subject (effect: float) (draw: SubjectDraw) =
    let u, onB2 = draw.Uniform, effect * float draw.Treatment
    let v1, v2, response = Streams.normal (u 0), Streams.normal (u 1), exponential 4.0 (u 2)

    let first (relapse: float) (toxicity: float) (time: float) (which: float) =
        exponential (relapse + toxicity) time, (if which * (relapse + toxicity) < relapse then 0 else 1)

    let early, earlyCause = first (0.7 * exp v1) (0.3 * exp (-0.5 * v1)) (u 3) (u 4)

    let late, lateCause =
        first ((0.6 - 0.25 * onB2) * exp (v1 + v2)) ((0.2 + 0.1 * onB2) * exp (-0.5 * v1)) (u 5) (u 6)

    let patient =
        if early < response then
            { living draw early with Cause = earlyCause }
        else
            { living draw (response + late) with Gate = response; Cause = lateCause }

    { patient with Censoring = 3.0 * u 7; Covariates = [| v1 |]; Stage2Covariates = [| v2 |] }

let scenario: Scenario =
    let populate (setting: string -> float) =
        Sampling.withCauses
            { Arms = [| "A1"; "A2" |]
              Covariates = [| "V1" |]
              Stage2Covariates = [| "V2" |]
              Subject = subject (setting "effect") }

    Scenario
        { Recipe.create "competing-risks" [ between "effect" "1" -1.0 2.0 ] populate with
            Times = [| 1.0 |]
            Horizon = Some 1.0 }
