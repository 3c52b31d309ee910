namespace TwoStage.Laws

open System.Globalization
open TwoStage.Engine

/// A generated patient, in a form that a law can read and change.
type internal Sketch =
    {
        Arm: string
        Stratum: string option
        Cluster: string option
        Time: float
        Died: bool
        /// The gate, the option taken and the time.
        Crossings: (string * string * float) list
        /// By gate, where each patient has their own.
        Probabilities: Map<string, float>
        Covariates: Map<string, float>
        /// The start, the stop and the amount.
        Accruals: (float * float * float) list
    }

module internal Sketch =
    /// Every digit of a number, the same in every culture.
    let exact (value: float) : string =
        value.ToString("R", CultureInfo.InvariantCulture)

    let died (time: float) : Sketch =
        { Arm = "all"
          Stratum = None
          Cluster = None
          Time = time
          Died = true
          Crossings = []
          Probabilities = Map.empty
          Covariates = Map.empty
          Accruals = [] }

    /// Gives a patient, who has only an outcome, all else that a sketch says.
    let complete (sketch: Sketch) (patient: Patient) : Patient =
        patient
        |> Patient.inArm sketch.Arm
        |> Option.foldBack Patient.inCluster sketch.Cluster
        |> List.foldBack (fun (gate, option, time) -> Patient.through gate option time) (List.rev sketch.Crossings)
        |> Option.foldBack Patient.inProbabilityStratum sketch.Stratum
        |> Map.foldBack Patient.withProbabilityAt sketch.Probabilities
        |> Map.foldBack Patient.withCovariate sketch.Covariates
        |> List.foldBack (fun (start, stop, amount) -> Patient.accruing start stop amount) (List.rev sketch.Accruals)

    let toPatient (sketch: Sketch) : Patient =
        complete sketch ((if sketch.Died then Patient.died else Patient.censored) sketch.Time)

    let describe (sketch: Sketch) : string =
        [ sketch.Arm
          (if sketch.Died then "died at " else "censored at ") + exact sketch.Time
          for gate, option, time in sketch.Crossings do
              $"{gate} {option} at {exact time}"
          for stratum in Option.toList sketch.Stratum do
              $"stratum {stratum}"
          for KeyValue(gate, probability) in sketch.Probabilities do
              $"probability {exact probability} at {gate}"
          for KeyValue(name, value) in sketch.Covariates do
              $"{name} = {exact value}"
          for start, stop, amount in sketch.Accruals do
              $"{exact amount} from {exact start} to {exact stop}" ]
        |> String.concat ", "

/// A small trial: what `Trial.ofPatients` takes.
[<Sealed>]
type Case internal (gatesUnder: (string -> string) -> Gate list, sketches: Sketch list) =
    member internal _.Sketches: Sketch list = sketches

    /// The gates once their options are renamed.
    member internal _.GatesUnder(rename: string -> string) : Gate list = gatesUnder rename

    member internal _.With(changed: Sketch list) : Case = Case(gatesUnder, changed)

    /// The gates, in order.
    member _.Gates: Gate list = gatesUnder id

    /// The patients.
    member _.Patients: Patient list = List.map Sketch.toPatient sketches

    /// The gates' names, then a line for each patient.
    override case.ToString() : string =
        String.concat
            "\n"
            ("gates: " + String.concat ", " (case.Gates |> List.map _.Name) :: List.map Sketch.describe sketches)
