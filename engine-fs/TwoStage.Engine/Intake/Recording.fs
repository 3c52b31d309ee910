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
