namespace TwoStage.Engine

open System
open System.Globalization

/// A column of labels, as positions in a list of names; -1 where missing.
[<NoEquality; NoComparison>]
type internal Labels = { Names: string[]; Codes: int[] }

/// A covariate as recorded. A missing number is NaN, which goes no further than intake.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Covariate =
    | Numeric of name: string * values: float[]
    | Category of name: string * labels: Labels

[<RequireQualifiedAccess>]
type internal ConsentModel =
    | Ignored
    | Constant
    | Logistic

/// The probabilities of the second randomization.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Allocation =
    | Estimated
    | Equal
    | Given of labels: string[] * probabilities: float[]

/// A two-stage trial as recorded, before any check. Yes and no are 1 and 0, and a missing number is NaN.
[<NoEquality; NoComparison>]
type internal Records =
    { Size: int
      Arm: Labels option
      Time: float[] option
      Died: bool[] option
      Outcome: float[] option
      Stage2: Labels option
      Stage2Time: float[] option
      Response: float[] option
      ResponseTime: float[] option
      Consent: float[] option
      Covariates: Covariate[]
      Stage2Covariates: Covariate[] }

/// What the user says about how the trial was run.
[<NoEquality; NoComparison>]
type internal Design = { Allocation: Allocation; Consent: ConsentModel; CoxCensoring: bool; Propensity: bool }

module internal Labels =
    let ofTexts (texts: string option[]) : Labels =
        let names = texts |> Array.choose id |> Array.distinct
        let position = names |> Array.mapi (fun code name -> name, code) |> dict
        { Names = names; Codes = texts |> Array.map (Option.fold (fun _ name -> position[name]) -1) }

    let number (text: string) : float option =
        match Double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, value when Double.IsFinite value -> Some value
        | _ -> None

    /// Whether two labels are one, apart from case, outer spaces, Unicode form and the spelling of a number.
    let same (a: string) (b: string) : bool =
        String.Equals(a.Trim().Normalize(), b.Trim().Normalize(), StringComparison.OrdinalIgnoreCase)
        || (number a).IsSome && number a = number b

    /// Sorts as numbers if all are numbers, and otherwise as ordinal text.
    let order (names: string[]) (codes: int[]) : int[] =
        if codes |> Array.forall (fun code -> (number names[code]).IsSome) then
            codes |> Array.sortBy (fun code -> number names[code], names[code])
        else
            codes |> Array.sortWith (fun a b -> String.CompareOrdinal(names[a], names[b]))

    /// The labels of the rows that count, in order.
    let inline sortedAmong ([<InlineIfLambda>] counts: int -> bool) (labels: Labels) : Labels =
        let used = Array.zeroCreate<bool>(labels.Names.Length + 1)
        let codes = Vector.init labels.Codes.Length (fun row -> Vector.flag (counts row) * (labels.Codes[row] + 1))

        for code in codes do
            used[code] <- true

        let kept = order labels.Names (Vector.where labels.Names.Length (fun code -> used[code + 1]))
        let renumbered = Array.create used.Length -1
        kept |> Array.iteri (fun position code -> renumbered[code + 1] <- position)

        for row in 0 .. codes.Length - 1 do
            codes[row] <- renumbered[codes[row]]

        { Names = Vector.gather labels.Names kept; Codes = codes }

    let sorted (labels: Labels) : Labels = sortedAmong (fun _ -> true) labels

/// Gathers what intake finds.
[<Sealed>]
type internal Findings() =
    let faults, notes = ResizeArray<Fault>(), ResizeArray<Note>()

    /// Enough to show what is wrong without holding a message for every row of a huge file.
    member _.Refuse(fault: Fault) : unit =
        if faults.Count < 1000 then
            faults.Add fault

    member _.Warn(code: string, message: string) : unit = notes.Add(Note.create code message)
    member _.Faults: Fault list = List.ofSeq faults
    member _.Notes: Note list = List.ofSeq notes
    member _.Clean: bool = faults.Count = 0

    /// Refuses a time that is missing, negative or infinite, and says whether it is sound.
    member findings.CheckTime(row: int, field: string, time: float) : bool =
        if time >= 0.0 && time < 1e100 then
            true
        else
            let message =
                if Double.IsNaN time && field = "stage2-time" then
                    "the time is missing. Fill it in or, if the patient was not randomized again, leave the second treatment blank."
                elif Double.IsNaN time then
                    "the time is missing. Fill it in, or remove the patient."
                elif time < 0.0 then
                    "a time cannot be negative. Give the time since the first randomization."
                else
                    "the time is too large. Give the time since the first randomization."

            findings.Refuse(Fault.patient row field (Text.exact time) message)
            false
