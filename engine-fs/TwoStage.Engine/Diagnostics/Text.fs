namespace TwoStage.Engine

open System
open System.Globalization

/// Numbers in messages, the same in every culture.
module internal Text =
    /// Every digit that is needed to type the value back in; empty for a missing value.
    let exact (value: float) : string =
        if Double.IsNaN value then "" else value.ToString("R", CultureInfo.InvariantCulture)

    /// Six digits, or all the whole ones of a number in the millions.
    let brief (value: float) : string =
        value.ToString(
            (if abs value >= 999_999.5 && abs value < 1e15 then "F0" else "G6"),
            CultureInfo.InvariantCulture
        )

    let count (value: int) : string =
        value.ToString CultureInfo.InvariantCulture

    let counted (value: int) (noun: string) : string =
        if value = 1 then $"1 {noun}" else $"{count value} {noun}s"

    let list (items: string seq) : string = String.Join(", ", items)

    /// As in "a, b and c".
    let all (items: string list) : string =
        if items.Length < 2 then
            list items
        else
            $"{list (List.take (items.Length - 1) items)} and {List.last items}"

    /// A p-value in a warning, as in "p = 0.0003" or "p < 0.000001".
    let pValue (p: float) : string =
        if p < 1e-6 then "p < 0.000001" else "p = " + p.ToString("0.######", CultureInfo.InvariantCulture)
