/// Newton's method for a concave log likelihood.
module internal TwoStage.Engine.Newton

type Slope = { LogLikelihood: float; Score: float[]; Information: float[][] }

type Maximum =
    {
        Coefficients: float[]
        /// The Cholesky factor of the information.
        Factor: float[][]
        /// False when the likelihood has no finite maximum: the steps then stay large however many are taken.
        Converged: bool
    }

/// Subtracts beta' P beta / 2.
let penalized (penalty: float[][]) (evaluate: float[] -> Slope) (beta: float[]) : Slope =
    let slope = evaluate beta
    let pull = penalty |> Array.map (Vector.dot beta)

    { LogLikelihood = slope.LogLikelihood - Vector.dot pull beta / 2.0
      Score = Array.map2 (-) slope.Score pull
      Information = Array.map2 (Array.map2 (+)) slope.Information penalty }

/// Climbs from a start, halving any step that makes the fit worse, until a step is within the tolerance.
let maximize (tolerance: float) (start: float[]) (evaluate: float[] -> Slope) : Maximum =
    let rec climb (remaining: int) (beta: float[]) (slope: Slope) =
        let factor = Cholesky.factor slope.Information
        let step = Cholesky.solve factor slope.Score

        let moved share =
            Array.map2 (fun b s -> b + share * s) beta step

        let rec attempt (share: float) =
            let next = evaluate (moved share)

            if
                next.LogLikelihood
                >= slope.LogLikelihood - 10.0 * Tolerance.Rounding * (1.0 + abs slope.LogLikelihood)
            then
                Some(moved share, next)
            elif share > Tolerance.ModerateFit then
                attempt (share / 2.0)
            else
                None

        if step |> Array.forall (fun s -> abs s < tolerance) then
            { Coefficients = moved 1.0; Factor = factor; Converged = Cholesky.isFullRank factor }
        else
            match (if remaining > 0 then attempt 1.0 else None) with
            | Some(next, nextSlope) -> climb (remaining - 1) next nextSlope
            | None -> { Coefficients = beta; Factor = factor; Converged = false }

    climb 25 start (evaluate start)
