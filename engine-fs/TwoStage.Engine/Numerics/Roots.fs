/// Roots of functions of one variable.
module internal TwoStage.Engine.Roots

open MathNet.Numerics.RootFinding

/// The root between two points of a function that is continuous there, by Brent's method; the second point if it has none.
let between (f: float -> float) (first: float) (second: float) : float =
    match Brent.TryFindRoot(System.Func<float, float> f, min first second, max first second, 1e-11, 100) with
    | true, root -> root
    | _ -> second
