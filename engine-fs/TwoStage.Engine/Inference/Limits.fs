namespace TwoStage.Engine

open MathNet.Numerics
open MathNet.Numerics.Distributions

/// The scale on which an interval is symmetric.
[<RequireQualifiedAccess>]
type internal Scale =
    | Plain
    | Log
    | LogLog

/// A number as it is reported. Each part is absent where it does not exist.
type internal Reading = { Value: float option; Error: float option; Lower: float option; Upper: float option }

/// Confidence limits and p-values from the normal law.
module internal Limits =
    let critical (level: float) : float =
        Normal.InvCDF(0.0, 1.0, 0.5 + level / 2.0)

    let twoSided (z: float) : float =
        max 1e-300 (SpecialFunctions.Erfc(abs z / sqrt 2.0))

    let chiSquareTail (freedom: int) (statistic: float) : float =
        if statistic <= 0.0 then
            1.0
        else
            max 1e-300 (SpecialFunctions.GammaUpperRegularized(float freedom / 2.0, min 1e6 statistic / 2.0))

    /// Limits at z standard errors. A value outside a scale's range gets the plain interval.
    let around (scale: Scale) (z: float) (value: float) (error: float) : struct (float * float) =
        match scale with
        | Scale.Log when value > 0.0 ->
            let factor = exp (min 200.0 (z * error / value))
            struct (value / factor, value * factor)
        | Scale.LogLog when value > 0.0 && value < 1.0 ->
            let power = exp (z * error / (value * -(log value)))
            struct (value ** power, value ** (1.0 / power))
        | _ -> struct (value - z * error, value + z * error)

    let absent: Reading = { Value = None; Error = None; Lower = None; Upper = None }

    let read (scale: Scale) (level: float) (value: float) (error: float) : Reading =
        let struct (lower, upper) = around scale (critical level) value error
        { Value = Some value; Error = Some error; Lower = Some lower; Upper = Some upper }

    /// Whether an error is real, rather than rounding in numbers of a given size.
    let hasVariance (size: float) (error: float) : bool = error > 1e-9 * abs size

    /// The p-value against 0, or on the log scale against 1.
    let pValue (scale: Scale) (value: float) (error: float) : float option =
        if not (hasVariance value error) then None
        elif scale.IsLog then (if value > 0.0 then Some(twoSided (log value * value / error)) else None)
        else Some(twoSided (value / error))

/// Quantiles, read from a curve that has been clipped and made monotone.
module internal Quantiles =
    /// The first time at which a curve is at or below a height. If it rests there and later drops, the midpoint.
    let inline private crossing (curve: Curve) (height: float) ([<InlineIfLambda>] value: int -> float) =
        let count = curve.Values.Length
        let mutable first = 0

        while first < count && value first > height + 1e-9 do
            first <- first + 1

        let mutable next = first

        while next < count && value next >= height - 1e-9 do
            next <- next + 1

        if first = count then None
        elif next = count then Some(curve.Time first)
        else Some((curve.Time first + curve.Time next) / 2.0)

    let value (curve: Curve) (probability: float) : float option =
        crossing curve (1.0 - probability) (fun s -> curve.Values[s])

    /// The interval inverts the pointwise intervals. The error is its width in standard errors (Woodruff).
    let read (scale: Scale) (level: float) (curve: Curve) (probability: float) : Reading =
        let z, height = Limits.critical level, 1.0 - probability

        let limit (upper: bool) =
            crossing curve height (fun s ->
                let value, error = curve.Values[s], curve.Errors[s]
                // Most of a long curve is far from the height, where the side that the limit is on needs no logarithm.
                if abs (value - height) > 10.0 * z * error && error < 0.01 * value * (1.0 - value) then
                    value
                else
                    let struct (low, high) = Limits.around scale z value error
                    if upper then high else low)

        let lower, upper = limit false, limit true

        { Value = value curve probability
          Error = Option.map2 (fun low high -> (high - low) / (2.0 * z)) lower upper
          Lower = lower
          Upper = upper }
