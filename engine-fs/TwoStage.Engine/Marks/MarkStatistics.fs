namespace TwoStage.Engine

open System.Threading

/// A finished test of marks.
[<NoEquality; NoComparison>]
type internal MarkResult =
    {
        Rows: Rows
        /// Each group's log time shift, with 0 for the first; empty if it could not be estimated.
        Shifts: float[]
        /// The groups whose marks lie highest and lowest, once survival is calibrated.
        Extremes: (string * string) option
    }

/// Huang and Lovato's tests: phi for known shifts (their Theorem 1) and psi for estimated ones (Theorem 2).
module internal MarkStatistics =
    let faults (trial: Trial) (marks: float[]) (shifts: float[] option) : Fault list =
        let data, log = trial.Data, IntakeLog()

        if not data.Endpoint.IsTimeToEvent || data.Gates.Length > 0 then
            log.Refuse(
                Fault.setting
                    "stage2"
                    ""
                    "the mark tests compare groups by survival times, with no second randomization. For regimes, estimate cost or quality instead."
            )
        elif trial.Clusters |> Option.exists (fun count -> count <= 2 * data.Arms.Length) then
            log.Refuse(
                Fault.setting
                    "cluster"
                    ""
                    "the mark tests need more than twice as many clusters as groups. Compare mean cost or quality, with the option `randomization-test`."
            )
        elif data.Arms.Length < 2 then
            log.Refuse(
                Fault.setting
                    "arm"
                    data.Arms[0]
                    "there is one group, and the test compares two or more. Give each patient's group."
            )
        elif
            shifts
            |> Option.exists (fun given ->
                given.Length <> data.Arms.Length - 1
                || given |> Array.exists (fun s -> System.Double.IsNaN s || abs s > 700.0))
        then
            log.Refuse(
                Fault.setting
                    "shift"
                    ""
                    $"""give one finite shift for each group after the first: {Text.list (Array.tail data.Arms)}."""
            )

        for row in 0 .. (if data.Endpoint.IsTimeToEvent then data.Size - 1 else -1) do
            if data.Time[row] = 0.0 then
                log.Refuse(
                    Fault.patient
                        row
                        "time"
                        "0"
                        "the test works on log time, so a time cannot be zero. Give it in a finer unit, such as half a day."
                )

            if data.Died[row] && not (Number.isUsable marks[row]) then
                log.Refuse(
                    Fault.patient row "mark" (Text.exact marks[row]) "a patient who died needs a mark. Fill it in."
                )

        log.Faults

    let samples (trial: Trial) (marks: float[]) : Sample[] =
        let centre, scale =
            Predictors.location (Vector.gather marks (Vector.where marks.Length (fun row -> trial.Data.Died[row])))

        trial.Arms
        |> Array.map (fun arm ->
            let died = Array.init arm.Size arm.Timeline.Died

            { LogTime = Array.map log arm.Timeline.Time
              Died = died
              Cluster =
                if trial.Clusters.IsSome then
                    Array.sub trial.Everyone.Roster.ClusterOf arm.Cohort.Start arm.Size
                else
                    [||]
              Mark =
                Array.map2
                    (fun row died -> if died then Vector.over (marks[row] - centre) scale else 0.0)
                    arm.Rows
                    died })

    let private shiftRows
        (cancellation: CancellationToken)
        (weight: RankWeight)
        (level: float)
        (labels: string[])
        (samples: Sample[])
        (shifts: float[] option)
        =
        let clusters = samples |> Array.collect _.Cluster |> Array.distinct
        let freedom = if clusters.Length = 0 then infinity else float (clusters.Length - labels.Length)

        // Residuals about the fitted shift are too small by what fitting it took from the clusters.
        let z =
            Confidence.reach
                (Confidence.critical level)
                { Error = sqrt (1.0 + float labels.Length / freedom); Freedom = freedom; Sandwich = 1.0 }

        [ for g in 1 .. labels.Length - 1 do
              cancellation.ThrowIfCancellationRequested()

              let reading =
                  match shifts with
                  | None -> Confidence.absent
                  | Some shifts ->
                      let lower, upper = ShiftSearch.limits weight z samples[0] samples[g] shifts[g]

                      { Value = Some shifts[g]
                        Error = Option.map2 (fun low high -> (high - low) / (2.0 * z)) lower upper
                        Lower = lower
                        Upper = upper }

              let ratio = Option.map (fun shift -> exp -shift)
              let error = Option.map2 (*) (ratio reading.Value) reading.Error
              Rows.estimate labels[g] { Estimator = (Test.Psi weight).Name; Quantity = Quantity.LogTimeShift } reading

              Rows.estimate
                  labels[g]
                  { Estimator = (Test.Psi weight).Name; Quantity = Quantity.TimeRatio }
                  { Value = ratio reading.Value
                    Error = error
                    Lower = ratio reading.Upper
                    Upper = ratio reading.Lower } ]

    /// The test's row and each group's mark score given its time score; or why there is no test.
    let private statistic (weight: RankWeight) (samples: Sample[]) (estimated: bool) (shifts: float[]) =
        let at = if estimated then ShiftSearch.justAfter shifts else shifts

        let covariance, scores, groups =
            MarkScores.covariance weight samples at, MarkScores.scores weight samples at, samples.Length

        let form, fewest = ScoreForm covariance, Array.min (ShiftCheck.sharedDeaths samples at)

        if fewest = 0 then
            Error(
                Note.create
                    "no-overlap"
                    "Once shifted, some group has no event while the others are at risk, so there is no test. Check the times and the shift."
            )
        elif not form.Exists then
            Error(
                Note.create
                    "no-variance"
                    "The marks of those with an event are all equal, or too few, so there is no test."
            )
        else
            let parts = form.Standardized(scores).[groups - 1 ..]

            let leaning =
                Array.init groups (fun g ->
                    (scores[groups + g] - scores[g] * covariance[g][groups + g] / covariance[g][g]) / covariance[g][g])

            if estimated then
                Ok(
                    Rows.chiSquare
                        (Test.Psi weight)
                        Hypothesis.AllEqual
                        (ShiftSearch.psi weight samples shifts covariance, groups - 1),
                    leaning,
                    fewest
                )
            elif groups > 2 then
                Ok(
                    Rows.chiSquare (Test.Phi weight) Hypothesis.AllEqual (Vector.dot parts parts, groups - 1),
                    leaning,
                    fewest
                )
            else
                Ok(
                    { Rows.chiSquare (Test.Phi weight) Hypothesis.AllEqual (parts[0] * parts[0], 1) with
                        Statistic = Some parts[0]
                        Freedom = None },
                    leaning,
                    fewest
                )

    /// `level` is none where only the test is wanted.
    let ofSamples
        (cancellation: CancellationToken)
        (weight: RankWeight)
        (level: float option)
        (labels: string[])
        (samples: Sample[])
        (given: float[] option)
        : MarkResult =
        let enough = samples |> Array.forall (fun sample -> Vector.count sample.Size (fun i -> sample.Died[i]) >= 2)
        let estimated = given.IsNone
        cancellation.ThrowIfCancellationRequested()

        let shifts =
            if not enough then None
            elif estimated then ShiftSearch.estimate weight samples
            else Some(Array.append [| 0.0 |] given.Value)

        cancellation.ThrowIfCancellationRequested()

        let outcome =
            match shifts with
            | Some shifts -> statistic weight samples estimated shifts
            | None when enough ->
                Error(Note.create "no-overlap" "No shift matches the groups' survival, so there is no test.")
            | None ->
                let none = samples |> Array.exists (fun sample -> not (Array.contains true sample.Died))

                Error(
                    Note.create
                        (if none then "no-events" else "few-events")
                        "Some group has fewer than two events, so there is no test."
                )

        let estimates =
            match level with
            | Some level when estimated -> shiftRows cancellation weight level labels samples shifts
            | _ -> []

        let row, notes, extremes =
            match outcome with
            | Error reason ->
                Rows.chiSquare (if estimated then Test.Psi weight else Test.Phi weight) Hypothesis.AllEqual (0.0, 0),
                [ reason ],
                None
            | Ok(row, leaning, fewest) ->
                let ranked = Array.zip leaning labels |> Array.sort |> Array.map snd

                row,
                [ if fewest < 10 then
                      Note.create
                          "few-events"
                          $"""Some group has only {Text.counted fewest "event"} that count, so the p-value is rough."""
                  if estimates |> List.exists _.Reading.Error.IsNone then
                      Note.create
                          "not-reached"
                          "The data do not bound the shift on both sides, so one of its limits is absent."
                  if level.IsSome && ShiftCheck.disagrees estimated samples shifts.Value then
                      Note.create
                          "poor-calibration"
                          "The calibrated curves disagree, so the times do not differ by this scale factor and the test may mislead. Compare mean cost or quality up to a horizon instead." ],
                Some(Array.last ranked, ranked[0])

        { Rows =
            { Rows.empty with
                Estimates = estimates
                Tests = [ row ]
                Notes = notes |> List.map (fun note -> "", note) }
          Shifts = defaultArg shifts [||]
          Extremes = extremes }

    let run
        (cancellation: CancellationToken)
        (weight: RankWeight)
        (level: float)
        (given: float[] option)
        (trial: Trial)
        : Result<MarkResult, Fault list> =
        let marks = trial.Data.Marks |> Option.defaultWith (fun () -> Array.create trial.Size nan)

        Fault.unless (Defaults.levelFaults level @ faults trial marks given) (fun () ->
            Ok(ofSamples cancellation weight (Some level) trial.Data.Arms (samples trial marks) given))
