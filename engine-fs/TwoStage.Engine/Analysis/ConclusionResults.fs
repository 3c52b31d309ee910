namespace TwoStage.Engine.Results

open System.Collections.Generic
open TwoStage.Engine

/// One kind of contrast in every subgroup, with its test of interaction.
[<Sealed>]
type SubgroupEffect internal (analysis: Finished, effect: SubgroupContrasts) =
    /// Each contrast, with its subgroup.
    member _.Contrasts: IReadOnlyList<SubgroupResult * Results.ContrastRow> =
        effect.Contrasts
        |> Exported.map (fun (level, row) -> SubgroupResult analysis.Subgroups[level], Results.ContrastRow row)

    /// The test that the contrasts are alike in all the subgroups.
    member _.Interaction: Results.TestRow option = Option.map Results.TestRow effect.Interaction

    /// Whether that test rejects.
    member _.SeemsToVary: bool = Conclusions.rejects analysis.Settings.Level (effect.Interaction |> Option.bind _.P)

/// What an analysis shows: which comparison leads, and what is claimed. The rules may become stricter in a later release.
[<Sealed>]
type Conclusion internal (analysis: Finished, found: TwoStage.Engine.Conclusion) =
    /// The estimates that conclusions rest on, one for each group: the time lost to a cause, or else a mean, or else a
    /// probability, by an estimator that is not biased if there is one.
    member _.Estimates: IReadOnlyList<Results.EstimateRow> = Exported.map Results.EstimateRow found.Main

    /// Whether the lowest of those is the best.
    member _.LowestIsBest: bool = Settings.lowerIsBetterFor found.Main.Head.Target.Quantity analysis.Settings

    /// Whether the lowest hazard is the best.
    member _.LowestHazardIsBest: bool = Settings.lowerIsBetterFor Quantity.Hazard analysis.Settings

    /// The differences of those estimates.
    member _.Differences: IReadOnlyList<Results.ContrastRow> = Exported.map Results.ContrastRow found.Differences

    /// The differences that both their adjusted p-value and their interval show, with the clearest first.
    member _.Clear: IReadOnlyList<Results.ContrastRow> = Exported.map Results.ContrastRow found.Clear

    /// The difference that a report leads with: the clearest. None if no difference can be tested.
    member _.Lead: Results.ContrastRow option = Option.map Results.ContrastRow found.Lead

    /// The hazard ratio or odds ratio of the same two groups.
    member _.Ratio: Results.ContrastRow option = Option.map Results.ContrastRow found.Ratio

    /// The test that the estimates are all equal.
    member _.AllEqual: Results.TestRow option = Option.map Results.TestRow found.AllEqual

    /// The groups that cannot be told from the best.
    member _.CouldBeBest: IReadOnlyList<string> = Exported.map id found.CouldBeBest

    /// The group that is shown to be better than every other, if there is one.
    member _.Best: string option = Conclusions.best found

    /// The tests of non-inferiority that conclusions rest on.
    member _.NonInferiority: IReadOnlyList<NonInferiorityRow> = Exported.map NonInferiorityRow found.Margins

    /// The differences, and then the hazard ratios, within each subgroup.
    member _.Subgroups: IReadOnlyList<SubgroupEffect> =
        found.BySubgroup |> Exported.map (fun own -> SubgroupEffect(analysis, own))

/// Which warnings put a conclusion in doubt.
[<RequireQualifiedAccess>]
module Doubts =
    /// The doubts that some warnings raise, given their codes, with the gravest first: "design" where the data do not fit
    /// the design, "follow-up" where times look wrong, and "few-patients".
    let raisedBy (codes: string seq) : IReadOnlyList<string> =
        [ "design", [ "allocation-depends"; "probability-mismatch"; "lone-branch" ]
          "follow-up", [ "implausible-follow-up" ]
          "few-patients", [ "few-events"; "no-events"; "extreme-weights"; "poor-overlap"; "path-too-small" ] ]
        |> List.filter (fun (_, own) -> codes |> Seq.exists (fun code -> List.contains code own))
        |> Exported.map fst
