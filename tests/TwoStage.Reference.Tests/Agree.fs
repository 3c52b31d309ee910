/// Comparisons with R's answers, and the tolerances that they justify.
module internal TwoStage.Reference.Tests.Agree

open Xunit

/// Both sides evaluate one formula or solve one equation, and a fixture keeps 14 digits.
[<Literal>]
let Rounding = 1e-11

/// R's answer is a central difference with a step of 1e-4, whose error is of the order of the step's square.
[<Literal>]
let Differenced = 1e-8

/// Each value lies within the tolerance of R's, in units of its own scale. NaN never does.
let scaled (what: string) (tolerance: float) (scales: float[]) (expected: float[]) (actual: float[]) : unit =
    Assert.Equal(expected.Length, actual.Length)

    for k in 0 .. expected.Length - 1 do
        let gap = abs (actual[k] - expected[k]) / scales[k]
        Assert.True(gap <= tolerance, $"{what} [{k}]: R has {expected[k]} and the engine {actual[k]}, a gap of {gap}.")

/// The scale is the largest of R's values.
let all (what: string) (tolerance: float) (expected: float[]) (actual: float[]) : unit =
    scaled what tolerance (Array.create expected.Length (expected |> Array.map abs |> Array.max)) expected actual

let one (what: string) (tolerance: float) (expected: float) (actual: float) : unit =
    all what tolerance [| expected |] [| actual |]
