namespace TwoStage.Engine

/// Regressions whose coefficients are estimates. Each regime gives a copy of its arm with the weights w Q, so a patient
/// who follows two regimes counts in both. The coefficients b solve sum w Q x (y - mean(x'b)) = 0, and their influence
/// is that of this sum through the inverse of its slope. It allows for the shared patients, the censoring curve and any
/// estimated probability, and holds whether or not the model is right.
[<RequireQualifiedAccess>]
module Regression =
    /// A link gives the coefficients and the Cholesky factor of the slope, from the columns, the outcome and the weights.
    let private fit
        (solve: float[][] -> float[] -> float[] -> Newton.Maximum)
        (mean: float -> float)
        (outcome: Regime -> float[])
        (terms: (string * (Regime -> float[])) list)
        (given: Regime seq)
        : Result<(string * Estimate) list, Note> =
        let regimes, names = Array.ofSeq given, "intercept" :: List.map fst terms

        if regimes.Length = 0 then
            invalidArg "regimes" "There must be at least one regime."

        let weights = Array.map Regime.completeWeights regimes

        // A value counts only where the weight is positive, and may be anything elsewhere.
        let read (column: Regime -> float[]) =
            Array.map2
                (fun regime ->
                    Array.map2 (fun x w -> if w > 0.0 then x else 0.0) (Regime.fitting regime (column regime)))
                regimes
                weights

        let y, x =
            read outcome, [| read (fun regime -> Array.create regime.Size 1.0); yield! List.map (snd >> read) terms |]

        // Newton's method stops by the size of its steps, so each column is first brought to a largest value of 1.
        let sizes = x |> Array.map (Array.concat >> Array.fold (fun most value -> max most (abs value)) 0.0)
        let x = Array.map2 (fun size -> Array.map (Array.map (fun value -> Vector.over value size))) sizes x
        let refuse (why: string) = Error(Note.create "not-estimable" why)

        if
            not (
                Array.append [| y |] x |> Array.forall (Array.forall (Array.forall Number.isUsable))
                && Array.forall Number.isUsable sizes
            )
        then
            refuse "a patient who has weight lacks the outcome or a term. Fill it in, or leave the term out."
        else
            let columns, stacked = Array.map Array.concat x, Array.concat weights
            let found, products = solve columns (Array.concat y) stacked, Cholesky.factor (Vector.gram columns stacked)
            let collinear = Vector.where names.Length (fun k -> products[k].[k] = 0.0)

            let score (k: int) =
                [ for r, regime in Array.indexed regimes ->
                      let linear =
                          Vector.combine regime.Size (x |> Array.map (fun column -> column[r])) found.Coefficients

                      1.0,
                      Regime.total
                          (Vector.init regime.Size (fun i -> x[k].[r].[i] * (y[r].[i] - mean linear[i])))
                          regime ]
                |> Estimate.linear

            if collinear.Length > 0 then
                refuse $"'{names[collinear[0]]}' is constant, or follows from the terms before it. Leave it out."
            elif not found.Converged then
                refuse "the terms predict the outcome perfectly, so a coefficient is infinite. Use fewer terms."
            else
                let scores, inverse = Array.init names.Length score, Cholesky.inverse found.Factor

                names
                |> List.mapi (fun k name -> name, Estimate.Chain(found.Coefficients[k], inverse[k], scores) / sizes[k])
                |> Ok

    /// Least squares of an outcome on an intercept and some named terms, each of which has a value for every patient
    /// of a regime's arm. It gives the coefficients by name, or the reason that they do not exist.
    let linear
        (outcome: Regime -> float[])
        (terms: (string * (Regime -> float[])) list)
        (regimes: Regime seq)
        : Result<(string * Estimate) list, Note> =
        let solve (columns: float[][]) (y: float[]) (weights: float[]) : Newton.Maximum =
            let factor = Cholesky.factor (Vector.gram columns weights)
            let moments = columns |> Array.map (Vector.dot (Vector.multiply weights y))
            { Coefficients = Cholesky.solve factor moments; Factor = factor; Converged = true }

        fit solve id outcome terms regimes

    /// The same with a logit link, for an outcome from 0 to 1. `exp` of a coefficient is an odds ratio.
    let logistic
        (outcome: Regime -> float[])
        (terms: (string * (Regime -> float[])) list)
        (regimes: Regime seq)
        : Result<(string * Estimate) list, Note> =
        let solve (columns: float[][]) (y: float[]) (weights: float[]) =
            if y |> Array.exists (fun value -> value < 0.0 || value > 1.0) then
                invalidArg (nameof outcome) "A logistic regression's outcome must lie between 0 and 1."

            Logistic.fit columns y weights

        fit solve Logistic.expit outcome terms regimes
