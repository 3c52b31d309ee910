namespace TwoStage.Engine

open System
open System.Globalization

/// A column of labels, as positions in a list of names; -1 where missing.
[<NoEquality; NoComparison>]
type internal Labels = { Names: string[]; Codes: int[] }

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
