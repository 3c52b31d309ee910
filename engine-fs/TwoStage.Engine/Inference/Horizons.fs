/// Chooses and checks the time at which means are cut.
module internal TwoStage.Engine.Horizons

/// The last time at which a regime has ten patients at risk with positive weight, or a twentieth of its arm if that is
/// more; but at most half of those who follow it.
let private wellFollowed (weights: RegimeWeights) =
    let arm, weight = weights.Arm, weights.ByPath
    let followers = Vector.count arm.Size (fun i -> weight[arm.Last[i]] > 0.0)
    let needed = max 1 (min (max 10 ((arm.Size + 19) / 20)) (followers / 2))
    let ends = Array.copy arm.Timeline.Time

    // A patient who leaves the regime has no weight from the moment of that gate.
    for p, path in Array.indexed arm.Crossings.Path do
        if weight[path] = 0.0 && weight[arm.Paths.Parent[path]] > 0.0 then
            ends[arm.Crossings.Patient[p]] <- arm.Crossings.Time[p] * (1.0 - 2.0 * Tolerance.SameTime)

    let until = MathNet.Numerics.Statistics.ArrayStatistics.OrderStatisticInplace(ends, arm.Size - needed + 1)
    Timeline.lastBefore arm.Timeline (until * (1.0 + 1.5 * Tolerance.SameTime))

/// At the very end of follow-up one patient stands for all survivors, which an estimator that weights complete cases cannot
/// bear, nor any estimator under a model of censoring. So those stop earlier, though no earlier than any of `times` that is
/// within follow-up.
let byDefault (estimators: Estimator[]) (times: float[]) (trial: Trial) : float =
    let data = trial.Data
    let lasts = data.Endpoint.IsTimeToEvent && estimators |> Array.forall _.Traits.HoldsToTheEnd

    let limits =
        [ for weights in
              (if data.Endpoint.HasFollowUp && Array.contains false data.Died then trial.RegimeWeights else [||]) do
              if not lasts then
                  wellFollowed weights

              for model, _ in Option.toList weights.Censoring do
                  model.WellFollowed weights.ByPath ]

    match List.fold min trial.DefaultHorizon limits with
    | early when early > 0.0 ->
        times
        |> Array.filter (fun time -> data.Endpoint.IsTimeToEvent && not (Instant.before trial.DefaultHorizon time))
        |> Array.fold max early
    | _ -> trial.DefaultHorizon

/// Says when a model of censoring is why a default horizon is under half of the follow-up.
let notes (horizon: float) (trial: Trial) : Note list =
    let longest = trial.Arms |> Array.map (_.Timeline.Time >> Array.last) |> Array.min

    let isThin (weights: RegimeWeights) =
        weights.Censoring
        |> Option.exists (fun (model, ending) -> min ending (model.WellFollowed weights.ByPath) <= horizon)

    [ for weights in trial.RegimeWeights |> Array.filter isThin |> Array.truncate 1 do
          if horizon < longest / 2.0 then
              Note.create
                  "beyond-follow-up"
                  $"Under this model of censoring, too few patients stand for {weights.Label} after time {Text.brief horizon}, so the default horizon stops there. Nothing is shown about later times." ]

/// Why a horizon cannot be used. Unless strict, it may lie past follow-up, as it does in some replicates of a study.
let faults (strict: bool) (asked: float option) (trial: Trial) : Fault list =
    let regime, shortest = trial.FollowUpEnds |> Array.indexed |> Array.minBy snd

    [ for horizon in Option.toList asked do
          let refuse = Fault.setting "horizon" (Text.exact horizon)

          let later = if trial.HasBaselineVisit then List.tail trial.Visits else trial.Visits

          if not later.IsEmpty then
              if
                  later |> List.forall (fun visit -> Instant.before visit horizon || Instant.before horizon visit)
                  || System.Double.IsNaN horizon
              then
                  refuse
                      $"the horizon is the last visit that counts. Choose from {Text.list (List.map Text.exact later)}."
          elif not trial.Data.Endpoint.HasFollowUp then
              refuse "an outcome without follow-up times has no horizon. Leave it out."
          elif not (horizon > 0.0 && Number.isUsable horizon) then
              refuse "the horizon must be a positive time."
          elif strict && Instant.before shortest horizon then
              refuse
                  $"the horizon is past the follow-up of {trial.RegimeWeights[regime].Label}. The largest that works is {Text.exact shortest}." ]
