/// Allows for many comparisons at once: adjusted p-values, the critical value that inverts them, and the best set.
module internal TwoStage.Engine.Multiplicity

open MathNet.Numerics

/// Sidak's bound on the chance that any of some tests has a p-value so small.
let sidak (tests: int) (p: float) : float =
    -SpecialFunctions.Expm1(float tests * SpecialFunctions.Log1p(-min (1.0 - Tolerance.Negligible) p))

/// The joint law of some deviates, given each as a combination of independent standard normal variables. The lattice that
/// integrates it favours no direction but is not exactly even, so the variables are first put on axes that their deviates
/// and correlations alone decide. Labels, which give the order and the signs, then change no p-value.
let private lawOf (twoSided: bool) (loadings: float[][]) (z: float[]) =
    let squares = loadings |> Array.map (fun row -> Vector.dot row row)
    // A contrast of two groups at an end of their range may have no estimated variance, and is then taken to be independent.
    let flat = Vector.where z.Length (fun k -> squares[k] <= pown Tolerance.Negligible 2 * Array.max squares)

    let units =
        loadings
        |> Array.mapi (fun k row ->
            let stretch = if Array.contains k flat then 0.0 else 1.0 / sqrt squares[k]
            Array.append (Array.map ((*) stretch) row) (flat |> Array.map (fun own -> float (Vector.flag (own = k)))))

    let rank (k: int) =
        -System.Math.Round((if twoSided then abs z[k] else z[k]), 6),
        System.Math.Round(units |> Array.sumBy (fun other -> abs (Vector.dot units[k] other)), 6)

    let axes = ResizeArray<float[]>()

    // Gram and Schmidt's axes, in that order. A variable takes the sign that agrees with the first axis that it lies along.
    for k in Array.sortBy rank [| 0 .. z.Length - 1 |] do
        let along, rest = [| for axis in axes -> Vector.dot axis units[k] |], Array.copy units[k]
        along |> Array.iteri (fun d size -> Vector.addScaled rest -size axes[d])
        let length = sqrt (Vector.dot rest rest)

        if length > sqrt Tolerance.Collinear then
            let lean = along |> Array.tryFind (fun size -> abs size > Tolerance.ModerateFit) |> Option.defaultValue z[k]
            Vector.scale rest ((if twoSided && lean < 0.0 then -1.0 else 1.0) / length)
            axes.Add rest

    JointLaw(units |> Array.map (fun unit -> [| for axis in axes -> Vector.dot axis unit |]), twoSided)

/// The single-step adjusted p-value as a function of a deviate's size, for a family of deviates. Without loadings, or in a
/// very large family, it is Sidak's.
let adjustment (loadings: Lazy<float[][]> option) (z: float[]) : float -> float =
    match loadings with
    | _ when z.Length <= 1 -> Confidence.twoSided
    | Some loadings when z.Length <= JointLaw.MostVariables -> (lawOf true loadings.Value z).Exceeds
    | _ -> Confidence.twoSided >> sidak z.Length

/// The deviate whose adjusted p-value is one minus a level. It lies between that of one test and Bonferroni's.
let critical (level: float) (tests: int) (adjusted: float -> float) : float =
    let single, most = Confidence.critical level, Confidence.critical (1.0 - (1.0 - level) / float (tests + 1))

    if tests <= 1 then
        single
    else
        Roots.between (fun z -> log (adjusted z / (1.0 - level))) (single / 2.0) most

/// Hsu's set: those that no other beats, by a one-sided test of all the others against each. So the one with the best
/// estimate is always in it, with any that tie.
let bestSet (level: float) (lowerIsBetter: bool) (joint: Joint) : bool[] =
    let root, count = Spectrum.root joint.Spread.Total, joint.Values.Length

    let isKept (own: int) =
        let leads, loadings =
            [| for rival in Vector.where count (fun k -> k <> own && joint.Testable[k] && joint.Testable[own]) do
                   for pivot in Option.toList (Joint.difference rival own joint) ->
                       (if lowerIsBetter then -1.0 else 1.0) * Pivot.deviate 0.0 pivot,
                       Array.map2 (-) root[rival] root[own] |]
            |> Array.unzip

        let z = Array.fold max 0.0 leads
        let single = Confidence.twoSided z / 2.0

        z = 0.0
        || single >= 1.0 - level
        || (float leads.Length * single >= 1.0 - level && (lawOf false loadings leads).Exceeds z >= 1.0 - level)

    Array.init count isKept
