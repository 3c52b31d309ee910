namespace TwoStage.Engine

open System

/// What is to be estimated. Quantiles are read from the survival curve, so they are not a case.
[<RequireQualifiedAccess>]
type Estimand =
    /// The chance that the lifetime, or the amount accrued over it, exceeds a value.
    | Survival of at: float
    /// The mean lifetime or accrued amount up to the horizon, or the mean of any other outcome.
    | Mean

/// A run of one trial's patients, in the order of its timelines. Outside it an influence is zero.
[<Struct; NoEquality; NoComparison>]
type internal Cohort = { Trial: obj; Start: int; Size: int }

/// A value with its influence: the derivative of the value with respect to each patient's case weight.
/// Arithmetic carries the derivative along, so every result has the right variance and covariances.
[<Sealed>]
type Estimate internal (value: float, cohort: Cohort, influence: float[], notes: Note list, unadjusted: float option) =
    internal new(value: float, cohort: Cohort, influence: float[], notes: Note list) =
        Estimate(value, cohort, influence, notes, None)

    /// The standard error of the estimate that this one improves on, if it was made from one.
    member internal _.Unadjusted: float option = unadjusted

    member internal _.Cohort: Cohort = cohort

    /// The influence divided by the number of patients, so that it does not depend on who else is in the trial.
    member internal _.Derivatives: float[] = influence

    /// The estimated value.
    member _.Value: float = value

    /// Warnings from the fits that the value rests on.
    member _.Notes: Note list = notes

    /// The square root of the sum of the squared derivatives.
    member _.StandardError: float = sqrt (Vector.dot influence influence)

    /// The least cohort that holds all of these estimates' patients.
    static member internal Span(estimates: Estimate[]) : Cohort =
        let widen (span: Cohort) (estimate: Estimate) =
            let next = estimate.Cohort

            if next.Size = 0 then
                span
            elif span.Size = 0 then
                next
            elif not (obj.ReferenceEquals(span.Trial, next.Trial)) then
                raise (ArgumentException "These estimates come from different trials, so their covariance is unknown.")
            else
                let start = min span.Start next.Start
                { span with Start = start; Size = max (span.Start + span.Size) (next.Start + next.Size) - start }

        Array.fold widen { Trial = null; Start = 0; Size = 0 } estimates

    /// The chain rule: a value, given its derivative with respect to each argument.
    static member internal Chain(value: float, slopes: float[], arguments: Estimate[]) : Estimate =
        let cohort = Estimate.Span arguments
        let influence = Array.zeroCreate cohort.Size
        let mutable notes = []

        for k in 0 .. arguments.Length - 1 do
            let argument = arguments[k]

            if argument.Cohort.Size > 0 then
                Vector.addScaledAt influence (argument.Cohort.Start - cohort.Start) slopes[k] argument.Derivatives

            if not argument.Notes.IsEmpty then
                notes <- List.distinct (notes @ argument.Notes)

        Estimate(value, cohort, influence, notes)

    /// The sum of two estimates from one trial.
    static member (+)(a: Estimate, b: Estimate) : Estimate =
        Estimate.Chain(a.Value + b.Value, [| 1.0; 1.0 |], [| a; b |])

    /// The difference of two estimates from one trial.
    static member (-)(a: Estimate, b: Estimate) : Estimate =
        Estimate.Chain(a.Value - b.Value, [| 1.0; -1.0 |], [| a; b |])

    /// The product of two estimates from one trial.
    static member (*)(a: Estimate, b: Estimate) : Estimate =
        Estimate.Chain(a.Value * b.Value, [| b.Value; a.Value |], [| a; b |])

    /// The ratio of two estimates from one trial. An estimator whose formula divides by zero is reported as absent.
    static member (/)(a: Estimate, b: Estimate) : Estimate =
        let ratio = a.Value / b.Value
        Estimate.Chain(ratio, [| 1.0 / b.Value; -ratio / b.Value |], [| a; b |])

    /// An estimate times a known number.
    static member (*)(factor: float, a: Estimate) : Estimate =
        Estimate.Chain(factor * a.Value, [| factor |], [| a |])

/// Functions of estimates.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Estimate =
    /// A known number, with no variance.
    let constant (value: float) : Estimate =
        Estimate(value, Estimate.Span [||], [||], [])

    /// The sum of estimates, each times its coefficient.
    let linear (parts: (float * Estimate) list) : Estimate =
        let slopes, arguments = Array.unzip (Array.ofList parts)
        Estimate.Chain(Vector.sumOf slopes.Length (fun k -> slopes[k] * arguments[k].Value), slopes, arguments)

    /// A smooth function of an estimate, given the function and its derivative.
    let map (transform: float -> float) (derivative: float -> float) (estimate: Estimate) : Estimate =
        Estimate.Chain(transform estimate.Value, [| derivative estimate.Value |], [| estimate |])

    /// A smooth function of several estimates, differentiated numerically.
    let smooth (transform: float[] -> float) (arguments: Estimate list) : Estimate =
        let arguments = Array.ofList arguments
        let values = arguments |> Array.map _.Value

        let slope k (argument: Estimate) =
            let step = 1e-5 * (if argument.Value = 0.0 then argument.StandardError else abs argument.Value)

            let at shift =
                transform (Array.updateAt k (values[k] + shift) values)

            if step = 0.0 then 0.0 else (at step - at -step) / (2.0 * step)

        Estimate.Chain(transform (Array.copy values), Array.mapi slope arguments, arguments)

    /// The covariance of two estimates from one trial.
    let covariance (a: Estimate) (b: Estimate) : float =
        Estimate.Span [| a; b |] |> ignore
        let start = max a.Cohort.Start b.Cohort.Start
        let shared = min (a.Cohort.Start + a.Cohort.Size) (b.Cohort.Start + b.Cohort.Size) - start

        if shared <= 0 then
            0.0
        else
            Vector.dotAt a.Derivatives (start - a.Cohort.Start) b.Derivatives (start - b.Cohort.Start) shared

    /// The same estimate with further warnings.
    let withNotes (notes: Note list) (estimate: Estimate) : Estimate =
        Estimate(estimate.Value, estimate.Cohort, estimate.Derivatives, estimate.Notes @ notes, estimate.Unadjusted)

    let internal withValue (value: float) (estimate: Estimate) : Estimate =
        Estimate(value, estimate.Cohort, estimate.Derivatives, estimate.Notes, estimate.Unadjusted)

    let internal isFinite (estimate: Estimate) : bool =
        Double.IsFinite estimate.Value && Double.IsFinite estimate.StandardError

    let internal covariances (estimates: Estimate[]) : float[][] =
        let lower = estimates |> Array.mapi (fun j a -> Array.init (j + 1) (fun k -> covariance a estimates[k]))
        Array.init estimates.Length (fun j -> Array.init estimates.Length (fun k -> lower[max j k][min j k]))

    /// The number of patients in a cohort, which each case weight moves one for one.
    let internal size (cohort: Cohort) : Estimate =
        Estimate(float cohort.Size, cohort, Array.create cohort.Size 1.0, [])

    /// The derivatives laid out over a cohort that holds the estimate's own.
    let internal influenceOver (cohort: Cohort) (estimate: Estimate) : float[] =
        if estimate.Cohort.Size = cohort.Size then
            estimate.Derivatives
        else
            let influence = Array.zeroCreate cohort.Size

            if estimate.Cohort.Size > 0 then
                estimate.Derivatives.CopyTo(influence, estimate.Cohort.Start - cohort.Start)

            influence

    /// The mean of pseudo-values, whose deviations are its influence.
    let internal ofPseudoValues (cohort: Cohort) (values: float[]) : Estimate =
        let share = 1.0 / float cohort.Size
        let mean = Vector.sum values * share
        let influence = Vector.init values.Length (fun i -> (values[i] - mean) * share)

        // Values that are all alike leave only rounding, which a projection would mistake for information.
        if sqrt (Vector.dot influence influence) < Tolerance.Rounding * abs mean then
            Array.Clear influence

        Estimate(mean, cohort, influence, [])
