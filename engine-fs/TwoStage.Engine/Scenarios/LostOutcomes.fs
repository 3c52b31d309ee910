/// Two equal arms with a continuous outcome. Non-responders are randomized to B1 or B2. Some patients leave before
/// their response is assessed, and more non-responders than responders, and more on B2 than on B1, have no outcome.
module internal TwoStage.Engine.LostOutcomes

open Parts

[<Literal>]
let private ResponseRate = 0.4

/// The mean outcome of responders, and of non-responders on each option.
let private meanOf (effect: float) (option: int option) =
    option |> Option.fold (fun _ b -> 10.0 + effect * float b) 14.0

/// `missing` is the share lost on B1 where V1 is 0, and `slope` what V1 adds to its log odds.
let private draw (setting: string -> float) (size: int) (random: System.Random) =
    let effect, missing, slope = setting "effect", setting "missing", setting "slope"

    let patient (_: int) =
        let u () = Streams.inside (random.NextDouble())
        let v1, option = Streams.normal (u ()), (if u () < ResponseRate then None else Some(random.Next 2))
        let outcome = meanOf effect option + 2.0 * v1 + 2.0 * Streams.normal (u ())

        let odds =
            missing / (1.0 - missing)
            * exp (slope * v1)
            * (option |> Option.fold (fun _ b -> 1.0 + float b) 0.25)

        if u () < missing / 4.0 then
            v1, (nan, null, nan)
        else
            v1,
            (float (Vector.flag option.IsNone),
             option |> Option.fold (fun _ b -> $"B{b + 1}") null,
             (if u () < odds / (1.0 + odds) then nan else outcome))

    let v1, rest = Array.unzip (Array.init size patient)
    let response, treatment, outcome = Array.unzip3 rest

    Records.empty
    |> Records.add Column.arm (Array.init size (fun i -> if i % 2 = 0 then "A1" else "A2"))
    |> Records.add Column.outcome outcome
    |> Records.add Column.response response
    |> Records.add (Column.treatment 2) treatment
    |> Records.add (Column.covariate "V1") v1

let private truth (effect: float) (regime: Regime) =
    let b = Vector.flag (Regime.optionAt [] (Stage.gateName 2) regime = Some "B2")
    Ok(Truth.ofFormula (fun _ -> ResponseRate * meanOf effect None + (1.0 - ResponseRate) * meanOf effect (Some b)))

let scenario: Scenario =
    let populate (setting: string -> float) =
        { Draw = draw setting; Complete = id; Aim = Aim.Regimes(truth (setting "effect")) }

    let settings = [ between "effect" "1" -10.0 10.0; between "missing" "0.2" 0.0 0.6; between "slope" "0" -3.0 3.0 ]

    Scenario
        { Recipe.create "missing-outcomes" settings populate with
            Estimators = [| Estimators.pa; Estimators.efficient |] }
