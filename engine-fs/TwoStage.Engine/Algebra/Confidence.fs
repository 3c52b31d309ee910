namespace TwoStage.Engine

open MathNet.Numerics
open MathNet.Numerics.Distributions

/// The scale on which a confidence interval is symmetric. The scales are in the `Scale` module.
[<RequireQualifiedAccess; NoComparison>]
type Scale =
    internal
    | Plain
    | Log
    | LogLog

    /// "plain", "log" or "log-log".
    override scale.ToString() : string =
        match scale with
        | Scale.Plain -> "plain"
        | Scale.Log -> "log"
        | Scale.LogLog -> "log-log"

/// The scales of confidence intervals.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Scale =
    /// The estimate's own scale, as is usual for means and differences.
    let plain: Scale = Scale.Plain

    /// Its log, as is usual for ratios.
    let log: Scale = Scale.Log

    /// The log of minus its log, which keeps a probability's limits within 0 and 1.
    let logLog: Scale = Scale.LogLog

/// A number as it is reported. Each part is absent where it does not exist.
type internal Reading = { Value: float option; Error: float option; Lower: float option; Upper: float option }

/// Confidence limits and p-values from the normal law.
module internal Confidence =
    /// A p-value is never reported as zero.
    [<Literal>]
    let private SmallestP = 1e-300

    let critical (level: float) : float =
        Normal.InvCDF(0.0, 1.0, 0.5 + level / 2.0)

    let twoSided (z: float) : float =
        max SmallestP (SpecialFunctions.Erfc(abs z / sqrt 2.0))

    let chiSquareTail (freedom: int) (statistic: float) : float =
        if statistic <= 0.0 then
            1.0
        else
            max SmallestP (SpecialFunctions.GammaUpperRegularized(float freedom / 2.0, min 1e6 statistic / 2.0))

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
    let hasVariance (size: float) (error: float) : bool = error > Tolerance.Negligible * abs size

    let checkLevel (level: float) : unit =
        if not (level > 0.0 && level < 1.0) then
            raise (
                System.ArgumentOutOfRangeException(
                    nameof level,
                    level,
                    "The confidence level must lie between 0 and 1, as in 0.95."
                )
            )
