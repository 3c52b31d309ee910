/// The Cox model with Efron's ties. Of d deaths at one time, the j-th is taken to happen when a share j / d of each of
/// them has left the risk set, and has their mean weight. One evaluation is linear in the rows.
module internal TwoStage.Engine.Efron

/// The model at given coefficients, with a step for each death.
[<NoEquality; NoComparison>]
type private Steps =
    {
        Risk: float[]
        /// Each step's time, the share of that time's deaths who have left, its weight, and the baseline hazard.
        Time: int[]
        Left: float[]
        Weight: float[]
        Hazard: float[]
        /// A value's mean over the risk set at each step, weighted by risk.
        Mean: float[] -> float[]
    }

let private stepsAt (rows: Cox.Rows) (beta: float[]) =
    let risk = Vector.combine rows.From.Length rows.Columns beta
    Vector.expInPlace risk
    let dying = Vector.where risk.Length (fun row -> rows.Event[row])

    let overDying (value: int -> float) =
        let sums = Array.zeroCreate<float> rows.Times
        dying |> Array.iter (fun row -> sums[rows.Until[row] - 1] <- sums[rows.Until[row] - 1] + value row)
        sums

    let counts, weights = overDying (fun _ -> 1.0), overDying (Array.get rows.Weight)

    let time, left =
        Array.unzip
            [| for k in 0 .. rows.Times - 1 do
                   for j in 0.0 .. counts[k] - 1.0 -> k, j / counts[k] |]

    let remaining (value: int -> float) =
        let weighted (row: int) =
            rows.Weight[row] * risk[row] * value row

        let all, gone = Cox.riskSums rows weighted, overDying weighted
        Array.map2 (fun k share -> all[k] - share * gone[k]) time left

    let atRisk, weight = remaining (fun _ -> 1.0), time |> Array.map (fun k -> weights[k] / counts[k])

    { Risk = risk
      Time = time
      Left = left
      Weight = weight
      Hazard = Array.map2 (/) weight atRisk
      Mean = fun column -> Array.map2 (/) (remaining (Array.get column)) atRisk }

/// For each row, the sum of a value over the steps at which it is at risk, counting a death's own steps in part.
let private exposures (rows: Cox.Rows) (steps: Steps) (value: float[]) =
    let whole, forgone = Array.zeroCreate<float> rows.Times, Array.zeroCreate<float> rows.Times

    for step, k in Array.indexed steps.Time do
        whole[k] <- whole[k] + value[step]
        forgone[k] <- forgone[k] + steps.Left[step] * value[step]

    let running = Vector.cumulative rows.Times (fun k -> whole[k])

    Vector.init rows.From.Length (fun row ->
        running[rows.Until[row]]
        - running[rows.From[row]]
        - (if rows.Event[row] then forgone[rows.Until[row] - 1] else 0.0))

let fit (tolerance: float) (rows: Cox.Rows) : Newton.Maximum =
    let observed = Vector.init rows.Event.Length (fun row -> if rows.Event[row] then rows.Weight[row] else 0.0)
    let totals = rows.Columns |> Array.map (Vector.dot observed)

    let slope (beta: float[]) : Newton.Slope =
        let steps = stepsAt rows beta
        let expected = Vector.multiply (Vector.multiply rows.Weight steps.Risk) (exposures rows steps steps.Hazard)

        { LogLikelihood =
            Vector.dot totals beta
            - Vector.dot steps.Weight (Array.map2 (fun w h -> log (w / h)) steps.Weight steps.Hazard)
          Score = Array.map2 (fun total column -> total - Vector.dot expected column) totals rows.Columns
          Information =
            Array.map2
                (Array.map2 (-))
                (Vector.gram rows.Columns expected)
                (Vector.gram (Array.map steps.Mean rows.Columns) steps.Weight) }

    Newton.maximize tolerance (Array.zeroCreate rows.Columns.Length) slope

/// As `Cox.influence`. A death is set against the average of the means at its time's steps.
let influence (rows: Cox.Rows) (fit: Newton.Maximum) (direction: float[]) : float[] =
    let steps = stepsAt rows fit.Coefficients
    let x = Vector.combine rows.From.Length rows.Columns (Cholesky.solve fit.Factor direction)
    let mean, sums, counts = steps.Mean x, Array.zeroCreate<float> rows.Times, Array.zeroCreate<float> rows.Times

    for step, k in Array.indexed steps.Time do
        sums[k] <- sums[k] + mean[step]
        counts[k] <- counts[k] + 1.0

    let hazard, compensator =
        exposures rows steps steps.Hazard, exposures rows steps (Vector.multiply steps.Hazard mean)

    Vector.init x.Length (fun row ->
        let jump = if rows.Event[row] then x[row] - sums[rows.Until[row] - 1] / counts[rows.Until[row] - 1] else 0.0
        rows.Weight[row] * (jump - steps.Risk[row] * (x[row] * hazard[row] - compensator[row])))
