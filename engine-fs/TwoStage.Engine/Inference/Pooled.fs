namespace TwoStage.Engine

/// Every regime's weighted risk sets at the death times of the whole trial. No patient is copied.
[<NoEquality; NoComparison>]
type internal Pooled =
    {
        Trial: Trial
        DeathCount: int
        /// By arm.
        Indices: DeathIndices[]
        /// By regime.
        Tables: RiskTable[]
        /// By regime; empty under the sandwich.
        Paths: RegimePaths[]
    }

module internal Pooled =
    let private merge (a: float[]) (b: float[]) =
        let merged = Vector.blank<float>(a.Length + b.Length)
        let mutable i, j, count = 0, 0, 0

        while i < a.Length || j < b.Length do
            let fromA = j = b.Length || (i < a.Length && a[i] <= b[j])
            let time = if fromA then a[i] else b[j]
            if fromA then i <- i + 1 else j <- j + 1

            if count = 0 || Instant.before merged[count - 1] time then
                merged[count] <- time
                count <- count + 1

        Array.sub merged 0 count

    /// Gives each stratum its own death times, one stratum after another, so that one sweep serves them all.
    let private stratified (strata: Labels) (arms: Arm[]) (shared: DeathIndices[]) =
        let key (arm: Arm) (patient: int) (index: int) =
            (int64 strata.Codes[arm.Rows[patient]] <<< 32) + int64 index

        let deaths =
            [| for arm in arms do
                   for i, exit in Array.indexed shared[arm.Index].Exit do
                       if exit &&& 1 = 1 then
                           key arm i (exit >>> 1) |]
            |> Array.distinct
            |> Array.sort

        let through (own: int64) =
            let found = System.Array.BinarySearch(deaths, own)
            if found < 0 then ~~~found else found + 1

        Array.map2
            (fun (arm: Arm) (indices: DeathIndices) ->
                { DeathCount = deaths.Length
                  Exit = indices.Exit |> Array.mapi (fun i exit -> 2 * through (key arm i (exit >>> 1)) + (exit &&& 1))
                  Crossing =
                    Array.map2 (fun i index -> through (key arm i index)) arm.Crossings.Patient indices.Crossing
                  Entry = Vector.init arm.Size (fun i -> through (key arm i 0)) })
            arms
            shared

    /// With competing risks, hazards are those of the cause of interest, so any other death ends follow-up.
    let private causeSpecific (threads: int) (trial: Trial) =
        match trial.Data.OfInterest with
        | Some died ->
            Trials.assemble threads { trial.Data with Died = died; OfInterest = None }
            |> Result.defaultWith (fun faults -> invalidOp faults.Head.Message)
        | None -> trial

    let create (threads: int) (whole: Trial) : Pooled =
        let trial = causeSpecific threads whole
        let deaths = Grid(trial.Arms |> Array.map _.Timeline.Deaths.Times |> Array.reduce merge)
        let shared = Work.map threads (Arm.indicesOn deaths) trial.Arms

        let armIndices =
            trial.Data.RiskSetStrata |> Option.fold (fun all strata -> stratified strata trial.Arms all) shared

        let table (weights: RegimeWeights) =
            RiskSets.table weights.Arm armIndices[weights.Arm.Index] weights.ByPath

        { Trial = trial
          DeathCount = armIndices[0].DeathCount
          Indices = armIndices
          Tables = Work.map threads table trial.RegimeWeights
          Paths = if trial.Data.Calibrated then Array.map (SmallPaths.ofRegime trial) trial.RegimeWeights else [||] }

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
