namespace TwoStage.Engine

/// Least squares without intercept on fixed columns, factored once for any number of responses.
/// Columns are scaled to unit length and collinear directions left out, so neither scale nor rank matters.
[<Sealed>]
type internal Basis(length: int, columns: float[][]) =
    let products = columns |> Array.map (fun a -> columns |> Array.map (Vector.dot a))
    let scales = products |> Array.mapi (fun k row -> Vector.over 1.0 (sqrt row[k]))

    /// Combinations of the columns that are orthonormal and span them.
    let directions =
        products
        |> Array.mapi (fun j row -> row |> Array.mapi (fun k product -> product * scales[j] * scales[k]))
        |> Spectrum.axes
        |> Array.map (fun (value, axis) -> axis |> Array.mapi (fun k weight -> weight * scales[k] / sqrt value))

    member _.Rank: int = directions.Length

    member _.Coefficients(response: float[]) : float[] =
        let moments = columns |> Array.map (Vector.dot response)
        Vector.combine columns.Length directions (directions |> Array.map (Vector.dot moments))

    /// Overwrites a response with its residual.
    member basis.Reduce(response: float[]) : float[] =
        basis.Coefficients response
        |> Array.iteri (fun k gamma -> Vector.addScaled response -gamma columns[k])

        response

    /// Overwrites each residual with what it would be had its patient been left out of the fit.
    /// Leverage is capped at 1/2. It is found for a block of rows at a time, which stays in the cache.
    member _.HoldOut(residual: float[]) : float[] =
        let unit, leverage = Array.zeroCreate<float>(min length 2048), Array.zeroCreate<float>(min length 2048)

        for start in 0..2048 .. length - 1 do
            let size = min 2048 (length - start)
            System.Array.Clear leverage

            for direction in directions do
                System.Array.Clear unit
                direction |> Array.iteri (fun k weight -> Vector.addScaledFrom unit weight columns[k] start size)

                for i in 0 .. size - 1 do
                    leverage[i] <- leverage[i] + unit[i] * unit[i]

            for i in 0 .. size - 1 do
                residual[start + i] <- residual[start + i] / (1.0 - (if leverage[i] < 0.5 then leverage[i] else 0.5))

        residual

    /// The same with each group of rows left out together. The cap is on each eigenvalue of the group's part of the hat matrix.
    member _.HoldOut(residual: float[], groups: Buckets) : float[] =
        let units = directions |> Array.map (Vector.combine length columns)

        for group in 0 .. groups.First.Length - 2 do
            let rows = Sorting.bucket groups group
            let own, left = units |> Array.map (fun unit -> Vector.gather unit rows), Vector.gather residual rows

            for leverage, axis in Spectrum.axes (own |> Array.map (fun a -> Array.map (Vector.dot a) own)) do
                let along = Vector.combine rows.Length own axis
                let stretch = (1.0 / (1.0 - min leverage 0.5) - 1.0) / leverage * Vector.dot along left
                rows |> Array.iteri (fun k row -> residual[row] <- residual[row] + stretch * along[k])

        residual
