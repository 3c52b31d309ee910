/// Natural cubic regression splines, with the integrated squared second derivative as their penalty.
module internal TwoStage.Engine.Splines

open MathNet.Numerics.Interpolation
open MathNet.Numerics.Statistics

/// A smooth term's columns and penalty. The constant is left to the model's intercept.
type Term = { Columns: float[][]; Penalty: float[][] }

/// Knots at even quantiles of the distinct values; none if there are too few to bend a line.
let knots (most: int) (values: float[]) : float[] =
    let distinct = values |> Array.distinct |> Array.sort
    let size = min most distinct.Length

    if size < 4 then
        [||]
    else
        Array.init size (fun k ->
            SortedArrayStatistics.QuantileCustom(distinct, float k / float (size - 1), QuantileDefinition.R7))

/// One column for each knot but the first: the spline that is 1 there and 0 at the others, and straight outside them.
let term (knots: float[]) (values: float[]) : Term =
    let first, last = knots[0], knots[knots.Length - 1]

    let cardinals =
        Array.init (knots.Length - 1) (fun k ->
            CubicSpline.InterpolateNaturalSorted(
                knots,
                Array.init knots.Length (fun j -> if j = k + 1 then 1.0 else 0.0)
            ))

    let evaluate (spline: CubicSpline) (x: float) =
        let inside = max first (min last x)
        spline.Interpolate inside + (if x = inside then 0.0 else (x - inside) * spline.Differentiate inside)

    // Second derivatives are linear between knots, so their products integrate exactly.
    let roughness (a: float[]) (b: float[]) =
        Vector.sumOf (knots.Length - 1) (fun j ->
            let products = 2.0 * a[j] * b[j] + a[j] * b[j + 1] + a[j + 1] * b[j] + 2.0 * a[j + 1] * b[j + 1]
            (knots[j + 1] - knots[j]) * products / 6.0)

    let curvatures = cardinals |> Array.map (fun spline -> knots |> Array.map spline.Differentiate2)

    { Columns = cardinals |> Array.map (fun spline -> values |> Array.map (evaluate spline))
      Penalty = curvatures |> Array.map (fun a -> curvatures |> Array.map (roughness a)) }
