namespace TwoStage.Engine

/// What sort of number an estimate is. That decides the scale of its interval, and what it is tested against.
[<RequireQualifiedAccess; NoComparison>]
type internal Nature =
    | Amount
    | Probability
    /// With its value when there is no effect: 1, or 100 for a ratio in per cent.
    | Ratio of noEffect: float

/// What calibrated inference knows of an estimate besides its influence. Arithmetic carries it along.
[<NoEquality; NoComparison>]
type internal CalibrationInputs =
    {
        /// The influence with each patient held out of a working model, over the same cohort, if that differs.
        HeldOut: float[] option
        /// None for an estimate that no fit has made, and whatever is made from one. They may need the estimates of
        /// all the regimes, so the kit leaves them to be worked out when an interval or a test asks.
        Phantoms: Lazy<Phantoms> option
        /// False if it rests on a path that is too small for any test.
        Testable: bool
    }

module internal CalibrationInputs =
    let none: CalibrationInputs = { HeldOut = None; Phantoms = None; Testable = true }

/// The interval of a regime's estimate. It is set against no other regime, so needs less caution than a comparison.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal OwnInterval =
    | Even of Uncertainty
    /// A mean, with the skewness of its estimate. A sample that misses a long tail has both its mean and its variance
    /// too low, so the limit on that side moves out by the first term of the Cornish-Fisher expansion.
    | Skewed of Uncertainty * skewness: float
    /// An estimate at an end of its range. It has no variance to go by, so the far limit is the binomial one (Clopper and
    /// Pearson) for the effective number of patients who show it.
    | Unanimous of Bounded

module internal OwnInterval =
    let read (scale: Scale) (level: float) (value: float) (interval: OwnInterval) : Reading =
        match interval with
        | OwnInterval.Even uncertainty -> Confidence.read scale level value uncertainty
        | OwnInterval.Skewed(uncertainty, skewness) ->
            let even = Confidence.read scale level value uncertainty
            let shift = skewness * (2.0 * pown (Confidence.critical level) 2 + 1.0) / 6.0 * uncertainty.Error

            if scale.IsPlain then
                { even with
                    Lower = even.Lower |> Option.map ((+) (min 0.0 shift))
                    Upper = even.Upper |> Option.map ((+) (max 0.0 shift)) }
            else
                even
        | OwnInterval.Unanimous bounded ->
            let limit = bounded.Bound * ((1.0 - level) / 2.0) ** (1.0 / bounded.Patients)
            let lower, upper = if bounded.Share > 0.5 then limit, value else value, bounded.Bound - limit
            { Value = Some value; Error = Some 0.0; Lower = Some lower; Upper = Some upper }

/// How one estimate's own interval is made and shown. Arithmetic does not carry it along.
[<NoEquality; NoComparison>]
type internal IntervalRule =
    {
        Nature: Nature
        /// The standard error of the estimate that this one improves on, if it was made from one.
        Unadjusted: float option
        /// How its own interval is made, where that is not as for any other estimate.
        Interval: Lazy<OwnInterval> option
        /// For a regime's calibrated estimate: whether it is bounded, and how precise it is.
        Bounded: Lazy<Bounded option> option
        /// For the difference of two such estimates, and for its multiples and shifts.
        Score: Lazy<ScoreTest option> option
    }

module internal IntervalRule =
    let plain: IntervalRule =
        { Nature = Nature.Amount; Unadjusted = None; Interval = None; Bounded = None; Score = None }

    /// The rule of an offset plus a multiple of an estimate.
    let moved (offset: float) (factor: float) (rule: IntervalRule) : IntervalRule =
        let move (test: ScoreTest) =
            { test with Scale = factor * test.Scale; Offset = offset + factor * test.Offset }

        { plain with
            Score =
                rule.Score
                |> Option.filter (fun _ -> factor <> 0.0)
                |> Option.map (fun own -> lazy (Option.map move own.Value)) }
