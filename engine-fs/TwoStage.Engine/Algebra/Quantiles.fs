namespace TwoStage.Engine

/// Quantiles, read from a curve that has been clipped and made monotone.
module internal Quantiles =
    /// The first time at which a curve is at or below a height. If it rests there and later drops, the midpoint.
    let inline private crossing (curve: Curve) (height: float) ([<InlineIfLambda>] value: int -> float) =
        let count = curve.Values.Length
        let mutable first = 0

        while first < count && value first > height + Tolerance.Negligible do
            first <- first + 1

        let mutable next = first

        while next < count && value next >= height - Tolerance.Negligible do
            next <- next + 1

        if first = count then None
        elif next = count then Some(curve.Time first)
        else Some((curve.Time first + curve.Time next) / 2.0)

    let checkProbability (probability: float) : unit =
        if not (probability > 0.0 && probability < 1.0) then
            invalidArg (nameof probability) "A quantile's probability must lie between 0 and 1."

    let value (curve: Curve) (probability: float) : float option =
        crossing curve (1.0 - probability) (fun s -> curve.Values[s])

    /// The interval inverts the pointwise intervals of z errors. The error is its width in standard errors (Woodruff).
    let read (scale: Scale) (z: float) (curve: Curve) (probability: float) : Reading =
        let height = 1.0 - probability

        let limit (upper: bool) =
            crossing curve height (fun s ->
                let value, error = curve.Values[s], curve.Errors[s]
                // Where the curve is many standard errors from the height, both limits are on its side of it. Skip working them out.
                if abs (value - height) > 10.0 * z * error && error < 0.01 * value * (1.0 - value) then
                    value
                else
                    let struct (low, high) = Confidence.around scale z value error
                    if upper then high else low)

        let lower, upper = limit false, limit true

        { Value = value curve probability
          Error = Option.map2 (fun low high -> (high - low) / (2.0 * z)) lower upper
          Lower = lower
          Upper = upper }
