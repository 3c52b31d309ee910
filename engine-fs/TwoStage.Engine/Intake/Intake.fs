/// Checks a recorded trial, and lists every fault at once.
module internal TwoStage.Engine.Intake

open System

let blank (size: int) : Records =
    { Size = size
      Ids = lazy None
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

let private arms (log: IntakeLog) (records: Records) =
    match records.Arm with
    | None -> { Names = [| "all" |]; Codes = Array.zeroCreate records.Size }
    | Some labels ->
        for row in Vector.where records.Size (fun row -> labels.Codes[row] < 0) do
            log.Refuse(Fault.patient row "arm" "" "the first treatment is missing. Fill it in, or remove the patient.")

        let arms = Labels.sorted labels

        if arms.Names.Length > Trials.MostRegimes then
            let message =
                $"there are {arms.Names.Length} arms, and the limit is {Trials.MostRegimes}. Check that this column holds treatments."

            log.Refuse(Fault.setting "arm" "" message)

        arms

let private endpoint (log: IntakeLog) (records: Records) =
    match records.Outcome, records.Time, records.Died with
    | None, Some time, Some died ->
        for row in 0 .. time.Length - 1 do
            log.CheckTime(row, "time", time[row]) |> ignore

        time, died, Endpoint.Lifetime
    | Some outcome, None, _ ->
        for row in Vector.where outcome.Length (fun row -> not (Number.isUsable outcome[row])) do
            let why = if Double.IsNaN outcome[row] then "missing" else "too large"

            log.Refuse(
                Fault.patient
                    row
                    "outcome"
                    (Text.exact outcome[row])
                    $"the outcome is {why}. Every patient needs one: fill it in, or remove the patient."
            )

        Array.zeroCreate records.Size, Array.zeroCreate records.Size, Endpoint.Measured outcome
    | _ ->
        log.Refuse(Fault.setting "time" "" "give every patient either a follow-up time and an event, or an outcome.")

        [||], [||], Endpoint.Lifetime

/// Confounded treatment is a gate at time 0 that every patient passes.
let private propensityGate (size: int) =
    { Name = "propensity"
      Options = [| "treated" |]
      Choice = Array.zeroCreate size
      Time = Array.zeroCreate size
      Timed = true
      Required = true
      Model = ProbabilityModel.Propensity
      Covariates = [||] }

/// The model that a missing covariate would bias, if there is one.
let vitalModel (design: Design) : string option =
    if design.Propensity then Some "propensity"
    elif design.CoxCensoring then Some "censoring"
    else None

/// The columns of a trial. They are sound only if no fault was found.
let check (log: IntakeLog) (design: Design) (records: Records) : Data =
    if records.Size = 0 then
        log.Refuse(Fault.setting "patients" "" "there are no patients. Give at least one.")

    let arms = arms log records
    let time, died, endpoint = endpoint log records
    let gates = SecondStage.gates log design records

    let vital (row: int) =
        if gates.Length > 0 && gates[0].Model.IsLogistic && gates[0].Choice[row] >= 0 then
            Some "consent"
        else
            vitalModel design

    if design.Propensity && (records.Covariates.Length = 0 || arms.Names.Length < 2) then
        log.Refuse(
            Fault.setting
                "propensity"
                ""
                "a propensity needs two or more groups, and the covariates that confound them. Name those covariates."
        )

    { Ids = records.Ids
      Arms = arms.Names
      Arm = arms.Codes
      Time = time
      Died = died
      Causes = [||]
      Cause = [||]
      Endpoint = endpoint
      Covariates = Covariates.encode log Fault.patient (fun _ -> true) vital records.Covariates
      Gates = if design.Propensity then Array.append [| propensityGate records.Size |] gates else gates
      CoxCensoring = design.CoxCensoring
      Notes = [] }

let finish (threads: int) (log: IntakeLog) (data: Data) : Result<Trial, Fault list> =
    Fault.unless log.Faults (fun () -> Trials.assemble threads { data with Notes = log.Notes })

let trial (threads: int) (design: Design) (records: Records) : Result<Trial, Fault list> =
    let log = IntakeLog()

    for field, asked in [ "censoring-model", design.CoxCensoring; "propensity", design.Propensity ] do
        if asked then
            log.Refuse(
                Fault.setting
                    field
                    ""
                    "this model serves quality-adjusted time and cost only. Leave it out, or analyze one of those."
            )

    finish threads log (check log design records)
