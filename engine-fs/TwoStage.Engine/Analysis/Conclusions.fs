namespace TwoStage.Engine

/// One kind of contrast in every subgroup, with its test of interaction.
type internal SubgroupContrasts = { Contrasts: (int * ContrastRow) list; Interaction: TestRow option }

/// What an analysis shows. A report only puts this into words.
type internal Conclusion =
    {
        /// The estimates that conclusions rest on, one for each group.
        Main: EstimateRow list
        Differences: ContrastRow list
        /// The differences that are claimed, with the clearest first.
        Clear: ContrastRow list
        Lead: ContrastRow option
        Ratio: ContrastRow option
        AllEqual: TestRow option
        CouldBeBest: string list
        Margins: InferiorityRow list
        BySubgroup: SubgroupContrasts list
    }

/// Decides which comparison leads, and what is claimed.
module internal Conclusions =
    let rejects (level: float) (p: float option) : bool =
        p |> Option.exists (fun own -> own < 1.0 - level)

    /// The time lost to a cause, or else a mean, or else a probability; by an estimator that is not biased if there is one.
    let private mainTarget (analysis: Finished) =
        let isBiased (target: Target) =
            analysis.Fits
            |> Array.exists (fun fit -> fit.Estimator.Name = target.Estimator && fit.Estimator.IsBiased)

        [ for row in analysis.Rows.Estimates do
              if not row.Target.Quantity.IsQuantile then
                  row.Target ]
        |> List.sortBy (fun target -> isBiased target, not target.Quantity.IsTimeLost, target.Quantity.IsSurvival)
        |> List.tryHead

    /// A group is called better only if both the adjusted p-value and the interval say so.
    let private isClear (level: float) (row: ContrastRow) =
        rejects level row.Adjusted
        && (row.Reading.Lower |> Option.exists (fun limit -> limit > 0.0)
            || row.Reading.Upper |> Option.exists (fun limit -> limit < 0.0))

    /// The tests of non-inferiority by the main estimator or, for a margin that it has no contrast for, by the first.
    let private margins (main: Target) (analysis: Finished) =
        let byEstimator = analysis.NonInferiority |> List.groupBy _.Contrast.Target.Estimator

        byEstimator
        |> List.tryFind (fun (name, _) -> name = main.Estimator)
        |> Option.orElse (List.tryHead byEstimator)
        |> Option.fold (fun _ -> snd) []

    /// The differences in the main estimate, and the hazard ratios, each against the reference or the first group.
    /// The subgroups may have an earlier horizon than the whole trial.
    let private bySubgroup (main: Target) (analysis: Finished) =
        let versus = defaultArg analysis.Settings.Reference analysis.Trial.Regimes.Head

        let isMain (row: ContrastRow) =
            row.Measure.IsDifference
            && (row.Target.Estimator, row.Target.Quantity.Name) = (main.Estimator, main.Quantity.Name)
            && (not main.Quantity.IsSurvival || row.Target = main)

        [ for position, level in Array.indexed analysis.Subgroups do
              for row in level.Rows.Contrasts do
                  if row.Versus = versus && (isMain row || row.Measure.IsHazardRatio) then
                      position, row ]
        |> List.groupBy (fun (_, row) -> row.Target)
        |> List.map (fun (target, rows) ->
            { Contrasts = rows |> List.sortBy (fun (_, row) -> row.Group)
              Interaction =
                analysis.Rows.Tests
                |> List.tryFind (fun test -> test.Hypothesis.IsInteraction && test.Target = Some target) })

    /// None if nothing was estimated but quantiles.
    let ofAnalysis (analysis: Finished) : Conclusion option =
        let rows = analysis.Rows

        mainTarget analysis
        |> Option.map (fun main ->
            let differences = rows.Contrasts |> List.filter (fun row -> row.Measure.IsDifference && row.Target = main)
            let tested = differences |> List.filter _.Adjusted.IsSome |> List.sortBy _.P
            let clear = tested |> List.filter (isClear analysis.Settings.Level)
            let lead = List.tryHead (clear @ tested)

            let goesWithLead (row: ContrastRow) =
                lead |> Option.exists (fun own -> own.Group = row.Group && own.Versus = row.Versus)
                && (row.Measure.IsHazardRatio || (row.Measure.IsOddsRatio && row.Target.Estimator = main.Estimator))

            { Main = rows.Estimates |> List.filter (fun row -> row.Target = main)
              Differences = differences
              Clear = clear
              Lead = lead
              Ratio = List.tryFind goesWithLead rows.Contrasts
              AllEqual = rows.Tests |> List.tryFind (fun test -> test.Hypothesis.IsAllEqual && test.Target = Some main)
              CouldBeBest =
                [ for set in rows.Best do
                      if set.Target = main then
                          yield! set.Groups ]
              Margins = margins main analysis
              BySubgroup = bySubgroup main analysis })

    /// The group that is alone in the best set, and clearly differs from every other.
    let best (conclusion: Conclusion) : string option =
        conclusion.CouldBeBest
        |> List.tryExactlyOne
        |> Option.filter (fun only ->
            let beaten = conclusion.Clear |> List.filter (fun row -> row.Group = only || row.Versus = only)
            beaten.Length = conclusion.Main.Length - 1)
