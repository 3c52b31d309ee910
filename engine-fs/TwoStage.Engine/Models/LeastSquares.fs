namespace TwoStage.Engine

/// A model's prediction for every row, and what it would have been with that row left out of the fit.
/// Standard errors use the second, since residuals are too small in the rows that were fitted.
[<NoEquality; NoComparison>]
type internal FittedValues = { Fitted: float[]; HeldOut: float[]; Notes: Note list }

module internal LeastSquares =
    /// Leverage is capped, so that one lone row cannot blow up a variance.
    let inflation (leverage: float) : float = 1.0 / (1.0 - min leverage 0.75)

    /// Predictions of a linear smoother, from each row's weight in its own prediction.
    let smoothed (response: float[]) (fitted: float[]) (leverage: float[]) : FittedValues =
        let heldOut i =
            fitted[i] - (response[i] - fitted[i]) * (inflation leverage[i] - 1.0)

        { Fitted = fitted; HeldOut = Vector.init fitted.Length heldOut; Notes = [] }

    /// Predictions given the factor of X'WX, to which a penalty may have been added.
    let predict (factor: float[][]) (columns: float[][]) (response: float[]) (weights: float[]) : FittedValues =
        let weighted = Vector.multiply response weights
        let beta = Cholesky.solve factor (columns |> Array.map (Vector.dot weighted))
        let leverage = Vector.multiply (Cholesky.quadraticForms factor columns) weights
        smoothed response (Vector.combine response.Length columns beta) leverage

    /// Weighted least squares. Rows of weight zero are only predicted.
    let fit (columns: float[][]) (response: float[]) (weights: float[]) : FittedValues =
        predict (Cholesky.factor (Vector.gram columns weights)) columns response weights
