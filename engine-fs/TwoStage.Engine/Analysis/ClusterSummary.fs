namespace TwoStage.Engine

/// A trial's clusters.
type internal ClusterSummary =
    {
        /// The number of patients in each, from the smallest.
        Sizes: float[]
        /// Which treatments went to whole clusters: "all", "first", "later" or "none".
        Assigned: string
        Correlation: float option
    }

module internal ClusterSummary =
    /// What each of an arm's patients had less what their arm had, or NaN where that is not known. For a time to an event it
    /// is the martingale residual, and for an accrued amount what is left after a constant rate.
    let private residuals (regime: Regime) =
        let data, arm = regime.Data, regime.Arm

        match data.Endpoint with
        | Endpoint.Lifetime ->
            let table = RiskSets.table arm arm.Indices (Array.create arm.Paths.Parent.Length 1.0)

            let hazard =
                Vector.cumulative arm.Timeline.DeathCount (fun s ->
                    Vector.over table.Dying[s + 1] (table.AtRisk(s + 1)))

            Vector.init arm.Size (fun i ->
                float (Vector.flag (arm.Timeline.Died i)) - hazard[arm.Timeline.LastAtRisk i])
        | _ ->
            let outcome, seen = Regime.outcome Estimand.Mean regime, Regime.isSeen regime
            let exposure = if data.Endpoint.Accrues then Regime.times regime else Array.create arm.Size 1.0

            let total (values: float[]) =
                Vector.sumOf arm.Size (fun i -> if seen[i] then values[i] else 0.0)

            let rate = Vector.over (total outcome) (total exposure)
            Vector.init arm.Size (fun i -> if seen[i] then outcome[i] - rate * exposure[i] else nan)

    /// The intraclass correlation by one-way analysis of variance, which may be below zero. `means` were fitted between the clusters.
    let private correlation (means: int) (groups: float[][]) =
        let count, sizes = float groups.Length, groups |> Array.map (Array.length >> float)
        let total, squares = Vector.sum sizes, groups |> Array.sumBy (fun own -> Vector.dot own own)
        let ofMeans = groups |> Array.sumBy (fun own -> pown (Vector.sum own) 2 / float own.Length)
        let between, within = ofMeans / (count - float means), (squares - ofMeans) / (total - count)
        let typical = (total - float means * Vector.dot sizes sizes / total) / (count - float means)

        Some((between - within) / (between + (typical - 1.0) * within))
        |> Option.filter (fun found -> groups.Length > means && System.Double.IsFinite found)

    /// From every regime of a trial, up to the horizon.
    let ofRegimes (regimes: Regime[]) : ClusterSummary option =
        let data, everyone = regimes[0].Data, regimes[0].Trial.Everyone

        data.Unit.Clusters
        |> Option.map (fun _ ->
            let byCluster = ClusterDesign.assignments data |> Array.map (ClusterDesign.isByCluster data)
            let compared = if data.Arms.Length > 1 then byCluster else Array.tail byCluster

            { Sizes = Variance.totals everyone (Array.create everyone.Size 1.0) |> Array.sort
              Assigned =
                if not (Array.contains true compared) then "none"
                elif not (Array.contains false compared) then "all"
                elif byCluster[0] && data.Arms.Length > 1 then "first"
                else "later"
              Correlation =
                regimes
                |> Array.distinctBy _.Arm.Index
                |> Array.collect residuals
                |> Array.zip everyone.Roster.ClusterOf
                |> Array.filter (snd >> System.Double.IsFinite)
                |> Array.groupBy fst
                |> Array.map (snd >> Array.map snd)
                |> correlation (if byCluster[0] then data.Arms.Length else 1) })

    let layout: Layout<ClusterSummary> =
        Layout<ClusterSummary>(
            "clusters",
            [ Fields.count "clusters" _.Sizes.Length
              Fields.count "smallest" (fun own -> int own.Sizes[0])
              Fields.number "mean_size" (_.Sizes >> Array.average)
              Fields.count "largest" (_.Sizes >> Array.last >> int)
              Fields.text "assigned" _.Assigned
              Fields.numberIfAny "icc" _.Correlation ]
        )
