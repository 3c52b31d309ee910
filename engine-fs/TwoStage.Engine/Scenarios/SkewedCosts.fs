/// Two equal arms with lognormal costs and two states, in years. A2 and B2 each lengthen life, and cost more.
module internal TwoStage.Engine.SkewedCosts

open Parts

let private utilities = [ "well", 0.9; "ill", 0.5 ]

/// A stretch of life in one state, or an instant.
type private Spell = { Start: float; Stop: float; State: int; Cost: float }

type private Life = { Gate: float; Death: float; Spells: Spell list }

let private life (setting: string -> float) (arm: int) (option: int) (u: int -> float) =
    let effect, skew = setting "effect", setting "skew"

    let lognormal (k: int) =
        exp (skew * Streams.normal (u k) - skew * skew / 2.0)

    let early, response, expense =
        exponential (exp (-0.3 * effect * float arm)) (u 0), exponential 4.0 (u 1), lognormal 2

    let relapse =
        if early < response then
            early
        else
            response + exponential (0.7 * exp (-0.6 * effect * float option)) (u 3)

    let gate, death = min response early, relapse + exponential 2.0 (u 4)

    let spell (start: float) (stop: float) (state: int) (yearly: float) =
        { Start = start; Stop = stop; State = state; Cost = yearly * expense * (stop - start) }

    { Gate = if early < response then infinity else response
      Death = death
      Spells =
        [ { Start = 0.0; Stop = 0.0; State = 0; Cost = (8000.0 + 4000.0 * float arm) * lognormal 5 }
          spell 0.0 gate 0 4000.0
          if gate < relapse then
              spell gate relapse 0 (4000.0 + 8000.0 * float option)
          spell relapse death 1 15000.0 ] }

/// The spells as they are seen up to a time.
let private upTo (time: float) (life: Life) =
    [ for spell in life.Spells do
          if spell.Stop <= time then
              spell
          elif spell.Start < time then
              { spell with Stop = time; Cost = spell.Cost * (time - spell.Start) / (spell.Stop - spell.Start) } ]

let private draw (setting: string -> float) (size: int) (random: System.Random) =
    let u (_: int) = Streams.inside (random.NextDouble())
    let options = Array.init size (fun _ -> Vector.flag (u 0 >= 0.5))
    let lives = options |> Array.mapi (fun i option -> life setting (i % 2) option u)
    let ends = lives |> Array.map (fun life -> min life.Death (0.5 + 4.0 * u 0))

    let owners, spells =
        Array.unzip
            [| for i in 0 .. size - 1 do
                   for spell in upTo ends[i] lives[i] -> i, spell |]

    let reached (i: int) = lives[i].Gate <= ends[i]

    Records.empty
    |> Records.add Column.arm (Array.init size (fun i -> if i % 2 = 0 then "A1" else "A2"))
    |> Records.add Column.time ends
    |> Records.add Column.died (Array.map2 (fun life ending -> life.Death <= ending) lives ends)
    |> Records.add (Column.treatment 2) (Array.init size (fun i -> if reached i then $"B{options[i] + 1}" else null))
    |> Records.add (Column.treatmentTime 2) (Array.init size (fun i -> if reached i then lives[i].Gate else nan))
    |> Records.add Column.episodePatient owners
    |> Records.add Column.episodeStart (spells |> Array.map _.Start)
    |> Records.add Column.episodeStop (spells |> Array.map _.Stop)
    |> Records.add Column.episodeState (spells |> Array.map (fun spell -> fst utilities[spell.State]))
    |> Records.add Column.episodeCost (spells |> Array.map _.Cost)

let private truth (setting: string -> float) (regime: Regime) =
    let option = Vector.flag (Regime.optionAt [] (Stage.gateName 2) regime = Some "B2")

    let mean (amount: Spell -> float) =
        (Truth.ofPotentialOutcomes
            infinity
            (life setting regime.Arm.Index option >> upTo regime.Horizon >> List.sumBy amount))
            .Mean.Value

    mean _.Cost, mean (fun spell -> snd utilities[spell.State] * (spell.Stop - spell.Start))

let scenario: Scenario =
    let populate (setting: string -> float) =
        { Draw = draw setting
          Complete = Design.forCostEffectiveness >> Design.withUtilities utilities
          Aim = Aim.CostEffectiveness(setting "willingness", truth setting) }

    let settings =
        [ between "effect" "1" -3.0 3.0; between "skew" "1" 0.0 2.0; between "willingness" "50000" 0.0 1e9 ]

    Scenario
        { Recipe.create "cost-effectiveness" settings populate with
            Estimators = [| Estimators.zhaoTian |]
            Horizon = Some 2.0 }
