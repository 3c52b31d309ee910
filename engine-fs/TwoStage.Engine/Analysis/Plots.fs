namespace TwoStage.Engine

open System.Collections.Generic
open TwoStage.Engine.Results

/// The numbers behind the figures of an analysis. An unknown regime raises an ArgumentException.
[<RequireQualifiedAccess>]
module Plots =
    let internal traces (lines: TwoStage.Engine.Trace[]) : IReadOnlyList<Results.Trace> =
        Exported.map Results.Trace lines

    let private regimeOf (regime: string) (analysis: AnalysisResult) =
        analysis.Fits[0].Members[Fit.indexOf regime analysis.Fits[0]]

    /// The curves of the first estimator that has any, clipped and made monotone, with pointwise limits.
    let curves (analysis: AnalysisResult) : IReadOnlyList<Results.Trace> =
        traces (Traces.curves analysis.Finished)

    /// Each regime's cumulative incidence of the causes of interest, with pointwise limits; empty without competing risks.
    let incidences (analysis: AnalysisResult) : IReadOnlyList<Results.Trace> =
        traces (Traces.incidences analysis.Finished)

    /// A regime's incidence of the causes of interest and of the others, with limits that stack up to 1 less its survival.
    let stackedIncidences (regime: string) (analysis: AnalysisResult) : IReadOnlyList<Results.Trace> =
        traces (Traces.stackedIncidences (Fit.indexOf regime analysis.Fits[0]) analysis.Finished)

    /// The number of patients who are at risk and still on a regime at each of some times.
    let atRisk (regime: string) (times: float seq) (analysis: AnalysisResult) : int[] =
        Traces.atRisk (regimeOf regime analysis).Weights (Array.ofSeq times)

    /// Each regime's mean amount accrued by each of twenty times; empty unless the outcome accrues.
    let meanOverTime (analysis: AnalysisResult) : IReadOnlyList<Results.Trace> =
        analysis.Finished.MeanFit
        |> Option.fold (fun _ -> Traces.meanOverTime analysis.Finished.Settings.Level) [||]
        |> traces

    /// A regime's chance of being in each state, with limits that stack up to its survival; empty without states.
    let states (regime: string) (analysis: AnalysisResult) : IReadOnlyList<Results.Trace> =
        traces (if analysis.Trial.Outcome.IsQuality then Traces.partition (regimeOf regime analysis) else [||])
