namespace TwoStage.Engine

/// A working model's residuals are too small in the patients that it was fitted to, and so is the standard error.
/// Each estimate is therefore made twice: with the fit, and with each patient held out of it.
module internal Overfitting =
    /// The fitted value with the held-out influence, for models that bend to their data.
    let heldOut (_: Predictor[]) (fitted: Estimate) (heldOut: Estimate) : Estimate =
        Estimate.withValue fitted.Value heldOut

    /// Under the sandwich: a warning if the held-out error is a tenth larger, and it takes over if it is a third larger.
    let private bySteps (terms: string) (excess: float) (fitted: Estimate) (heldOut: Estimate) =
        let warn (consequence: string) =
            Estimate.withNotes
                [ Note.create "overfitting" $"the working model has few patients for {terms}, {consequence}" ]

        // With four patients the ratio can be exactly 4/3. The tolerance keeps rounding error from choosing the side.
        if excess > 4.0 / 3.0 + Tolerance.Negligible then
            Estimate.withValue fitted.Value heldOut
            |> warn "so leave-one-out standard errors were used. Name fewer covariates, or use efficient."
        elif excess > 1.1 then
            fitted
            |> warn "so a standard error is too small by a tenth or more. Name fewer covariates, or use efficient."
        else
            fitted

    /// The published influence, with the coefficients held fixed, for models with few of them. Calibrated intervals and
    /// tests read the held-out influence, which is each patient's error under a fit that they had no part in.
    let published (predictors: Predictor[]) (fitted: Estimate) (heldOut: Estimate) : Estimate =
        if fitted.Cohort.Size > 0 && fitted.Cohort.Roster.IsCalibrated then
            fitted.With { fitted.Calibration with HeldOut = Some(Estimate.influenceOver fitted.Cohort heldOut) }
        else
            let terms = if predictors.Length = 0 then "its intercept" else Predictors.names predictors
            bySteps terms (Vector.over heldOut.StandardError fitted.StandardError) fitted heldOut
