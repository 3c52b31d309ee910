/// Two arms in clinics of uneven size. Non-responders are randomized to B1 or B2. Either randomization may be of whole clinics.
module internal TwoStage.Engine.Clinics

open MathNet.Numerics.Distributions
open Parts

[<Literal>]
let private ResponseRate = 0.4

/// When the response is assessed, in a trial of survival.
[<Literal>]
let private Assessed = 0.25

/// What a response, or else B2, adds to the outcome in standard deviations, or takes from the log of the later hazard.
let private gain (effect: float) (option: int option) =
    option |> Option.fold (fun _ b -> effect * float b) 0.5

/// Each patient's clinic. Sizes are lognormal with a coefficient of variation, and each clinic has at least one patient.
let private clinics (count: int) (variation: float) (size: int) (random: System.Random) =
    let sigma = sqrt (log (1.0 + variation * variation))
    let ends = Vector.cumulative count (fun _ -> exp (sigma * Streams.normal (random.NextDouble())))

    let before (k: int) =
        k + int (round (float (size - count) * ends[k] / ends[count]))

    [| for k in 0 .. count - 1 do
           yield! Array.create (before (k + 1) - before k) k |]

/// A standard normal score decides the outcome. The clinic has the share `icc` of its variance, and V1 explains a quarter of
/// the rest. V2 belongs to the clinic, and does nothing.
let private draw (setting: string -> float) (size: int) (random: System.Random) =
    let effect, icc, assigned, outcome = setting "effect", setting "icc", setting "assigned", setting "outcome"
    let count = max 2 (int (round (float size / setting "size")))
    let clinic, u = clinics count (setting "variation") size random, fun () -> Streams.inside (random.NextDouble())

    let course (_: int) =
        if u () < ResponseRate then None else Some(random.Next 2)

    let normals (length: int) =
        Array.init length (fun _ -> Streams.normal (u ()))

    let shared, v2, v1 = normals count, normals count, normals size
    let options = if assigned = 0.0 then Vector.gather (Array.init count course) clinic else Array.init size course

    let scores =
        normals size
        |> Array.mapi (fun i noise ->
            sqrt icc * shared[clinic[i]] + sqrt (1.0 - icc) * (0.5 * v1[i] + sqrt 0.75 * noise))

    let lifetime (i: int) =
        let unit = -log(Normal.CDF(0.0, 1.0, -scores[i]))
        if unit < Assessed then unit else Assessed + (unit - Assessed) * exp (gain effect options[i])

    let lives = Array.init size lifetime
    let ends = lives |> Array.map (fun life -> min life (3.0 * u ()))

    let ifReached (absent: 'T) (value: int option -> 'T) =
        Array.init size (fun i -> if outcome = 2.0 && ends[i] < Assessed then absent else value options[i])

    let measured = Array.init size (fun i -> scores[i] + gain effect options[i])

    Records.empty
    |> Records.add
        Column.arm
        (Array.init size (fun i -> if (if assigned = 2.0 then i else clinic[i]) % 2 = 0 then "A1" else "A2"))
    |> Records.add Column.cluster (clinic |> Array.map (fun k -> $"C{k + 1}"))
    |> Records.add Column.response (ifReached nan (Option.isNone >> Vector.flag >> float))
    |> Records.add (Column.treatment 2) (ifReached null (Option.fold (fun _ b -> $"B{b + 1}") null))
    |> Records.add (Column.covariate "V1") v1
    |> Records.add (Column.covariate "V2") (Vector.gather v2 clinic)
    |> if outcome = 2.0 then
           Records.add Column.time ends
           >> Records.add Column.died (Array.map2 (<=) lives ends)
           >> Records.add (Column.treatmentTime 2) (ifReached nan (Option.fold (fun _ _ -> Assessed) nan))
       else
           Records.add
               Column.outcome
               (measured |> Array.map (fun y -> if outcome = 0.0 then y else float (Vector.flag (y > 0.0))))

let private truth (setting: string -> float) (regime: Regime) =
    let b = Vector.flag (Regime.optionAt [] (Stage.gateName 2) regime = Some "B2")

    let value (estimand: Estimand) (option: int option) =
        let shift = gain (setting "effect") option

        let survival (time: float) =
            exp (-(min time Assessed) - max 0.0 (time - Assessed) * exp -shift)

        match setting "outcome", estimand with
        | 0.0, _ -> shift
        | 1.0, _ -> Normal.CDF(0.0, 1.0, shift)
        | _, Estimand.Survival time -> survival time
        | _, Estimand.Mean ->
            let early = min regime.Horizon Assessed
            1.0 - survival early + (survival early - survival regime.Horizon) * exp shift

    Ok(
        Truth.ofFormula (fun estimand ->
            ResponseRate * value estimand None + (1.0 - ResponseRate) * value estimand (Some b))
    )

let scenario: Scenario =
    let settings =
        [ oneOf "outcome" [ "normal"; "binary"; "survival" ]
          oneOf "assigned" [ "all"; "first"; "none" ]
          between "size" "10" 1.5 100.0
          between "variation" "0.6" 0.0 2.0
          between "icc" "0.1" 0.0 0.9
          between "effect" "0" -5.0 5.0 ]

    let populate (setting: string -> float) =
        { Draw = draw setting; Complete = id; Aim = Aim.Regimes(truth setting) }

    Scenario { Recipe.create "clusters" settings populate with Times = [| 1.0 |]; Horizon = Some 1.0 }
