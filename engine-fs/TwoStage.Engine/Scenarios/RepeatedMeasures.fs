/// Two equal arms with a score at weeks 0, 4, 8, 12 and 24, in which higher is better. Those whose score at week 8 is below its
/// mean on A1 are non-responders, and are randomized to B1 or B2 just after that visit.
module internal TwoStage.Engine.RepeatedMeasures

open MathNet.Numerics.Distributions
open Parts

let private weeks = [| 0.0; 4.0; 8.0; 12.0; 24.0 |]

/// The visit at which the response is assessed.
[<Literal>]
let private Assessment = 2

/// What A2 adds to a mean, and what B2 adds to that of a non-responder, in standard deviations for each unit of effect.
let private ofArm, ofOption = [| 0.0; 0.1; 0.2; 0.2; 0.2 |], [| 0.0; 0.0; 0.0; 0.3; 0.6 |]

/// Scores have a standard deviation of 1, and the same correlation between any two visits. `leaving` and `missed` are the chances
/// at each visit of a patient whose last score seen was 0, and `slope` is what that score takes from their log odds.
let private draw (setting: string -> float) (size: int) (random: System.Random) =
    let effect, correlation, slope = setting "effect", setting "correlation", setting "slope"
    let leaving, missed = setting "leaving", setting "missed"
    let u () = Streams.inside (random.NextDouble())

    let happens (chance: float) (last: float) =
        let odds = chance / (1.0 - chance) * exp (-slope * last)
        u () < odds / (1.0 + odds)

    let patient (i: int) =
        let own, option = sqrt correlation * Streams.normal (u ()), random.Next 2

        let scores =
            ofArm
            |> Array.map (fun gain ->
                own + sqrt (1.0 - correlation) * Streams.normal (u ()) + effect * gain * float (i % 2))

        let responds = scores[Assessment] > 0.0
        let mutable last, stayed = scores[0], weeks.Length

        for visit in 1 .. weeks.Length - 1 do
            stayed <- if visit < stayed && happens leaving last then visit else stayed
            let isSeen = visit < stayed && (visit = Assessment || visit = weeks.Length - 1 || not (happens missed last))

            scores[visit] <-
                if isSeen then
                    scores[visit] + (if responds then 0.0 else effect * ofOption[visit] * float option)
                else
                    nan

            last <- if isSeen then scores[visit] else last

        scores,
        (if stayed > Assessment then float (Vector.flag responds) else nan),
        (if stayed > Assessment && not responds then $"B{option + 1}" else null)

    let scores, response, treatment = Array.unzip3 (Array.init size patient)

    Records.empty
    |> Records.add Column.arm (Array.init size (fun i -> if i % 2 = 0 then "A1" else "A2"))
    |> Records.add Column.response response
    |> Records.add (Column.treatment 2) treatment
    |> Records.add
        (Column.treatmentTime 2)
        (treatment |> Array.map (fun own -> if isNull own then nan else weeks[Assessment]))
    |> Records.add Column.visitPatient (Array.init (size * weeks.Length) (fun r -> r / weeks.Length))
    |> Records.add Column.visitTime (Array.init (size * weeks.Length) (fun r -> weeks[r % weeks.Length]))
    |> Records.add Column.visitOutcome (Array.concat scores)

let private truth (effect: float) (regime: Regime) =
    let visit, arm = System.Array.IndexOf(weeks, regime.Horizon), float regime.Arm.Index
    let switched = float (Vector.flag (Regime.optionAt [] (Stage.gateName 2) regime = Some "B2"))
    let nonResponse = Normal.CDF(effect * ofArm[Assessment] * arm, 1.0, 0.0)
    Ok(Truth.ofFormula (fun _ -> effect * (ofArm[visit] * arm + nonResponse * ofOption[visit] * switched)))

let scenario: Scenario =
    let settings =
        [ between "effect" "1" -5.0 5.0
          between "correlation" "0.6" 0.0 0.99
          between "leaving" "0.05" 0.0 0.4
          between "missed" "0.05" 0.0 0.4
          between "slope" "1" -3.0 3.0 ]

    let populate (setting: string -> float) =
        { Draw = draw setting; Complete = id; Aim = Aim.Regimes(truth (setting "effect")) }

    Scenario
        { Recipe.create "visits" settings populate with
            Estimators = [| Estimators.pa; Estimators.efficient; Estimators.regression |] }
