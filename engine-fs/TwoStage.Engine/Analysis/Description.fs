namespace TwoStage.Engine

/// The patients of an arm who took one option at one gate, after one history and in one stratum.
type internal Branch =
    { History: string
      Gate: string
      Stratum: string option
      Option: string
      Patients: int
      Probability: float option }

type internal ArmSummary =
    {
        Label: string
        Patients: int
        /// The events of any cause, and those of them that compete with the one of interest.
        Deaths: int
        Competing: int
        MedianFollowUp: float option
        Clusters: int option
        Ungated: int
        Branches: Branch[]
    }

/// How evenly a regime's weight is spread.
type internal RegimeSummary =
    {
        Label: string
        /// The patients who never left the regime.
        Followers: int
        /// (sum Q)^2 / sum Q^2
        EffectiveSize: float
        LargestWeight: float
        FollowUpEnd: float option
    }

/// What was understood of a trial.
module internal Description =
    /// The median of Kaplan-Meier with deaths and censorings exchanged. Whoever dies at a censoring time is still at risk of it.
    let private medianFollowUp (timeline: Timeline) =
        let jumps, values = ResizeArray<float>(), ResizeArray [ 1.0 ]
        let mutable first = 0

        // Nothing past the first step below a half can move the median.
        while first < timeline.Size && values[values.Count - 1] >= 0.5 - Tolerance.Negligible do
            let mutable next, censored = first, 0

            while next < timeline.Size && timeline.Time[next] = timeline.Time[first] do
                censored <- censored + Vector.flag (not (timeline.Died next))
                next <- next + 1

            if censored > 0 then
                jumps.Add timeline.Time[first]
                values.Add(values[values.Count - 1] * (1.0 - float censored / float (timeline.Size - first)))

            first <- next

        Quantiles.value { Jumps = jumps.ToArray(); Values = values.ToArray(); Errors = [||]; Knots = None } 0.5

    /// Whether the patient at a position of an arm had an event that competes with the one of interest.
    let competes (data: Data) (arm: Arm) (i: int) : bool =
        match data.OfInterest with
        | Some ofInterest -> arm.Timeline.Died i && not ofInterest[arm.Rows[i]]
        | None -> false

    /// The patients who never left at least one of some regimes, and their events of interest.
    let among (labels: string list) (trial: Trial) : int * int =
        let followers =
            [| for _, own in
                   trial.RegimeWeights
                   |> Array.filter (fun weights -> List.contains weights.Label labels)
                   |> Array.groupBy _.Arm.Index do
                   let arm = own[0].Arm

                   for i in
                       Vector.where arm.Size (fun i ->
                           own |> Array.exists (fun weights -> weights.ByPath[arm.Last[i]] > 0.0)) ->
                       arm.Timeline.Died i && not (competes trial.Data arm i) |]

        followers.Length, Vector.count followers.Length (Array.get followers)

    let arms (trial: Trial) : ArmSummary[] =
        trial.Arms
        |> Array.map (fun arm ->
            let gates = trial.Data.Gates

            let gated =
                Arm.alongPaths arm false (fun passed path ->
                    passed || gates[arm.Paths.Gate[path]].Randomizes || gates[arm.Paths.Gate[path]].Role.IsConsent)

            { Label = trial.Data.Arms[arm.Index]
              Patients = arm.Size
              Deaths = Vector.count arm.Size (fun i -> arm.Timeline.Died i)
              Competing =
                Vector.count (if trial.HasCompetingRisks then arm.Size else 0) (fun i -> competes trial.Data arm i)
              MedianFollowUp = if trial.Data.Endpoint.HasFollowUp then medianFollowUp arm.Timeline else None
              Clusters = ClusterDesign.countAmong trial.Data arm.Rows
              Ungated = Vector.count arm.Size (fun i -> not gated[arm.Last[i]])
              Branches =
                [| for fitted in Array.concat trial.Probabilities[arm.Index] do
                       let site = fitted.Site

                       if not site.Gate.Role.IsPropensity then
                           for option, count in site.Patients.Taken ->
                               { History = Site.history site
                                 Gate = site.Gate.Name
                                 Stratum = site.Stratum |> Option.filter ((<>) "")
                                 Option = site.Gate.Options[option]
                                 Patients = count
                                 Probability = fitted.OfOption option } |] })

    let regimes (trial: Trial) : RegimeSummary[] =
        Array.zip trial.RegimeWeights trial.FollowUpEnds
        |> Array.map (fun (weights, limit) ->
            let counts = weights.Arm.LastCounts
            let totals = Vector.multiply counts weights.ByPath

            { Label = weights.Label
              Followers =
                int (Vector.sumOf counts.Length (fun path -> if totals[path] > 0.0 then counts[path] else 0.0))
              EffectiveSize = Vector.over (pown (Vector.sum totals) 2) (Vector.dot totals weights.ByPath)
              LargestWeight =
                Array.map2 (fun count q -> if count > 0.0 then q else 0.0) counts weights.ByPath |> Array.max
              FollowUpEnd = if limit < infinity && trial.Data.Endpoint.HasFollowUp then Some limit else None })

    /// Warns where a few patients carry a regime: one has a tenth of its weight, or a fiftieth and ten times the mean;
    /// or few had one of its treatments.
    let notes (trial: Trial) (summaries: RegimeSummary[]) : (string * Note) list =
        [ for weights, summary in Array.zip trial.RegimeWeights summaries do
              let size = float (if trial.Data.Confounded then trial.Size else weights.Arm.Size)

              let rare (node: Node) (choice: int) =
                  let reached = Array.sumBy snd node.Taken

                  node.Taken
                  |> Array.exists (fun (option, count) -> option = choice && count < 5 && 3 * count <= reached)

              if
                  (summary.LargestWeight > 0.1 * size && summary.LargestWeight > 3.0)
                  || (summary.LargestWeight > 0.02 * size
                      && summary.LargestWeight * float summary.Followers > 10.0 * size)
                  || summary.EffectiveSize < 0.5 * float summary.Followers
                  || Array.exists2 rare weights.Arm.Tree.Nodes weights.Choices
              then
                  let weight, effective =
                      Text.brief (System.Math.Round(summary.LargestWeight, 1)), Text.brief (round summary.EffectiveSize)

                  summary.Label,
                  Note.create
                      "extreme-weights"
                      $"a few patients carry the estimate (largest weight {weight}, effective size {effective}), so its interval may be too narrow."
          for note in FewClusters.notes trial do
              "", note ]
