/// Weights for patients whose cost over follow-up is missing, in whole or for some interval.
module internal TwoStage.Engine.MissingCosts

open System

/// Who lacks a cost, and the records with 0 in its place, which then has no weight.
let find (design: Design) (records: Records) : bool[] * Records =
    let lacks, episodes = Array.zeroCreate<bool> records.Size, records.Episodes
    let zeroed = Option.map (Array.map (fun cost -> if Double.IsNaN cost then 0.0 else cost))

    match episodes.Cost, episodes.Patient, records.Cost with
    | _ when design.MissingOutcomes.IsRefused -> ()
    | Some costs, Some patient, _ ->
        for r in
            Vector.where costs.Length (fun r -> Double.IsNaN costs[r] && patient[r] >= 0 && patient[r] < lacks.Length) do
            lacks[patient[r]] <- true
    | None, _, Some totals -> totals |> Array.iteri (fun row cost -> lacks[row] <- Double.IsNaN cost)
    | _ -> ()

    lacks,
    (if Array.contains true lacks then
         { records with
             Cost = zeroed records.Cost
             Episodes = { episodes with Cost = zeroed episodes.Cost } }
     else
         records)

/// Adds the gate of having a cost. Its chance is the share among those with the same arm, later treatments and vital status,
/// or within fewer of those where that would leave somebody with nobody to stand in for them.
let weighted (log: IntakeLog) (lacks: bool[]) (data: Data) : Data =
    let gates = data.Randomizations

    let status (row: int) =
        if data.Died[row] then "had the event" else "censored"

    let treated (row: int) =
        Text.list
            [ for gate in gates do
                  if gate.Choice[row] >= 0 then
                      GateColumn.label gate gate.Choice[row]
              status row ]

    let isRepresented (stratum: int -> string) =
        [ 0 .. data.Size - 1 ]
        |> List.groupBy (fun row -> data.Arm[row], stratum row)
        |> List.forall (snd >> List.exists (Array.get lacks >> not))

    let ways =
        [ if gates.Length > 0 then
              "arm, later treatments and vital status", treated
          "arm and vital status", status
          "arm", (fun _ -> "all") ]

    match (if Array.contains true lacks then Some(ways |> List.tryFind (snd >> isRepresented)) else None) with
    | None -> data
    | Some None ->
        log.Refuse(
            Fault.setting
                "cost"
                ""
                "the cost is missing for everyone in some arm, so nobody can stand in for them. Leave that arm out with the option `where`."
        )

        data
    | Some(Some(like, stratum)) ->
        log.Warn(
            "outcomes-missing",
            $"""The cost is missing, in whole or in part, for {Vector.count lacks.Length (Array.get lacks)} of {data.Size} patients. Others with the same {like} stand in for them{if data.Effect.IsSome then ", in the effect too" else ""}, """
            + "so the results are biased if their costs differed. If a blank means that there was no cost, write 0."
        )

        let gate =
            { GateColumn.create
                  "cost"
                  GateRole.Costing
                  [| "cost recorded"; "cost missing" |]
                  (Array.map Vector.flag lacks) with
                Timed = true
                ProbabilityStrata = Some(Labels.sorted (Labels.ofTexts (Array.init data.Size stratum))) }

        { data with
            Gates = Array.insertAt (Vector.flag data.Confounded) gate data.Gates
            Assumptions =
                data.Assumptions
                @ [ $"Missing costs were allowed for by weighting, with the share of costs recorded within each {like}." ] }
