namespace TwoStage.Engine

/// A warning about a result, or the reason that a result is absent.
type Note =
    {
        /// A stable name for the kind of note, such as "beyond-follow-up".
        Code: string
        /// What happened, what follows from it, and what to do.
        Message: string
    }

/// Where in the input a fault lies. Rows count from zero.
type internal Place =
    | Setting
    | PatientRow of patient: int
    | HistoryRow of interval: int

/// Something in the data or the settings that stops an analysis.
[<Sealed>]
type Fault internal (place: Place, field: string, value: string, message: string) =
    /// The position of the patient in the input, from zero, if the fault lies in one patient.
    member _.Patient: int option =
        match place with
        | PatientRow row -> Some row
        | Setting
        | HistoryRow _ -> None

    /// The position of the episode among all the patients' episodes, from zero, if the fault lies in one.
    member _.Episode: int option =
        match place with
        | HistoryRow row -> Some row
        | Setting
        | PatientRow _ -> None

    /// The column or setting at fault, such as "stage2-time" or "horizon".
    member _.Field: string = field

    /// The offending value; empty if it is missing.
    member _.Value: string = value

    /// What is wrong, and the remedy.
    member _.Message: string = message

    override _.ToString() : string =
        match place with
        | Setting -> $"{field} '{value}': {message}"
        | PatientRow row -> $"patient at index {Text.count row}, {field} '{value}': {message}"
        | HistoryRow row -> $"episode at index {Text.count row}, {field} '{value}': {message}"

module internal Number =
    /// The square of a larger number could overflow.
    [<Literal>]
    let Largest = 1e100

    /// False for a missing value, and for one that is too large.
    let inline isUsable (value: float) : bool = abs value < Largest

module internal Note =
    let create (code: string) (message: string) : Note = { Code = code; Message = message }

    let about (subject: string) (note: Note) : Note =
        { note with Message = $"{subject}: {note.Message}" }

module internal Fault =
    let setting (field: string) (value: string) (message: string) : Fault = Fault(Setting, field, value, message)

    let patient (row: int) (field: string) (value: string) (message: string) : Fault =
        Fault(PatientRow row, field, value, message)

    let unless (faults: Fault seq) (result: unit -> Result<'T, Fault list>) : Result<'T, Fault list> =
        match List.ofSeq faults with
        | [] -> result ()
        | found -> Error found
