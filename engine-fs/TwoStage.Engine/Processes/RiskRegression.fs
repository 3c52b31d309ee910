/// Weighted least squares in the risk set of every censoring time, from running cross-products.
module internal TwoStage.Engine.RiskRegression

/// Late risk sets are tiny and their fits wild. Below this many weighted patients a column, the mean is used.
[<Literal>]
let PerColumn = 5

/// Each column's coefficient at each censoring index, among the given spells. The first column is the intercept,
/// which takes the fallback where nobody has weight.
let coefficients
    (spells: StartStop)
    (members: int[])
    (columns: float[][])
    (response: float[])
    (weights: float[])
    (fallback: float[])
    : float[][] =
    let width = columns.Length

    let byIndex (indices: int[]) =
        Sorting.buckets
            (spells.Times + 1)
            (Vector.init members.Length (fun r -> if weights[r] > 0.0 then indices[members[r]] else -1))

    let entering, leaving = byIndex spells.Until, byIndex spells.From

    let square () =
        Array.init width (fun _ -> Array.zeroCreate<float> width)

    let products, factor = square (), square ()
    let moments, beta = Array.zeroCreate<float> width, Array.zeroCreate<float> width
    let result = Array.init width (fun _ -> Array.zeroCreate<float> spells.Times)

    let update (rows: Buckets) (censoringIndex: int) (sign: float) =
        for item in rows.First[censoringIndex] .. rows.First[censoringIndex + 1] - 1 do
            let r = rows.Items[item]

            for j in 0 .. width - 1 do
                let weighted = sign * weights[r] * columns[j][r]
                moments[j] <- moments[j] + weighted * response[r]

                for k in 0..j do
                    products[j][k] <- products[j][k] + weighted * columns[k][r]

        rows.First[censoringIndex + 1] - rows.First[censoringIndex]

    let mutable count = 0

    for censoringIndex in spells.Times - 1 .. -1 .. 0 do
        count <- count + update entering (censoringIndex + 1) 1.0 - update leaving (censoringIndex + 1) -1.0

        if count < PerColumn * width then
            result[0][censoringIndex] <- if count > 0 then moments[0] / products[0][0] else fallback[censoringIndex]
        else
            for j in 0 .. width - 1 do
                products[j].CopyTo(factor[j], 0)
                // The columns are standardized, so a sum of squares this small means that the column is zero in this risk set.
                if factor[j][j] < Tolerance.Negligible * products[0][0] then
                    factor[j][j] <- 0.0

            moments.CopyTo(beta, 0)
            Cholesky.factorInPlace factor
            Cholesky.solveInPlace factor beta

            for j in 0 .. width - 1 do
                result[j][censoringIndex] <- beta[j]

    result
