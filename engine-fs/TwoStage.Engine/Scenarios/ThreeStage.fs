/// Two equal arms. Responders are randomized to B1 or B2, and on relapse again, among options that depend on which they
/// had: C1 or C2 after B1, and C3 or C4 after B2. A covariate V1 raises every hazard.
module internal TwoStage.Engine.ThreeStage

open Parts

let private second, third = [| "B1"; "B2" |], [| "C1"; "C2"; "C3"; "C4" |]

/// A life before censoring. The time of a randomization that never comes is infinite.
type private Life = { V1: float; Second: int; Third: int; Response: float; Relapse: float; Death: float }

/// `b` and `c` are the first or the second option at each stage.
let private life (effect: float) (u: int -> float) (b: int) (c: int) =
    let v1 = Streams.normal (u 0)
    let risk = exp (0.5 * v1)
    let early, response = exponential (0.8 * risk) (u 1), exponential 4.0 (u 2)
    let inRemission, relapse = exponential ((0.5 - 0.2 * effect * float b) * risk) (u 3), exponential 2.5 (u 4)
    let last = exponential ((1.2 - 0.5 * effect * float c) * risk) (u 5)
    let start = { V1 = v1; Second = b; Third = 2 * b + c; Response = infinity; Relapse = infinity; Death = early }

    if early < response then
        start
    elif inRemission < relapse then
        { start with Response = response; Death = response + inRemission }
    else
        { start with Response = response; Relapse = response + relapse; Death = response + relapse + last }

let private draw (effect: float) (censoring: float) (size: int) (random: System.Random) =
    let u (_: int) = Streams.inside (random.NextDouble())

    let lives, ends =
        Array.unzip (Array.init size (fun _ -> life effect u (random.Next 2) (random.Next 2), censoring * u 0))

    let stage (number: int) (names: string[]) (option: Life -> int) (time: Life -> float) =
        let seen i =
            time lives[i] < infinity && time lives[i] <= ends[i]

        Records.add
            (Column.treatment number)
            (Array.init size (fun i -> if seen i then names[option lives[i]] else null))
        >> Records.add (Column.treatmentTime number) (Array.init size (fun i -> if seen i then time lives[i] else nan))

    Records.empty
    |> Records.add Column.arm (Array.init size (fun i -> if i % 2 = 0 then "A1" else "A2"))
    |> Records.add Column.time (Array.map2 (fun life ending -> min life.Death ending) lives ends)
    |> Records.add Column.died (Array.map2 (fun life ending -> life.Death <= ending) lives ends)
    |> Records.add (Column.covariate "V1") (lives |> Array.map _.V1)
    |> stage 2 second _.Second _.Response
    |> stage 3 third _.Third _.Relapse

let private truth (effect: float) (regime: Regime) =
    let b = (Regime.optionAt [] (Stage.gateName 2) regime).Value
    let c = (Regime.optionAt [ Stage.gateName 2, b ] (Stage.gateName 3) regime).Value
    let b, c = System.Array.IndexOf(second, b), System.Array.IndexOf(third, c) % 2
    Ok(Truth.ofPotentialOutcomes regime.Horizon (fun u -> (life effect u b c).Death))

let scenario: Scenario =
    let populate (setting: string -> float) =
        { Draw = draw (setting "effect") (setting "censoring")
          Complete = id
          Aim = Aim.Regimes(truth (setting "effect")) }

    Scenario
        { Recipe.create "three-stage" [ between "effect" "1" -10.0 2.0; censoring "4" ] populate with
            Times = [| 1.0 |]
            Horizon = Some 1.5 }
