/// Additive models of penalized splines. Each term's smoothness is chosen by restricted maximum likelihood,
/// through the Fellner-Schall update.
module internal TwoStage.Engine.Additive

/// The range of a smoothing parameter.
[<Literal>]
let private Roughest = 1e-3

[<Literal>]
let private Smoothest = 1e8

/// A smooth term's penalty, and the column at which the term starts.
type private Block = { Start: int; Penalty: float[][] }

/// Up to ten knots a predictor, fewer when that would leave under three rows a column. Few values give a line.
let private layOut (predictors: float[][]) (weights: float[]) =
    let fitted = Vector.where weights.Length (fun i -> weights[i] > 0.0)
    let most = min 10 (fitted.Length / (3 * predictors.Length))
    let columns = ResizeArray [ Array.create weights.Length 1.0 ]
    let blocks = ResizeArray<Block>()

    for predictor in predictors do
        match Splines.knots most (Vector.gather predictor fitted) with
        | [||] -> columns.Add predictor
        | knots ->
            let term = Splines.term knots predictor
            // On a common scale, one range of smoothing parameters serves every term.
            let size = Vector.sumOf term.Penalty.Length (fun k -> term.Penalty[k][k]) / float term.Penalty.Length
            blocks.Add { Start = columns.Count; Penalty = term.Penalty |> Array.map (Array.map (fun p -> p / size)) }
            columns.AddRange term.Columns

    columns.ToArray(), blocks.ToArray(), fitted.Length

let private totalPenalty (width: int) (blocks: Block[]) (smoothing: float[]) =
    let total = Array.init width (fun _ -> Array.zeroCreate<float> width)

    for block, lambda in Array.zip blocks smoothing do
        block.Penalty
        |> Array.iteri (fun j row -> Vector.addScaledAt total[block.Start + j] block.Start lambda row)

    total

/// tr(H^-1 S) for one block.
let private trace (inverse: float[][]) (block: Block) =
    let size = block.Penalty.Length
    Vector.sumOf size (fun j -> Vector.dotAt inverse[block.Start + j] block.Start block.Penalty[j] 0 size)

/// Refits and updates lambda <- scale (rank - lambda tr(H^-1 S)) / beta' S beta until the fit stops moving.
let private smooth
    (blocks: Block[])
    (width: int)
    (refit: float[][] -> float[] -> Newton.Maximum)
    (scale: float[] -> float -> float)
    =
    let rec iterate (remaining: int) (smoothing: float[]) (start: float[]) (previous: float[]) =
        let fit = refit (totalPenalty width blocks smoothing) start
        let inverse = Cholesky.inverse fit.Factor
        let shrinkage = Array.map2 (fun block lambda -> lambda * trace inverse block) blocks smoothing
        let freedom = float width - Array.sum shrinkage

        if
            remaining = 0
            || not fit.Converged
            || Array.forall2 (fun now before -> abs (now - before) < Tolerance.LooseFit) shrinkage previous
        then
            fit
        else
            let variance = scale fit.Coefficients freedom

            let update (block: Block) (shrunk: float) =
                let beta = Array.sub fit.Coefficients block.Start block.Penalty.Length
                let roughness = Vector.dot beta (block.Penalty |> Array.map (Vector.dot beta))
                let wiggle = float (block.Penalty.Length - 1) - shrunk

                if roughness > 0.0 && wiggle > 0.0 then
                    max Roughest (min Smoothest (variance * wiggle / roughness))
                else
                    Smoothest

            iterate (remaining - 1) (Array.map2 update blocks shrinkage) fit.Coefficients shrinkage

    iterate 60 (Array.create blocks.Length 10.0) (Array.zeroCreate width) (Array.create blocks.Length infinity)

/// Weights are scaled to average 1, so that they count for as many observations as there are.
let private normalized (rows: int) (weights: float[]) =
    let scale = float rows / Vector.sum weights
    weights |> Array.map (fun weight -> weight * scale)

let linear (predictors: float[][]) (response: float[]) (weights: float[]) : FittedValues =
    let columns, blocks, rows = layOut predictors weights
    let weights = normalized rows weights
    let mean = Vector.dot weights response / float rows
    let centred = response |> Array.map (fun y -> y - mean)
    let weighted = Vector.multiply centred weights
    let products, moments = Vector.gram columns weights, columns |> Array.map (Vector.dot weighted)
    let total = Vector.dot weighted centred

    let refit (penalty: float[][]) _ : Newton.Maximum =
        let factor = Cholesky.factor (Array.map2 (Array.map2 (+)) products penalty)
        { Coefficients = Cholesky.solve factor moments; Factor = factor; Converged = true }

    let variance (beta: float[]) (freedom: float) =
        let explained = 2.0 * Vector.dot beta moments - Vector.dot beta (products |> Array.map (Vector.dot beta))
        max 0.0 (total - explained) / (float rows - freedom)

    LeastSquares.predict (smooth blocks columns.Length refit variance).Factor columns response weights

/// With a logit link; none if the fit runs off to infinity.
let logit (predictors: float[][]) (response: float[]) (weights: float[]) : FittedValues option =
    let columns, blocks, rows = layOut predictors weights
    let fitted = Vector.where weights.Length (fun i -> weights[i] > 0.0)
    let weights = normalized rows weights
    let known = columns |> Array.map (fun column -> Vector.gather column fitted)
    let slope = Logistic.slope known (Vector.gather response fitted) (Vector.gather weights fitted)

    let refit penalty start =
        Newton.maximize (10.0 * Tolerance.LooseFit) start (Newton.penalized penalty slope)

    let fit = smooth blocks columns.Length refit (fun _ _ -> 1.0)
    if fit.Converged then Some(Logistic.predict fit columns response weights) else None
