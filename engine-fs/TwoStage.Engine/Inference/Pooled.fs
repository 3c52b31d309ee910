namespace TwoStage.Engine

/// Every regime's weighted risk sets at the death times of the whole trial. No patient is copied.
[<NoEquality; NoComparison>]
type internal Pooled =
    {
        Trial: Trial
        Scale: TimeScale
        /// By regime.
        Tables: RiskTable[]
        /// By regime; empty under the sandwich.
        Paths: RegimePaths[]
    }

module internal Pooled =
    /// With competing risks, hazards are those of the cause of interest, so any other death ends follow-up.
    /// It is no censoring, though, in a model of censoring.
    let private causeSpecific (threads: int) (trial: Trial) =
        match trial.Data.OfInterest with
        | Some died ->
            Trials.assemble threads { trial.Data with Died = died; OfInterest = None; Censoring = CensoringBy.Arm }
            |> Result.map _.WithCensoringOf(trial)
            |> Result.defaultWith (fun faults -> invalidOp faults.Head.Message)
        | None -> trial

    let create (threads: int) (whole: Trial) : Pooled =
        let trial = causeSpecific threads whole
        let shared = TimeScale.pooled threads trial.Arms
        let scale = Option.fold (TimeScale.stratified trial.Arms) shared trial.Data.RiskSetStrata

        let table (weights: RegimeWeights) =
            RiskSets.ofRegime weights (scale.IndicesOf weights.Arm) None

        { Trial = trial
          Scale = scale
          Tables = Work.map threads table trial.RegimeWeights
          Paths = SmallPaths.ofRegimes trial }

    /// Names each stratum that can tell nothing of how the groups differ.
    let idleStrata (trial: Trial) : (string * Note) list =
        let data = trial.Data

        [ for strata in Option.toList data.RiskSetStrata do
              let members = Sorting.buckets strata.Names.Length strata.Codes

              for code, name in Array.indexed strata.Names do
                  let rows = Sorting.bucket members code

                  let randomized =
                      data.Gates
                      |> Array.exists (fun gate ->
                          gate.Randomizes && rows |> Array.exists (fun row -> gate.Choice[row] >= 0))

                  let note (why: string) =
                      $"stratum '{name}'",
                      Note.create
                          "stratum-uninformative"
                          $"{why}, so it adds nothing to the log-rank test and hazard ratios."

                  if rows.Length > 0 && not (rows |> Array.exists (Array.get data.Died)) then
                      note "nobody in it died"
                  elif
                      rows.Length > 0
                      && data.Arms.Length > 1
                      && rows |> Array.forall (fun row -> data.Arm[row] = data.Arm[rows[0]])
                  then
                      if randomized then
                          $"stratum '{name}'",
                          Note.create
                              "stratum-uninformative"
                              "it has patients of one arm only, so it tells nothing of how the arms differ."
                      else
                          note "it has patients of one group only" ]
