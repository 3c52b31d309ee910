/// Weighted logistic regression, by maximum likelihood or with Firth's penalty.
module internal TwoStage.Engine.Logistic

let expit (eta: float) : float = 1.0 / (1.0 + exp -eta)

let probabilities (columns: float[][]) (beta: float[]) : float[] =
    let eta = Vector.combine columns[0].Length columns beta
    Vector.init eta.Length (fun i -> expit eta[i])

let private variances (p: float[]) (weights: float[]) =
    Vector.init p.Length (fun i -> weights[i] * p[i] * (1.0 - p[i]))

let slope (columns: float[][]) (response: float[]) (weights: float[]) (beta: float[]) : Newton.Slope =
    let eta = Vector.combine response.Length columns beta
    let residual, variance = Array.zeroCreate<float> eta.Length, Array.zeroCreate<float> eta.Length
    let mutable logLikelihood = 0.0

    for i in 0 .. eta.Length - 1 do
        if weights[i] > 0.0 then
            let odds = exp -(abs eta[i])
            let rarer = odds / (1.0 + odds)
            residual[i] <- weights[i] * (if eta[i] > 0.0 then response[i] - 1.0 + rarer else response[i] - rarer)
            variance[i] <- weights[i] * rarer * (1.0 - rarer)
            logLikelihood <- logLikelihood + weights[i] * (response[i] * eta[i] - max eta[i] 0.0 - log (1.0 + odds))

    { LogLikelihood = logLikelihood
      Score = columns |> Array.map (Vector.dot residual)
      Information = Vector.gram columns variance }

let fit (columns: float[][]) (response: float[]) (weights: float[]) : Newton.Maximum =
    Newton.maximize Tolerance.TightFit (Array.zeroCreate columns.Length) (slope columns response weights)

/// Maximizes the likelihood times the root of the information's determinant (Firth), which is always finite.
let firth (columns: float[][]) (response: float[]) (weights: float[]) : Newton.Maximum =
    let penalizedSlope (beta: float[]) =
        let plain = slope columns response weights beta
        let factor = Cholesky.factor plain.Information
        let p = probabilities columns beta
        let leverage = Vector.multiply (Cholesky.quadraticForms factor columns) (variances p weights)
        let pull = Vector.init p.Length (fun i -> leverage[i] * (0.5 - p[i]))

        { Newton.LogLikelihood = plain.LogLikelihood + Vector.sumOf factor.Length (fun k -> log (factor[k][k]))
          Newton.Score = Array.map2 (fun score column -> score + Vector.dot pull column) plain.Score columns
          Newton.Information = Vector.gram columns (variances p (Array.map2 (+) weights leverage)) }

    // The curvature is approximate, so the steps shrink steadily rather than quadratically and need a second leg.
    let first = Newton.maximize Tolerance.ModerateFit (Array.zeroCreate columns.Length) penalizedSlope

    if first.Converged then
        first
    else
        Newton.maximize Tolerance.ModerateFit first.Coefficients penalizedSlope

/// Predictions, with a row held out by one Newton step.
let predict (fit: Newton.Maximum) (columns: float[][]) (response: float[]) (weights: float[]) : FittedValues =
    let eta = Vector.combine response.Length columns fit.Coefficients
    let p = Array.map expit eta
    let spread = Cholesky.quadraticForms fit.Factor columns

    let heldOut i =
        let reach = spread[i] * weights[i]
        expit (eta[i] - reach * (response[i] - p[i]) * LeastSquares.inflation (reach * p[i] * (1.0 - p[i])))

    { Fitted = p; HeldOut = Vector.init p.Length heldOut; Notes = [] }
