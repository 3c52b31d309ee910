/// Local linear regression with tricube weights (Cleveland and Devlin's LOESS).
module internal TwoStage.Engine.Loess

open MathNet.Numerics.Statistics

/// Up to this many rows, each gets its own local fit. Past it, rows share the fit at the centre of their cell,
/// which keeps the cost linear.
[<Literal>]
let private MostFits = 512

/// Distance is measured in 10% trimmed standard deviations, so that outliers do not set the scale.
let private rescaled (fitted: int[]) (column: float[]) =
    let sorted = Array.sort (Vector.gather column fitted)
    let trim = int (ceil (0.1 * float sorted.Length))
    let trimmed = ArrayStatistics.StandardDeviation sorted[trim .. sorted.Length - trim - 1]
    let scale = if trimmed > Tolerance.Negligible then trimmed else 1.0
    column |> Array.map (fun value -> value / scale)

/// Halves the rows along their widest predictor until there are no more than the given number of cells.
let rec private cells (columns: float[][]) (most: int) (rows: int[]) : int[] list =
    if rows.Length <= most then
        [ for row in rows -> [| row |] ]
    elif most = 1 then
        [ rows ]
    else
        let keys =
            columns
            |> Array.map (fun c -> Vector.gather c rows)
            |> Array.maxBy (fun c -> Array.max c - Array.min c)

        let sorted = Array.copy rows
        System.Array.Sort(keys, sorted)
        let low, high = Array.splitAt (rows.Length / 2) sorted
        cells columns (most / 2) low @ cells columns (most / 2) high

let private tricube (squaredDistance: float) (squaredRadius: float) =
    if squaredDistance = 0.0 then
        1.0
    elif squaredDistance >= squaredRadius then
        0.0
    else
        let share = squaredDistance / squaredRadius
        let rest = 1.0 - share * sqrt share
        rest * rest * rest

/// Each neighbourhood holds the given share of the rows that have weight. Rows of weight zero are only predicted.
let fit (span: float) (predictors: float[][]) (response: float[]) (weights: float[]) : FittedValues =
    let fitted = Vector.where weights.Length (fun i -> weights[i] > 0.0)
    let columns = predictors |> Array.map (rescaled fitted)
    let known = columns |> Array.map (fun column -> Vector.gather column fitted)
    let y, w = Vector.gather response fitted, Vector.gather weights fitted
    let width = columns.Length + 1
    let neighbours = min fitted.Length (max (2 * width + 1) (int (span * float fitted.Length + Tolerance.Negligible)))
    let values, leverage = Array.zeroCreate<float> weights.Length, Array.zeroCreate<float> weights.Length
    let local = Array.init width (fun _ -> Array.create fitted.Length 1.0)
    let distance, ranked, kernel = Array.copy y, Array.copy y, Array.copy y

    for cell in cells columns MostFits [| 0 .. weights.Length - 1 |] do
        let centre = columns |> Array.map (fun c -> Vector.sumOf cell.Length (fun j -> c[cell[j]]) / float cell.Length)
        System.Array.Clear distance

        for k in 0 .. columns.Length - 1 do
            let source, offsets, middle = known[k], local[k + 1], centre[k]

            for j in 0 .. fitted.Length - 1 do
                offsets[j] <- source[j] - middle
                distance[j] <- distance[j] + offsets[j] * offsets[j]

        distance.CopyTo(ranked, 0)
        let edge = ArrayStatistics.OrderStatisticInplace(ranked, neighbours)
        // If every neighbour is at the greatest distance, the tricube weight would be zero for them all.
        let radius = if Vector.count distance.Length (fun j -> distance[j] < edge) = 0 then 2.0 * edge else edge

        for j in 0 .. fitted.Length - 1 do
            kernel[j] <- w[j] * tricube distance[j] radius

        let factor = Cholesky.factor (Vector.gram local kernel)
        let weighted = Vector.multiply kernel y
        let beta = Cholesky.solve factor (local |> Array.map (Vector.dot weighted))

        for row in cell do
            let x = Array.init width (fun k -> if k = 0 then 1.0 else columns[k - 1][row] - centre[k - 1])
            values[row] <- Vector.dot x beta
            let own = weights[row] * tricube (Vector.dot x x - 1.0) radius
            leverage[row] <- own * Vector.dot x (Cholesky.solve factor x)

    LeastSquares.smoothed response values leverage
