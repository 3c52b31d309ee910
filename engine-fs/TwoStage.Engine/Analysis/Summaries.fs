namespace TwoStage.Engine.Results

open System.Collections.Generic
open TwoStage.Engine

/// The patients of an arm who took one option at one gate.
[<Sealed>]
type Branch internal (arm: string, row: TwoStage.Engine.Branch) =
    inherit TableRow(AnalysisTables.branches.Names, AnalysisTables.branches.Reader(arm, row))

    /// The arm and the earlier treatments, as in "A/B1".
    member _.History: string = row.History

    /// The stratum, at a gate whose probabilities go by stratum.
    member _.Stratum: string option = row.Stratum

    /// The gate, in words.
    member _.Gate: string = row.Gate

    /// The treatment or decision.
    member _.Option: string = row.Option

    /// The number of patients.
    member _.Patients: int = row.Patients

    /// The probability that was used; none if it differs from patient to patient.
    member _.Probability: float option = Exported.number row.Probability

/// The patients who had one first treatment.
[<Sealed>]
type ArmSummary internal (row: TwoStage.Engine.ArmSummary) =
    inherit TableRow(AnalysisTables.arms.Names, AnalysisTables.arms.Reader row)

    /// The first treatment.
    member _.Label: string = row.Label

    /// The number of patients.
    member _.Patients: int = row.Patients

    /// The number of events of any cause.
    member _.Deaths: int = row.Deaths

    /// The number who had the event of interest.
    member _.Events: int = row.Deaths - row.Competing

    /// The number who had an event that competes with it.
    member _.CompetingEvents: int = row.Competing

    /// The median of the reverse Kaplan-Meier curve; none if it is not reached, or the outcome has no times.
    member _.MedianFollowUp: float option = Exported.number row.MedianFollowUp

    /// The number of clusters that its patients are in; none in a trial without clusters.
    member _.Clusters: int option = row.Clusters

    /// The patients who reached no consent decision or further randomization.
    member _.PatientsWithoutGate: int = row.Ungated

    /// What the others chose or were assigned.
    member _.Branches: IReadOnlyList<Branch> = row.Branches |> Exported.map (fun own -> Branch(row.Label, own))

/// How evenly a regime's weight is spread over its patients.
[<Sealed>]
type RegimeSummary internal (row: TwoStage.Engine.RegimeSummary) =
    inherit TableRow(AnalysisTables.regimes.Names, AnalysisTables.regimes.Reader row)

    /// The regime's label.
    member _.Label: string = row.Label

    /// The patients who never left the regime.
    member _.Followers: int = row.Followers

    /// The squared sum of the weights over the sum of their squares.
    member _.EffectiveSize: float = row.EffectiveSize

    /// The largest weight that the gates give a patient.
    member _.LargestWeight: float = row.LargestWeight

    /// The last time at which survival is estimated; none if there is no such limit.
    member _.FollowUpEnd: float option = Exported.number row.FollowUpEnd

/// A group of patients in a trial's design: an arm, a randomization, a stratum, a treatment or another outcome of a gate.
[<Sealed>]
type DesignNode internal (node: OutlineNode) =
    /// What the patients have in common.
    member _.Label: string = node.Label

    /// The stage, from 1, in which they were assigned the treatment that the label names; none if it names no treatment.
    member _.Stage: int option = node.Stage

    /// The number of patients.
    member _.Patients: int = node.Patients

    /// The number of them who had an event of any cause.
    member _.Deaths: int = node.Deaths

    /// The number who had the event of interest.
    member _.Events: int = node.Deaths - node.Competing

    /// The number who had an event that competes with it.
    member _.CompetingEvents: int = node.Competing

    /// The number of clusters that they are in; none in a trial without clusters.
    member _.Clusters: int option = node.Clusters

    /// The probability that was used for a treatment or decision; none elsewhere, or if it is not the same for them all.
    member _.Probability: float option = Exported.number node.Probability

    /// The groups that they divide into.
    member _.Children: IReadOnlyList<DesignNode> = Exported.map DesignNode node.Children

/// A trial's clusters.
[<Sealed>]
type ClusterRow internal (summary: ClusterSummary) =
    inherit TableRow(ClusterSummary.layout.Names, ClusterSummary.layout.Reader summary)

    /// The number of clusters.
    member _.Clusters: int = summary.Sizes.Length

    /// The intraclass correlation of the outcome within the arms, by analysis of variance. It may be below zero.
    member _.Correlation: float option = Exported.number summary.Correlation

/// How the fitted chance of one group is spread among the patients of a group.
[<Sealed>]
type OverlapRow internal (row: TwoStage.Engine.OverlapRow) =
    inherit TableRow(AnalysisTables.overlap.Names, AnalysisTables.overlap.Reader row)

    /// The group whose chance it is.
    member _.Group: string = row.Group

    /// The group that the patients are in.
    member _.Among: string = row.Among

    /// The least chance, the three quartiles, and the greatest.
    member _.Summary: IReadOnlyList<float> = Exported.list row.Summary

    /// The share of the patients in each twentieth of the range from 0 to 1.
    member _.Shares: IReadOnlyList<float> = Exported.list row.Shares

/// Shows how a trial was understood, before any analysis.
[<RequireQualifiedAccess>]
module Understood =
    /// The design as a tree for each arm, with counts and probabilities.
    let design (trial: Trial) : IReadOnlyList<DesignNode> =
        Exported.map DesignNode (Outline.arms trial)

    /// The overlap of the groups' propensities; empty without a propensity.
    let overlap (trial: Trial) : IReadOnlyList<OverlapRow> =
        Exported.map OverlapRow (Overlap.rows trial)

    /// The entry covariates and other baseline characteristics, in each arm.
    let baseline (trial: Trial) : IReadOnlyList<BaselineRow> =
        Exported.map BaselineRow (Baseline.cells trial)

    /// The same as a flat table.
    let baselineTable (trial: Trial) : ResultTable =
        AnalysisTables.baseline.Of(Baseline.cells trial)

    /// The treatments that make up each regime, in the order of the regimes and of their labels.
    let steps (trial: Trial) : IReadOnlyList<IReadOnlyList<RegimeStep>> =
        trial.RegimeWeights |> Exported.map (RegimeSteps.ofWeights trial.Data >> Exported.map id)
