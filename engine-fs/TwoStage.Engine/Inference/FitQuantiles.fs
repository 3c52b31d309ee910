/// Reads a regime's quantile from its fitted curve, with the reason for any part that is absent or doubtful.
module internal TwoStage.Engine.FitQuantiles

/// In a larger trial a whole curve is costly, and only its part near the quantile is fitted.
[<Literal>]
let private MostForWholeCurve = 5000

/// A round of refinement fits the points on both sides of the quantile and of each limit.
[<Literal>]
let private FitsInRound = 6

/// The points on which a reading turns, and which were not fitted.
let private unfitted (curve: Curve) (reading: Reading) =
    [| for time in List.choose id [ reading.Value; reading.Lower; reading.Upper ] do
           let point = Curve.pointAt curve time
           yield! [| max 0 (point - 1) .. point |] |]
    |> Array.distinct
    |> Array.filter curve.IsInterpolated

/// The standard error stays the large-sample one, and the limits are widened as the curve's interval is at the quantile.
let private readOnce (fit: Fit) (index: int) (probability: float) (scale: Scale) (level: float) (raw: Curve) =
    let curve, z = Curve.proper raw, Confidence.critical level
    let reading = Quantiles.read scale z curve probability

    match
        reading.Value
        |> Option.orElse reading.Lower
        |> Option.map (fun time -> fit.Widening(index, time, z))
    with
    | Some widening when widening > 1.0 ->
        { Quantiles.read scale (z * widening) curve probability with Error = reading.Error }
    | _ -> reading

let private remarks (fit: Fit) (index: int) (probability: float) (reading: Reading) =
    let quantile = $"the {Text.brief probability} quantile"

    let regime, reach = fit.Members[index], fit.Reach index
    let cutShort = Instant.before reach (min regime.FollowUpEnd (Array.last regime.Arm.Timeline.Time))

    [ if cutShort && (reading.Value.IsNone || reading.Upper.IsNone) then
          let missing = if reading.Value.IsNone then quantile else $"the upper limit of {quantile}"

          Note.create
              "not-reached"
              $"{fit.Estimator.Name} stops at the horizon, at time {Text.brief reach}, before {missing}, which may still lie within follow-up. Choose a later horizon, or wkm."
      elif reading.Value.IsNone then
          Note.create
              "not-reached"
              $"the curve never falls to {Text.brief (1.0 - probability)}, so {quantile} is not reached."
      elif reading.Upper.IsNone then
          Note.create
              "not-reached"
              $"""follow-up ends before the upper limit of {quantile}, so it has no such limit{if reading.Error.IsNone then " and no standard error" else ""}."""
      elif reading.Lower = reading.Upper then
          let why =
              if fit.Trial.Data.Endpoint.Accrues then
                  "as do those who reach the horizon"
              else
                  "or there are very few"

          Note.create
              "no-variance"
              $"the interval of {quantile} has no width, since many patients share that value, {why}. Do not read it as exact." ]

/// Where a curve is interpolated, the points around the quantile and its limits are fitted, and it is read again.
let read (fit: Fit) (index: int) (probability: float) (scale: Scale) (level: float) : Reading * Note list =
    let rec settle (rounds: int) (curve: Curve) =
        let reading = readOnce fit index probability scale level curve

        match unfitted curve reading, curve.Knots with
        | [||], _ -> reading, []
        | points, Some(_, refit) when rounds > 0 -> settle (rounds - 1) (refit points)
        | _ ->
            reading,
            [ Note.create
                  "interpolated"
                  $"{fit.Estimator.Name} needs a fit for each time, so its quantiles were read between fits, and are approximate. A time given by the option `times` has its own fit." ]

    let size = fit.Trial.Size

    match (if size <= MostForWholeCurve then fit.Curve index else fit.CurveNear(index, probability)) with
    | None ->
        Confidence.absent, [ Note.create "not-defined" $"{fit.Estimator.Name} gives no curve here, so no quantile." ]
    | Some curve ->
        let reading, notes = settle (min 12 (Formula.Budget / size / FitsInRound)) curve

        (if reading.Value.IsNone then { reading with Error = None } else reading),
        remarks fit index probability reading @ notes
