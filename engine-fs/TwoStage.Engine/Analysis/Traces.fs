namespace TwoStage.Engine

/// A line with limits, thin enough to draw.
type internal Trace =
    {
        Label: string
        X: float[]
        Y: float[]
        Lower: float[]
        Upper: float[]
        /// Where patients were censored.
        Marks: float[]
    }

/// The numbers behind a report's figures.
module internal Traces =
    [<Literal>]
    let private MostPoints = 240

    [<Literal>]
    let private MostWidenings = 24

    let private followers (weights: RegimeWeights) (died: bool) (until: float) =
        let arm = weights.Arm

        let found =
            Vector.where arm.Size (fun i ->
                arm.Timeline.Died i = died && weights.ByPath[arm.Last[i]] > 0.0 && arm.Timeline.Time[i] <= until)

        Vector.gather arm.Timeline.Time (Vector.gather found (Curve.spread 60 0 (found.Length - 1)))

    /// A step curve with pointwise limits, carried on to the end of follow-up. `stretch` rescales its time.
    let curve (scale: Scale) (level: float) (stretch: float) (fit: Fit) (index: int) : Trace option =
        fit.Curve index
        |> Option.map (fun raw ->
            let curve, z, regime =
                (if fit.Focus.IsSurvival then Curve.proper raw else Curve.properIncidence raw),
                Confidence.critical level,
                fit.Members[index]

            let points = Curve.spread MostPoints 0 (curve.Values.Length - 1)
            let lifetime = regime.Data.Endpoint.IsTimeToEvent
            let final = curve.Time(Array.last points)

            let ending =
                if lifetime then
                    max
                        final
                        (min
                            (fit.Reach index)
                            (if Array.last curve.Values = 0.0 && fit.Focus.IsSurvival then
                                 final
                             else
                                 Array.last regime.Arm.Timeline.Time))
                else
                    final

            // The widening of calibrated intervals changes slowly, so one value serves a run of points.
            let widenings =
                points
                |> Array.chunkBySize (1 + points.Length / MostWidenings)
                |> Array.collect (fun run ->
                    Array.create run.Length (fit.Widening(index, curve.Time run[run.Length / 2], z)))

            let limits =
                points
                |> Array.mapi (fun k s -> Confidence.around scale (z * widenings[k]) curve.Values[s] curve.Errors[s])

            let held (values: float[]) =
                Array.append values [| Array.last values |]

            { Label = regime.Label
              X = Array.append (Array.map curve.Time points) [| ending |] |> Array.map ((*) stretch)
              Y = held (Vector.gather curve.Values points)
              Lower = held (limits |> Array.map (fun (struct (lower, _)) -> max 0.0 lower))
              Upper = held (limits |> Array.map (fun (struct (_, upper)) -> min 1.0 upper))
              Marks =
                if lifetime && fit.Focus.IsSurvival then
                    followers regime.Weights false ending |> Array.map ((*) stretch)
                else
                    [||] })

    /// The curves of the first estimator that has any.
    let curves (analysis: Finished) : Trace[] =
        match analysis.Fits |> Array.tryFind _.HasCurves with
        | Some fit ->
            Array.init fit.Members.Length (curve analysis.Settings.Interval analysis.Settings.Level 1.0 fit)
            |> Array.choose id
        | None -> [||]

    let private withIncidence (analysis: Finished) =
        analysis.Fits |> Array.tryFind (fun fit -> fit.HasCurves && fit.Causes.Length > 0)

    /// Each regime's incidence of the cause of interest, by the first estimator that has any.
    let incidences (analysis: Finished) : Trace[] =
        [| for fit in Option.toList (withIncidence analysis) do
               yield!
                   Array.init
                       fit.Members.Length
                       (curve analysis.Settings.Interval analysis.Settings.Level 1.0 fit.Causes[0])
                   |> Array.choose id |]

    /// One regime's incidences, that of interest first, with limits that stack them.
    let stackedIncidences (index: int) (analysis: Finished) : Trace[] =
        [| for fit in Option.toList (withIncidence analysis) do
               let ending = min (fit.Reach index) (Array.last fit.Members[index].Arm.Timeline.Time)
               let times = Array.init (MostPoints + 1) (fun k -> ending * float k / float MostPoints)

               let sampled (curve: Curve) =
                   times |> Array.map (Curve.pointAt curve >> Array.get curve.Values)

               match
                   fit.Causes
                   |> Array.choose (fun cause -> cause.Curve index |> Option.map (Curve.properIncidence >> sampled))
               with
               | [| own; other |] ->
                   { Label = "the event of interest"
                     X = times
                     Y = own
                     Lower = Array.zeroCreate times.Length
                     Upper = own
                     Marks = [||] }

                   { Label = "competing events"
                     X = times
                     Y = other
                     Lower = own
                     Upper = Vector.add own other |> Array.map (min 1.0)
                     Marks = [||] }
               | _ -> () |]

    /// The patients who are at risk and still on a regime at each time.
    let atRisk (weights: RegimeWeights) (times: float[]) : int[] =
        let arm = weights.Arm

        times
        |> Array.map (fun time ->
            Vector.count arm.Size (fun i ->
                not (Instant.before arm.Timeline.Time[i] time) && weights.ByPath[Arm.pathAt arm i time] > 0.0))

    /// The mean amount accrued by each of twenty horizons.
    let meanOverTime (level: float) (fit: Fit) : Trace[] =
        let times = Array.init 21 (fun k -> fit.Horizon * float k / 20.0)

        let readings =
            times
            |> Array.map (fun time ->
                let cut = Fit.over Work.alone true fit.Estimator (Regime.all time fit.Trial)

                fst (cut.All Estimand.Mean)
                |> Array.map (Result.toOption >> Option.map (fun e -> time, e.Read(Scale.Plain, level))))

        fit.Members
        |> Array.mapi (fun r regime ->
            let x, y = readings |> Array.choose (fun byRegime -> byRegime[r]) |> Array.unzip

            { Label = regime.Label
              X = x
              Y = y |> Array.choose _.Value
              Lower = y |> Array.choose _.Lower
              Upper = y |> Array.choose _.Upper
              Marks = [||] })

    /// One regime's chance of being in each state, stacked so that the top edge is survival.
    let partition (regime: Regime) : Trace[] =
        let times = Array.init 121 (fun k -> regime.Horizon * float k / 120.0)
        let shares = States.occupancy times regime
        let edges = shares |> Array.scan (Array.map2 (+)) (Array.zeroCreate times.Length)

        regime.Data.History.States
        |> Array.mapi (fun state name ->
            { Label = name
              X = times
              Y = shares[state]
              Lower = edges[state]
              Upper = edges[state + 1]
              Marks = [||] })
