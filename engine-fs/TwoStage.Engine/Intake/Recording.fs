namespace TwoStage.Engine

open System.Collections.Generic

/// Makes and reads the records of a trial.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Records =
    /// No columns yet.
    let empty: Records = Transposition.empty

    /// Adds a column, whose values are copied. It replaces an earlier one, unless it is a covariate.
    let add (column: Column<'Value>) (values: IReadOnlyList<'Value>) (records: Records) : Records =
        column.Set(values, records)

    /// A column's values; none if it was not recorded.
    let tryGet (column: Column<'Value>) (records: Records) : IReadOnlyList<'Value> option = column.Get records

    /// Gives identifiers that the caller has already found to be distinct. They are looked up, by row, only if needed.
    let withDistinctIds (idOf: int -> string) (records: Records) : Records =
        { records with Ids = Identifiers.Distinct idOf }

    /// Adds a column that is not part of the design. It is read only to check that it does not predict a later
    /// treatment, so its values need be given for some rows only. Numbers are written as in "1.5".
    let addOther
        (name: string)
        (rows: IReadOnlyList<int>)
        (values: IReadOnlyList<string>)
        (records: Records)
        : Records =
        if rows.Count <> values.Count then
            invalidArg (nameof values) "There must be one value for each row."

        { records with
            Others = { Name = name; Rows = Seq.toArray rows; Values = Labels.ofTexts values } :: records.Others }

    /// The records of some patients, with any number of gates, listed in the order in which patients meet them.
    let ofPatients (gates: Gate list) (patients: Patient seq) : Records =
        Transposition.records gates (Array.ofSeq patients)

/// Makes trials. Each function gives a checked trial, or all its faults.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Trial =
    /// A trial from its records, sorted on at most a number of threads. That number changes no result.
    let ofRecordsOn (threads: int) (design: Design) (records: Records) : Result<Trial, Fault list> =
        Intake.trial threads design records

    /// A trial from its records.
    let ofRecords (design: Design) (records: Records) : Result<Trial, Fault list> = ofRecordsOn 1 design records

    /// A trial with any number of gates, listed in the order in which patients meet them.
    let ofPatients (gates: Gate list) (patients: Patient seq) : Result<Trial, Fault list> =
        ofRecords Design.standard (Records.ofPatients gates patients)

    /// An estimate that was worked out elsewhere, from its value and each patient's influence in the order of the input.
    /// The influence is the derivative with respect to the patient's case weight, as `Estimate.Influence` gives it: for a
    /// mean, (y - mean) / n. The estimate then combines with any other of this trial.
    let estimate (value: float) (influence: float seq) (trial: Trial) : Estimate =
        match Array.ofSeq influence with
        | byRow when byRow.Length = trial.Size ->
            Estimate.ofInfluence trial.Everyone value (Vector.gather byRow trial.Everyone.Roster.Rows)
        | _ -> invalidArg (nameof influence) $"There must be one value for each of the trial's {trial.Size} patients."
