namespace TwoStage.Engine.Results

open System.Collections.Generic
open TwoStage.Engine

/// Whether lifetime cost or utility differs between groups, once their survival is calibrated.
[<Sealed>]
type MarkTestResult internal (trial: Trial, level: float, result: MarkResult) =
    let clusters = ClusterSummary.ofRegimes (Regime.all trial.DefaultHorizon trial)

    /// The clusters, if the trial has any, with the intraclass correlation of survival.
    member _.Clusters: Results.ClusterRow option = Option.map Results.ClusterRow clusters

    /// The groups.
    member _.Arms: IReadOnlyList<Results.ArmSummary> = Exported.map Results.ArmSummary (Description.arms trial)

    /// The test.
    member _.Test: Results.TestRow = Results.TestRow result.Rows.Tests.Head

    /// For each group after the first, the estimated "log-time-shift", and the "time-ratio" of its survival to the first's.
    member _.Estimates: IReadOnlyList<Results.EstimateRow> = Exported.map Results.EstimateRow result.Rows.Estimates

    /// Whether the test rejects at one minus the level.
    member _.ShowsDifference: bool = Claims.rejects level result.Rows.Tests.Head.P

    /// The group whose marks lie highest in the sample; none if there is no test.
    member _.HighestGroup: string option = Option.map fst result.Extremes

    /// The group whose marks lie lowest in the sample; none if there is no test.
    member _.LowestGroup: string option = Option.map snd result.Extremes

    /// Cautions, and the reason for every number that is absent.
    member _.Warnings: IReadOnlyList<Note> = Exported.list (Rows.warnings result.Rows.Notes)

    /// Each group's Kaplan-Meier curve on the first group's time scale. The test assumes that they agree.
    member _.ShiftedCurves() : IReadOnlyList<Results.Trace> =
        Plots.traces (ShiftedCurves.curves level result.Shifts trial)

    /// The marks of each group's deaths against their times, on the first group's scale. Of many, 300 are given.
    member _.ShiftedMarks() : IReadOnlyList<Results.Trace> =
        Plots.traces (ShiftedCurves.marks result.Shifts trial)

    /// Round times on the first group's scale, and each group's survival there.
    member _.ShiftedSurvival() : float[] * float option[][] = ShiftedCurves.table result.Shifts trial

    /// All the results as flat tables.
    member _.Tables() : IReadOnlyList<ResultTable> =
        let extremes = Fields.withinIfAny id [ Fields.text "highest" fst; Fields.text "lowest" snd ]

        Exported.list
            [| RowTables.estimates.Of result.Rows.Estimates
               Layout<ContrastRow>("contrasts", []).Of []
               RowTables.tests.Of [ result.Rows.Tests.Head ]
               AnalysisTables.arms.Of(Description.arms trial)
               for summary in Option.toList clusters do
                   ClusterSummary.layout.Of [ summary ]
               Layout("marks", extremes).Of [ result.Extremes ] |]
