/// Two equal arms, with settings for everything that makes a small trial hard: the kind of outcome, uneven odds, few
/// responders, heavy censoring and a second randomized class. A covariate V1 bears on every outcome.
module internal TwoStage.Engine.SmallTrial

open Parts

type private Outcome =
    | Survival
    | Binary
    | Normal
    | Skewed

let private outcomes = [ "survival", Survival; "binary", Binary; "normal", Normal; "skewed", Skewed ]

/// One patient's class, when it is assessed, and their outcome or lifetime. Responders do better, and more so on B2.
type private Life = { V1: float; Responds: bool; Assessed: float; Result: float }

let private life (setting: string -> float) : (int -> float) -> int -> Life =
    let outcome, responders, effect = snd outcomes[int (setting "outcome")], setting "responders", setting "effect"

    fun u option ->
        let v1, responds, assessed = Streams.normal (u 0), u 1 < responders, 0.05 + 0.2 * u 2
        let gain = if responds then 0.5 + 0.5 * effect * float option else 0.0
        let score = 0.5 * v1 + gain

        let result =
            match outcome with
            | Survival ->
                let early = exponential (exp (-0.5 * v1)) (u 3)
                if early < assessed then early else assessed + exponential (exp -score) (u 4)
            | Binary -> if u 3 < Logistic.expit (2.0 * score - 1.0) then 1.0 else 0.0
            | Normal -> score + Streams.normal (u 3)
            | Skewed -> exponential (exp -(0.5 * score)) (u 3)

        { V1 = v1
          Responds = responds
          Assessed = (if outcome.IsSurvival then assessed else -infinity)
          Result = result }

let private draw (setting: string -> float) (size: int) (random: System.Random) =
    let u (_: int) = Streams.inside (random.NextDouble())

    let timed, share, both, censoring =
        setting "outcome" = 0.0, setting "allocation", setting "classes" = 2.0, setting "censoring"

    let options = Array.init size (fun _ -> Vector.flag (u 0 >= share))
    let lives = Array.map (life setting u) options
    let ends = lives |> Array.map (fun life -> if timed then min life.Result (censoring * u 0) else life.Result)
    let reached = Array.init size (fun i -> lives[i].Assessed <= ends[i] && (both || lives[i].Responds))

    let name (i: int) =
        (if lives[i].Responds then "B" else "C") + string (options[i] + 1)

    let outcome =
        if timed then
            Records.add Column.time ends
            >> Records.add Column.died (Array.map2 (fun life ending -> life.Result <= ending) lives ends)
            >> Records.add
                (Column.treatmentTime 2)
                (Array.init size (fun i -> if reached[i] then lives[i].Assessed else nan))
        else
            Records.add Column.outcome ends

    Records.empty
    |> Records.add Column.arm (Array.init size (fun i -> if i % 2 = 0 then "A1" else "A2"))
    |> Records.add
        Column.response
        (Array.init size (fun i -> if lives[i].Assessed > ends[i] then nan else float (Vector.flag lives[i].Responds)))
    |> Records.add (Column.treatment 2) (Array.init size (fun i -> if reached[i] then name i else null))
    |> Records.add (Column.covariate "V1") (lives |> Array.map _.V1)
    |> outcome

let private truth (setting: string -> float) (regime: Regime) =
    let option =
        Vector.flag (
            [ Stage.gateName 2; "responders" ]
            |> List.exists (fun gate -> Regime.optionAt [] gate regime = Some "B2")
        )

    let live = life setting

    Ok(
        Truth.ofPotentialOutcomes (if regime.Data.Endpoint.IsTimeToEvent then regime.Horizon else infinity) (fun u ->
            (live u option).Result)
    )

let scenario: Scenario =
    let settings =
        [ oneOf "outcome" (List.map fst outcomes)
          between "allocation" "0.5" 0.05 0.95
          between "responders" "0.6" 0.05 1.0
          whole "classes" "1" 1 2
          censoring "6"
          between "effect" "0" -5.0 5.0 ]

    let populate (setting: string -> float) =
        { Draw = draw setting; Complete = id; Aim = Aim.Regimes(truth setting) }

    Scenario { Recipe.create "small-trial" settings populate with Times = [| 1.0 |]; Horizon = Some 1.0 }
