/// The lattice that integrates a joint normal law is not exactly even, so its result moves a little with the axes. This puts a
/// family of deviates on axes that their sizes and correlations alone decide. Labels, which give their order and their signs,
/// then change no p-value.
module internal TwoStage.Engine.CanonicalAxes

open System

/// A contrast of two groups at an end of their range may have no estimated variance, and is then taken to be independent.
let private unitsOf (loadings: float[][]) =
    let squares = loadings |> Array.map (fun row -> Vector.dot row row)
    let least = pown Tolerance.Negligible 2 * Array.max squares
    let flat = Vector.where squares.Length (fun k -> squares[k] <= least)

    loadings
    |> Array.mapi (fun k row ->
        let stretch = if squares[k] > least then 1.0 / sqrt squares[k] else 0.0
        Array.append (Array.map ((*) stretch) row) (flat |> Array.map (fun own -> float (Vector.flag (own = k)))))

/// Each variable's coordinates on Gram and Schmidt's axes, which are taken from the largest deviate down. A tie goes by the
/// correlations with all the others, and then by those with the axes so far. `twoSided` says that a variable's sign is arbitrary.
let coordinates (twoSided: bool) (loadings: float[][]) (z: float[]) : float[][] =
    let rests = unitsOf loadings
    let closeness = rests |> Array.map (fun own -> rests |> Array.sumBy (Vector.dot own >> abs))
    let columns = ResizeArray<float[]>()

    // Each variable's coordinates so far, as one sum with unequal weights.
    let summary = Array.zeroCreate<float> z.Length

    let rank (k: int) =
        let rounded (value: float) = Math.Round(value, 6)
        rounded (if twoSided then -(abs z[k]) else -z[k]), rounded closeness[k], rounded (abs summary[k])

    let rec extend (left: int[]) =
        match left |> Array.filter (fun k -> Vector.dot rests[k] rests[k] > Tolerance.Collinear) with
        | [||] -> ()
        | candidates ->
            let axis = Array.copy rests[Array.minBy rank candidates]
            Vector.scale axis (1.0 / sqrt (Vector.dot axis axis))
            let column = rests |> Array.map (Vector.dot axis)
            Array.iter2 (fun rest along -> Vector.addScaled rest -along axis) rests column

            // This sum changes sign with the axis, and not with any variable.
            let lean =
                Array.map2 (fun along before -> along * before * (1.0 + abs before + along * along)) column summary

            Vector.scale column (if twoSided && Vector.sum lean < 0.0 then -1.0 else 1.0)
            columns.Add column
            Vector.addScaled summary (1.0 / sqrt (float columns.Count + 0.3)) column
            extend candidates

    extend [| 0 .. z.Length - 1 |]
    Array.transpose columns
