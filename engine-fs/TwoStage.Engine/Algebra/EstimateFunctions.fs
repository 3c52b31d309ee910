namespace TwoStage.Engine

open System

/// Functions of estimates.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Estimate =
    /// A known number, with no variance.
    let constant (value: float) : Estimate =
        Estimate(value, Cohort.nobody, [||], [])

    /// The sum of estimates, each times its coefficient.
    let linear (parts: (float * Estimate) list) : Estimate =
        let slopes, arguments = Array.unzip (Array.ofList parts)
        Estimate.Chain(Vector.sumOf slopes.Length (fun k -> slopes[k] * arguments[k].Value), slopes, arguments)

    /// A smooth function of an estimate, given the function and its derivative.
    let map (transform: float -> float) (derivative: float -> float) (estimate: Estimate) : Estimate =
        Estimate.Chain(transform estimate.Value, [| derivative estimate.Value |], [| estimate |])

    /// A smooth function of several estimates, differentiated numerically. Each step is small beside the argument or,
    /// near zero, beside its standard error.
    let smooth (transform: float[] -> float) (arguments: Estimate list) : Estimate =
        let arguments = Array.ofList arguments
        let values = arguments |> Array.map _.Value

        let slope k (argument: Estimate) =
            let step = 1e-5 * max argument.StandardError (abs argument.Value)

            let at shift =
                transform (Array.updateAt k (values[k] + shift) values)

            if step = 0.0 then 0.0 else (at step - at -step) / (2.0 * step)

        Estimate.Chain(transform (Array.copy values), Array.mapi slope arguments, arguments)

    /// The influence laid out over any cohort. It may be the estimate's own array.
    let internal influenceOver (cohort: Cohort) (estimate: Estimate) : float[] =
        let own = estimate.Cohort

        if Cohort.shareRoster own cohort && own.Start = cohort.Start && own.Size = cohort.Size then
            estimate.Derivatives
        else
            let influence = Array.zeroCreate cohort.Size
            Cohort.addScaled cohort influence 1.0 own estimate.Derivatives
            influence

    /// The covariance of two estimates, which comes from the patients, or the clusters, that they share.
    let covariance (a: Estimate) (b: Estimate) : float =
        let over (cohort: Cohort) (estimate: Estimate) =
            { Cohort = cohort; Derivatives = influenceOver cohort estimate }

        if Cohort.shareRoster a.Cohort b.Cohort || a.Cohort.Size = 0 || b.Cohort.Size = 0 then
            Variance.covariance (over a.Cohort a) (over b.Cohort b)
        else
            let both = Cohort.union a.Cohort b.Cohort
            Variance.covariance (over both a) (over both b)

    /// The same estimate with further warnings.
    let withNotes (notes: Note list) (estimate: Estimate) : Estimate =
        if notes.IsEmpty then estimate else estimate.With(estimate.Value, estimate.Notes @ notes)

    let internal withoutNotes (estimate: Estimate) : Estimate = estimate.With(estimate.Value, [])

    /// An estimate of zero, or exactly zero if its error is only rounding in numbers of a given size.
    let internal unlessNegligible (size: float) (zero: Estimate) : Estimate =
        if Confidence.hasVariance size zero.StandardError then zero else withNotes zero.Notes (constant 0.0)

    let internal withValue (value: float) (estimate: Estimate) : Estimate = estimate.With(value, estimate.Notes)

    /// Records the estimate that this one improves on, so that results can show the gain.
    let internal improving (start: Estimate) (estimate: Estimate) : Estimate =
        estimate.With { estimate.IntervalRule with Unadjusted = Some start.StandardError }

    let internal covariances (estimates: Estimate[]) : float[][] =
        let lower = estimates |> Array.mapi (fun j a -> Array.init (j + 1) (fun k -> covariance a estimates[k]))
        Array.init estimates.Length (fun j -> Array.init estimates.Length (fun k -> lower[max j k][min j k]))

    /// An estimate from a caller's influence, which is in the order of the cohort. Takes over the array.
    let internal ofInfluence (cohort: Cohort) (value: float) (influence: float[]) : Estimate =
        if Double.IsFinite value && Array.forall Double.IsFinite influence then
            Estimate(value, cohort, influence, [])
        else
            invalidArg (nameof influence) "The value and each patient's influence must be finite numbers."

    /// The number of patients in a cohort, which each case weight moves one for one.
    let internal size (cohort: Cohort) : Estimate =
        Estimate(float cohort.Size, cohort, Array.create cohort.Size 1.0, [])

    /// The mean of pseudo-values, whose deviations are its influence. Takes over the array.
    let internal ofPseudoValues (cohort: Cohort) (values: float[]) : Estimate =
        let share = 1.0 / float cohort.Size
        let mean = Vector.sum values * share
        Vector.addConstant values -mean
        Vector.scale values share

        // If all the values are equal, make the influence exactly zero, or a projection would regress on rounding error.
        if sqrt (Vector.dot values values) < Tolerance.Rounding * abs mean then
            Array.Clear values

        Estimate(mean, cohort, values, [])
