namespace TwoStage.Engine

type internal StateRow = { Group: string; State: string; Utility: float; Reading: Reading }

/// The difference in quality-adjusted time at one choice of utilities.
type internal ThresholdRow = { Group: string; Versus: string; Utilities: float[]; Reading: Reading }

/// Mean time in each state, and how the comparison of regimes depends on the utilities.
module internal Partition =
    /// The mean time that one regime spends in a state up to the horizon, by the fit's own estimator.
    let fitFor (state: int) (fit: Fit) : Fit =
        let utilities = fit.Trial.Data.History.States |> Array.mapi (fun k _ -> if k = state then 1.0 else 0.0)

        Fit.over Work.alone true fit.Estimator (Regime.all fit.Horizon (States.revalued utilities fit.Trial))

    let timeIn (state: string) (fit: Fit) (regime: int) : Result<Estimate, Note> =
        let states =
            match fit.Trial.Data.Endpoint.History with
            | Some history when history.Utilities.Length > 0 -> history.States
            | _ -> [||]

        match Array.tryFindIndex (Labels.same state) states with
        | Some found -> (fitFor found fit).At(regime, Estimand.Mean)
        | None ->
            Error(
                Note.create
                    "not-defined"
                    $"This is not a trial of quality-adjusted time in which anyone is in state '{state}'."
            )

    /// The states whose utility is varied: the first two, apart from TWiST or else the best state.
    let varied (history: History) : int[] =
        let best =
            history.States
            |> Array.tryFindIndex (Labels.same "TWiST")
            |> Option.defaultValue (System.Array.IndexOf(history.Utilities, Array.max history.Utilities))

        Vector.where history.States.Length (fun state -> state <> best) |> Array.truncate 2

    /// Each regime is set against the reference or else the first, on a grid of utilities from 0 to 1.
    let private thresholds (settings: Settings) (trial: Trial) (times: Estimate[][]) =
        let history, labels = trial.Data.History, Array.ofList trial.Regimes
        let states = varied history

        let grid =
            states
            |> Array.fold
                (fun points _ ->
                    [| for point in points do
                           for k in 0..10 -> Array.append point [| float k / 10.0 |] |])
                [| [||] |]

        [| for group, versus in (if states.Length = 0 then [||] else Settings.againstOne labels settings) do
               let gaps = times |> Array.map (fun byRegime -> byRegime[group] - byRegime[versus])
               let joint = Joint.ofEstimates trial.Everyone.Roster gaps

               for point in grid do
                   let utilities = Array.copy history.Utilities
                   Array.iter2 (fun state utility -> utilities[state] <- utility) states point

                   let reading =
                       Confidence.read
                           Scale.Plain
                           settings.Level
                           (Vector.dot utilities joint.Values)
                           (Spread.along (Array.indexed utilities) joint.Spread)

                   { Group = labels[group]; Versus = labels[versus]; Utilities = point; Reading = reading } |]

    /// Both tables, from a fit of means.
    let tables (settings: Settings) (fit: Fit) : StateRow[] * ThresholdRow[] =
        let history, labels = fit.Trial.Data.History, Array.ofList fit.Regimes

        let byRegime (state: Fit) =
            labels |> Array.mapi (fun r _ -> state.At(r, Estimand.Mean) |> Result.toOption)

        let times = Array.init history.Utilities.Length (fun state -> byRegime (fitFor state fit))

        let states =
            [| for r, label in Array.indexed labels do
                   for state, byRegime in Array.indexed times ->
                       { Group = label
                         State = history.States[state]
                         Utility = history.Utilities[state]
                         Reading =
                           byRegime[r]
                           |> Option.fold (fun _ (e: Estimate) -> e.Read(Scale.Plain, settings.Level)) Confidence.absent } |]

        let whole = times.Length > 0 && times |> Array.forall (Array.forall Option.isSome)
        states, (if whole then thresholds settings fit.Trial (times |> Array.map (Array.choose id)) else [||])
