namespace TwoStage.Engine

/// The analysis within one level of a subgroup.
[<NoEquality; NoComparison>]
type internal SubgroupAnalysis =
    {
        Name: string
        Trial: Trial
        /// The row in the whole trial of each of its patients.
        Members: int[]
        Fits: Fit[]
        Rows: Rows
        /// The patients and events of two groups together.
        Among: string * string -> int * int
    }

/// Repeats an analysis within each subgroup, and tests whether the groups differ alike in them all.
module internal Subgroups =
    let private subject (name: string) = $"subgroup '{name}'"

    let private leftOut (name: string) (why: string) =
        subject name, Note.create "subgroup-incomplete" why

    /// With fewer patients than this in a group, a subgroup's variance is too uncertain to weigh it by.
    [<Literal>]
    let private FewestInGroup = 5

    /// Why a subgroup cannot enter the tests of interaction, if it cannot.
    let private unfit (whole: Trial) (own: Trial) =
        match List.except own.Regimes whole.Regimes, Description.regimes own |> Array.minBy _.Followers with
        | (_ :: _) as lacking, _ -> Some $"it has nobody for {Text.list lacking}"
        | _ when whole.Data.Endpoint.IsTimeToEvent && not (Array.contains true own.Data.Died) ->
            Some "nobody in it had an event"
        | _, least when least.Followers < FewestInGroup ->
            Some $"""it has {Text.counted least.Followers "patient"} for {least.Label}"""
        | _ -> None

    /// Unless a horizon was asked for, the subgroups share the latest that all of those compared can bear, and whatever default times lie within it.
    let private narrowed (asked: Settings) (whole: Settings) (data: Data) (trials: Trial[]) =
        let own =
            trials
            |> Array.map (Horizons.byDefault whole.Estimators (defaultArg asked.Times [||]))
            |> Array.filter (fun time -> time > 0.0)

        let horizon = asked.Horizon |> Option.orElse (whole.Horizon |> Option.map (fun time -> Array.fold min time own))

        let within (time: float) =
            asked.Times.IsSome || not data.Endpoint.IsTimeToEvent || Some time <= horizon

        { whole with
            Horizon = horizon
            Times = Option.map (Array.filter within) whole.Times
            Quantiles = Some [||]
            WithBands = false }

    /// Only the levels that have every group, with an estimate for each, can be compared.
    let private interactions (settings: Settings) (whole: Trial) (levels: SubgroupAnalysis[]) : TestRow list =
        let full = levels |> Array.filter (fun level -> (unfit whole level.Trial).IsNone)
        let count, rank = whole.RegimeWeights.Length, Wald.freedom whole.RegimeWeights

        let compared (level: SubgroupAnalysis) (estimates: Estimate[], joint: Joint) : Interaction.Level =
            { Estimates = estimates; Joint = joint; Rows = level.Members }

        [ for index, fit in Array.indexed (AnalysisRows.withParts levels[0].Fits) do
              // At an early visit the regimes have not all parted.
              let parted = Rows.pairs fit.Members.Length |> Array.forall fit.CanDiffer

              for estimand in (if parted then AnalysisRows.estimandsOf settings fit else [||]) do
                  full
                  |> Array.map (fun level ->
                      let estimates, joint = (AnalysisRows.withParts level.Fits).[index].All estimand
                      compared level (Array.choose Result.toOption estimates, joint))
                  |> Array.filter (fun level -> level.Estimates.Length = count)
                  |> Interaction.test whole (AnalysisRows.targetOf fit estimand) (Wald.amongAll count) rank
          if whole.Data.Endpoint.HasHazards then
              let pairs = Settings.againstOne whole.Regimes settings

              full
              |> Array.choose (fun level ->
                  HazardRatios.jointly settings (Pooled.create 1 level.Trial) pairs |> Option.map (compared level))
              |> Interaction.test whole (HazardRatios.target settings) (Spectrum.identity pairs.Length) rank ]

    let private shortcomings (whole: Trial) (level: SubgroupAnalysis) =
        [ for why in Option.toList (unfit whole level.Trial) do
              leftOut level.Name $"{why}, so it is left out of the tests of interaction."
          for about, note in level.Rows.Notes @ [ for note in level.Trial.Notes -> "", note ] do
              (if about = "" then subject level.Name else $"{about} in {subject level.Name}"), note ]

    /// `asked` are the caller's settings, and `whole` the same with every choice made. It gives the levels, and the rows
    /// that join the whole trial's.
    let run (asked: Settings) (whole: Settings) (trial: Trial) (subgroup: Labels) : SubgroupAnalysis[] * Rows =
        let members = Sorting.buckets subgroup.Names.Length subgroup.Codes

        let built =
            subgroup.Names
            |> Array.mapi (fun code name ->
                name,
                Trials.assemble
                    whole.Control.Threads
                    { Data.subset (Sorting.bucket members code) trial.Data with Subgroup = None; Notes = [] })

        let trials =
            built
            |> Array.choose (fun (name, result) -> result |> Result.toOption |> Option.map (fun own -> name, own))

        let refused =
            [ for name, result in built do
                  match result with
                  | Error faults -> leftOut name $"it cannot be analyzed alone: {faults.Head.Message}"
                  | Ok _ -> () ]

        if trials.Length = 0 then
            [||], { Rows.empty with Notes = refused }
        else
            let settings =
                narrowed asked whole trial.Data (trials |> Array.map snd |> Array.filter (unfit trial >> Option.isNone))

            let analyze (name: string, own: Trial) =
                let regimes = Regime.all (defaultArg settings.Horizon 0.0) own

                let fits =
                    settings.Estimators |> Array.map (fun estimator -> Fit.over settings.Control true estimator regimes)

                let counted = System.Collections.Concurrent.ConcurrentDictionary<string * string, int * int>()

                { Name = name
                  Among =
                    fun pair -> counted.GetOrAdd(pair, (fun (group, versus) -> Description.among [ group; versus ] own))
                  Trial = own
                  Members = Sorting.bucket members (System.Array.IndexOf(subgroup.Names, name))
                  Fits = fits
                  Rows = AnalysisRows.ofFits settings.Control Depth.Everything { settings with Bootstrap = 0 } fits }

            let levels = Array.map analyze trials
            let tests = if trial.RegimeWeights.Length > 1 then interactions settings trial levels else []

            let absent =
                Note.create
                    "subgroup-incomplete"
                    "A test of interaction is absent where fewer than two subgroups have every estimate that it needs."

            levels,
            { Rows.empty with
                Tests = tests
                Notes =
                    refused
                    @ List.collect (shortcomings trial) (List.ofArray levels)
                    @ [ if tests |> List.exists _.Statistic.IsNone then
                            "", absent ] }
