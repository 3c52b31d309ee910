namespace TwoStage.Engine

open System
open System.Collections.Generic

/// What sort of number an estimate is. That decides the scale of its interval, and what it is tested against.
[<RequireQualifiedAccess; NoComparison>]
type internal Nature =
    | Amount
    | Probability
    /// With its value when there is no effect: 1, or 100 for a ratio in per cent.
    | Ratio of noEffect: float

/// A value with its influence: the derivative of the value with respect to each patient's case weight.
/// Arithmetic carries the derivative along, so every result has the right variance and covariances.
/// Estimates of different outcomes or subsets combine if their trials identify the patients; otherwise an
/// operation on two trials raises an ArgumentException.
[<Sealed>]
type Estimate
    internal
    (value: float, cohort: Cohort, derivatives: float[], notes: Note list, nature: Nature, unadjusted: float option) =
    // Worked out when first read. Two threads would only write the same number.
    let mutable error = -1.0

    internal new(value: float, cohort: Cohort, derivatives: float[], notes: Note list) =
        Estimate(value, cohort, derivatives, notes, Nature.Amount, None)

    /// The standard error of the estimate that this one improves on, if it was made from one.
    member internal _.Unadjusted: float option = unadjusted

    member internal _.Cohort: Cohort = cohort
    member internal _.Nature: Nature = nature

    /// The influence, in the order of the cohort. It must not be changed.
    member internal _.Derivatives: float[] = derivatives

    /// The estimated value.
    member _.Value: float = value

    /// Warnings from the fits that the value rests on.
    member _.Notes: Note list = notes

    /// The square root of the sum of the squared influence.
    member _.StandardError: float =
        if error < 0.0 then
            error <- sqrt (Vector.dot derivatives derivatives)

        error

    /// False after a division by zero, or the log of a number that has none.
    member estimate.IsFinite: bool = Double.IsFinite value && Double.IsFinite estimate.StandardError

    /// Whom `Influence` is about: identifiers, or row numbers from 1, in the order of the input. Where trials were
    /// combined, those of the first come first. A constant has no patients.
    member _.Patients: IReadOnlyList<string> =
        if cohort.Size = 0 then [||] else Array.init cohort.Roster.Size cohort.Roster.Name

    /// The derivative of the value with respect to the case weight of each of `Patients`, as R's survival package
    /// gives it. Multiplied by the number of patients it is the influence function.
    member _.Influence: IReadOnlyList<float> =
        let byRow = Array.zeroCreate<float>(if cohort.Size = 0 then 0 else cohort.Roster.Size)

        derivatives
        |> Array.iteri (fun i derivative -> byRow[cohort.Roster.Rows[cohort.Start + i]] <- derivative)

        byRow

    /// The confidence limits on a scale; none unless the estimate is finite. A value outside the scale's range gets
    /// the plain interval.
    member estimate.Interval(level: float, scale: Scale) : (float * float) option =
        Confidence.checkLevel level

        if estimate.IsFinite then
            Some((Confidence.around scale (Confidence.critical level) value estimate.StandardError).ToTuple())
        else
            None

    /// The confidence limits: log-log for a probability, log for a ratio, and otherwise plain.
    member estimate.Interval(level: float) : (float * float) option =
        match nature with
        | Nature.Amount -> estimate.Interval(level, Scale.Plain)
        | Nature.Probability -> estimate.Interval(level, Scale.LogLog)
        | Nature.Ratio noEffect when noEffect < 0.0 ->
            (-1.0 * estimate).Interval level |> Option.map (fun (lower, upper) -> -upper, -lower)
        | Nature.Ratio _ -> estimate.Interval(level, Scale.Log)

    /// The two-sided p-value against 0 or, for a ratio, against equality on the log scale. None without variance.
    member estimate.PValue: float option =
        match nature with
        | _ when not (estimate.IsFinite && Confidence.hasVariance value estimate.StandardError) -> None
        | Nature.Ratio noEffect when value / noEffect <= 0.0 -> None
        | Nature.Ratio noEffect -> Some(Confidence.twoSided (log (value / noEffect) * value / estimate.StandardError))
        | Nature.Amount
        | Nature.Probability -> Some(Confidence.twoSided (value / estimate.StandardError))

    member internal _.As(other: Nature) : Estimate =
        Estimate(value, cohort, derivatives, notes, other, unadjusted)

    /// The least cohort that holds all of these estimates' patients.
    static member internal Span(estimates: Estimate[]) : Cohort =
        estimates |> Array.fold (fun span estimate -> Cohort.union span estimate.Cohort) Cohort.nobody

    /// The chain rule: a value, given its derivative with respect to each argument.
    static member internal Chain(value: float, slopes: float[], arguments: Estimate[]) : Estimate =
        let cohort = Estimate.Span arguments
        let derivatives = Array.zeroCreate cohort.Size
        let mutable notes, largest = [], 0.0

        for k in 0 .. arguments.Length - 1 do
            let argument = arguments[k]
            Cohort.addScaled cohort derivatives slopes[k] argument.Cohort argument.Derivatives
            largest <- max largest (abs slopes[k] * argument.StandardError)

            if not argument.Notes.IsEmpty then
                notes <- List.distinct (notes @ argument.Notes)

        let result = Estimate(value, cohort, derivatives, notes)

        // Influences that cancel leave rounding, which a projection or a test would mistake for information.
        if result.StandardError < Tolerance.Negligible * largest then
            let size = Vector.sumOf slopes.Length (fun k -> abs (slopes[k] * arguments[k].Value))

            Estimate(
                (if abs value < Tolerance.Rounding * size then 0.0 else value),
                cohort,
                Array.zeroCreate cohort.Size,
                notes
            )
        else
            result

    /// A multiple of a ratio is that ratio in other units, and keeps its test.
    member private estimate.Scaled(value: float, factor: float) : Estimate =
        let scaled = Estimate.Chain(value, [| factor |], [| estimate |])

        match nature with
        | Nature.Ratio noEffect when factor <> 0.0 -> scaled.As(Nature.Ratio(factor * noEffect))
        | _ -> scaled

    /// The sum of two estimates.
    static member (+)(a: Estimate, b: Estimate) : Estimate =
        Estimate.Chain(a.Value + b.Value, [| 1.0; 1.0 |], [| a; b |])

    /// The difference of two estimates.
    static member (-)(a: Estimate, b: Estimate) : Estimate =
        Estimate.Chain(a.Value - b.Value, [| 1.0; -1.0 |], [| a; b |])

    /// The product of two estimates. That of two ratios is a ratio.
    static member (*)(a: Estimate, b: Estimate) : Estimate =
        let product = Estimate.Chain(a.Value * b.Value, [| b.Value; a.Value |], [| a; b |])

        match a.Nature, b.Nature with
        | Nature.Ratio x, Nature.Ratio y -> product.As(Nature.Ratio(x * y))
        | Nature.Ratio x, _ when b.Cohort.Size = 0 && b.Value <> 0.0 -> product.As(Nature.Ratio(x * b.Value))
        | _, Nature.Ratio y when a.Cohort.Size = 0 && a.Value <> 0.0 -> product.As(Nature.Ratio(a.Value * y))
        | _ -> product

    /// The ratio of two estimates. An estimator whose formula divides by zero is reported as absent.
    static member (/)(a: Estimate, b: Estimate) : Estimate =
        let value = a.Value / b.Value
        let ratio = Estimate.Chain(value, [| 1.0 / b.Value; -value / b.Value |], [| a; b |])

        match a.Nature, b.Nature with
        | Nature.Ratio x, _ when b.Cohort.Size = 0 -> ratio.As(Nature.Ratio(x / b.Value))
        | _ when b.Cohort.Size = 0 -> ratio
        | Nature.Ratio x, Nature.Ratio y -> ratio.As(Nature.Ratio(x / y))
        | _, Nature.Ratio y when a.Cohort.Size = 0 -> ratio.As(Nature.Ratio(a.Value / y))
        | _ -> ratio.As(Nature.Ratio 1.0)

    /// An estimate times a known number.
    static member (*)(factor: float, a: Estimate) : Estimate = a.Scaled(factor * a.Value, factor)

    /// An estimate times a known number.
    static member (*)(a: Estimate, factor: float) : Estimate = a.Scaled(a.Value * factor, factor)

    /// An estimate divided by a known number.
    static member (/)(a: Estimate, divisor: float) : Estimate =
        a.Scaled(a.Value / divisor, 1.0 / divisor)

    /// A known number divided by an estimate.
    static member (/)(number: float, a: Estimate) : Estimate =
        Estimate(number, Cohort.nobody, [||], []) / a

    /// An estimate plus a known number.
    static member (+)(a: Estimate, number: float) : Estimate =
        Estimate(a.Value + number, a.Cohort, a.Derivatives, a.Notes)

    /// A known number plus an estimate.
    static member (+)(number: float, a: Estimate) : Estimate = a + number

    /// An estimate less a known number. Its p-value tests whether the two are equal.
    static member (-)(a: Estimate, number: float) : Estimate = a + -number

    /// A known number less an estimate.
    static member (-)(number: float, a: Estimate) : Estimate =
        Estimate.Chain(number - a.Value, [| -1.0 |], [| a |])

    /// An estimate with its sign changed.
    static member (~-)(a: Estimate) : Estimate = a.Scaled(-a.Value, -1.0)

    /// The natural logarithm, which F# writes `log estimate`.
    static member Log(a: Estimate) : Estimate =
        Estimate.Chain(log a.Value, [| 1.0 / a.Value |], [| a |])

    /// The exponential, which F# writes `exp estimate`. It is a ratio, and so is tested against 1.
    static member Exp(a: Estimate) : Estimate =
        Estimate.Chain(exp a.Value, [| exp a.Value |], [| a |]).As(Nature.Ratio 1.0)

    /// The square root, which F# writes `sqrt estimate`. That of a ratio is a ratio.
    static member Sqrt(a: Estimate) : Estimate =
        let root = Estimate.Chain(sqrt a.Value, [| 0.5 / sqrt a.Value |], [| a |])

        match a.Nature with
        | Nature.Ratio noEffect when noEffect > 0.0 -> root.As(Nature.Ratio(sqrt noEffect))
        | _ -> root

    /// The value and its standard error.
    override estimate.ToString() : string =
        $"{Text.brief value} (SE {Text.brief estimate.StandardError})"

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

    /// The covariance of two estimates, which comes from the patients whom they share.
    let covariance (a: Estimate) (b: Estimate) : float =
        let start = max a.Cohort.Start b.Cohort.Start
        let shared = min (a.Cohort.Start + a.Cohort.Size) (b.Cohort.Start + b.Cohort.Size) - start

        if not (Cohort.shareRoster a.Cohort b.Cohort) then
            Vector.dot a.Derivatives (influenceOver a.Cohort b)
        elif shared <= 0 then
            0.0
        else
            Vector.dotAt a.Derivatives (start - a.Cohort.Start) b.Derivatives (start - b.Cohort.Start) shared

    /// The same estimate with further warnings.
    let withNotes (notes: Note list) (estimate: Estimate) : Estimate =
        if notes.IsEmpty then
            estimate
        else
            Estimate(
                estimate.Value,
                estimate.Cohort,
                estimate.Derivatives,
                estimate.Notes @ notes,
                estimate.Nature,
                estimate.Unadjusted
            )

    let internal withoutNotes (estimate: Estimate) : Estimate =
        Estimate(estimate.Value, estimate.Cohort, estimate.Derivatives, [], estimate.Nature, estimate.Unadjusted)

    /// An estimate of zero, or exactly zero if its error is only rounding in numbers of a given size.
    let internal unlessNegligible (size: float) (zero: Estimate) : Estimate =
        if Confidence.hasVariance size zero.StandardError then zero else withNotes zero.Notes (constant 0.0)

    let internal withValue (value: float) (estimate: Estimate) : Estimate =
        Estimate(value, estimate.Cohort, estimate.Derivatives, estimate.Notes, estimate.Nature, estimate.Unadjusted)

    /// Records the estimate that this one improves on, so that results can show the gain.
    let internal improving (start: Estimate) (estimate: Estimate) : Estimate =
        Estimate(
            estimate.Value,
            estimate.Cohort,
            estimate.Derivatives,
            estimate.Notes,
            estimate.Nature,
            Some start.StandardError
        )

    let internal covariances (estimates: Estimate[]) : float[][] =
        let lower = estimates |> Array.mapi (fun j a -> Array.init (j + 1) (fun k -> covariance a estimates[k]))
        Array.init estimates.Length (fun j -> Array.init estimates.Length (fun k -> lower[max j k][min j k]))

    /// The number of patients in a cohort, which each case weight moves one for one.
    let internal size (cohort: Cohort) : Estimate =
        Estimate(float cohort.Size, cohort, Array.create cohort.Size 1.0, [])

    /// The mean of pseudo-values, whose deviations are its influence. Takes over the array.
    let internal ofPseudoValues (cohort: Cohort) (values: float[]) : Estimate =
        let share = 1.0 / float cohort.Size
        let mean = Vector.sum values * share
        Vector.addConstant values -mean
        Vector.scale values share

        // Values that are all alike leave only rounding, which a projection would mistake for information.
        if sqrt (Vector.dot values values) < Tolerance.Rounding * abs mean then
            Array.Clear values

        Estimate(mean, cohort, values, [])
