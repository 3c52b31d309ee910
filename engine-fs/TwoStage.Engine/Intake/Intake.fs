/// Checks a recorded trial, and lists every fault at once.
module internal TwoStage.Engine.Intake

open System

let blank (size: int) : Records =
    { Size = size
      Arm = None
      Time = None
      Died = None
      Outcome = None
      Stage2 = None
      Stage2Time = None
      Response = None
      ResponseTime = None
      Consent = None
      Covariates = [||]
      Stage2Covariates = [||] }

let randomized: Design =
    { Allocation = Allocation.Estimated
      Consent = ConsentModel.Ignored
      CoxCensoring = false
      Propensity = false }

let private arms (findings: Findings) (records: Records) =
    match records.Arm with
    | None -> { Names = [| "all" |]; Codes = Array.zeroCreate records.Size }
    | Some labels ->
        for row in Vector.where records.Size (fun row -> labels.Codes[row] < 0) do
            findings.Refuse(
                Fault.patient row "arm" "" "the first treatment is missing. Fill it in, or remove the patient."
            )

        let arms = Labels.sorted labels

        if arms.Names.Length > Assembly.MostRegimes then
            let message =
                $"there are {arms.Names.Length} arms, and the limit is {Assembly.MostRegimes}. Check that this column holds treatments."

            findings.Refuse(Fault.setting "arm" "" message)

        arms

let private endpoint (findings: Findings) (records: Records) =
    match records.Outcome, records.Time, records.Died with
    | None, Some time, Some died ->
        for row in 0 .. time.Length - 1 do
            findings.CheckTime(row, "time", time[row]) |> ignore

        time, died, Endpoint.Lifetime
    | Some outcome, None, _ ->
        for row in Vector.where outcome.Length (fun row -> not (Number.isUsable outcome[row])) do
            let why = if Double.IsNaN outcome[row] then "missing" else "too large"

            findings.Refuse(
                Fault.patient
                    row
                    "outcome"
                    (Text.exact outcome[row])
                    $"the outcome is {why}. Every patient needs one: fill it in, or remove the patient."
            )

        Array.zeroCreate records.Size, Array.zeroCreate records.Size, Endpoint.Measured outcome
    | _ ->
        findings.Refuse(
            Fault.setting "time" "" "give every patient either a follow-up time and an event, or an outcome."
        )

        [||], [||], Endpoint.Lifetime

/// Confounded treatment is a gate at time 0 that every patient passes.
let private propensityGate (size: int) =
    { Name = "propensity"
      Options = [| "treated" |]
      Choice = Array.zeroCreate size
      Time = Array.zeroCreate size
      Timed = true
      Required = true
      Chance = Chance.Propensity
      Brings = [||] }

/// The model that a missing covariate would bias, if there is one.
let vitalModel (design: Design) : string option =
    if design.Propensity then Some "propensity"
    elif design.CoxCensoring then Some "censoring"
    else None

/// The columns of a trial. They are sound only if no fault was found.
let check (findings: Findings) (design: Design) (records: Records) : Data =
    if records.Size = 0 then
        findings.Refuse(Fault.setting "patients" "" "there are no patients. Give at least one.")

    let arms = arms findings records
    let time, died, endpoint = endpoint findings records
    let gates = SecondStage.gates findings design records

    let vital (row: int) =
        if gates.Length > 0 && gates[0].Chance.IsLogistic && gates[0].Choice[row] >= 0 then
            Some "consent"
        else
            vitalModel design

    if design.Propensity && (records.Covariates.Length = 0 || arms.Names.Length < 2) then
        findings.Refuse(
            Fault.setting
                "propensity"
                ""
                "a propensity needs two or more groups, and the covariates that confound them. Name those covariates."
        )

    { Arms = arms.Names
      Arm = arms.Codes
      Time = time
      Died = died
      Endpoint = endpoint
      Covariates = Covariates.encode findings Fault.patient (fun _ -> true) vital records.Covariates
      Gates = if design.Propensity then Array.append [| propensityGate records.Size |] gates else gates
      CoxCensoring = design.CoxCensoring
      Notes = [] }

let finish (threads: int) (findings: Findings) (data: Data) : Result<Trial, Fault list> =
    Fault.unless findings.Faults (fun () -> Assembly.trial threads { data with Notes = findings.Notes })

let trial (threads: int) (design: Design) (records: Records) : Result<Trial, Fault list> =
    let findings = Findings()

    for field, asked in [ "censoring-model", design.CoxCensoring; "propensity", design.Propensity ] do
        if asked then
            findings.Refuse(
                Fault.setting
                    field
                    ""
                    "this model serves quality-adjusted time and cost only. Leave it out, or analyze one of those."
            )

    finish threads findings (check findings design records)
