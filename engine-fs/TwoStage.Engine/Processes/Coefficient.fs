namespace TwoStage.Engine

/// A number for each death index: `Multiple` times the product of the `Factors`. A short product is left unmultiplied
/// until it is read, so that a formula in processes takes little more memory than a loop written by hand.
[<NoEquality; NoComparison>]
type internal Coefficient = { Multiple: float; Factors: float[] list }

module internal Coefficient =
    [<Literal>]
    let private MostFactors = 3

    let constant (value: float) : Coefficient = { Multiple = value; Factors = [] }

    let varying (values: float[]) : Coefficient =
        { Multiple = 1.0; Factors = [ values ] }

    let at (s: int) (coefficient: Coefficient) : float =
        coefficient.Factors |> List.fold (fun product factor -> product * factor[s]) coefficient.Multiple

    /// Writes the values at the first so many indices.
    let writeTo (target: float[]) (length: int) (coefficient: Coefficient) : unit =
        System.Array.Fill(target, coefficient.Multiple, 0, length)

        for factor in coefficient.Factors do
            Vector.multiplyFirst length target factor

    /// The values as an array, which may be shared and must not be changed.
    let values (length: int) (coefficient: Coefficient) : float[] =
        match coefficient with
        | { Multiple = 1.0; Factors = [ only ] } -> only
        | _ ->
            let product = Vector.blank<float> length
            writeTo product length coefficient
            product

    let isSame (a: Coefficient) (b: Coefficient) : bool =
        a.Multiple = b.Multiple
        && a.Factors.Length = b.Factors.Length
        && List.forall2 LanguagePrimitives.PhysicalEquality a.Factors b.Factors

    let multiply (a: Coefficient) (b: Coefficient) : Coefficient =
        match { Multiple = a.Multiple * b.Multiple; Factors = a.Factors @ b.Factors } with
        | { Multiple = 0.0 } -> constant 0.0
        | long when long.Factors.Length > MostFactors -> varying (values long.Factors.Head.Length long)
        | short -> short

    let add (a: Coefficient) (b: Coefficient) : Coefficient =
        match a.Factors @ b.Factors with
        | _ when a.Multiple = 0.0 -> b
        | _ when b.Multiple = 0.0 -> a
        | [] -> constant (a.Multiple + b.Multiple)
        | some :: _ -> varying (Vector.add (values some.Length a) (values some.Length b))
