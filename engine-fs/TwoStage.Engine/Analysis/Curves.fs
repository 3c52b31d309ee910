namespace TwoStage.Engine

open TwoStage.Engine.Results

/// Whole curves, and what is read from them. An unknown regime raises an ArgumentException.
[<RequireQualifiedAccess>]
module Curves =
    /// A regime's curve, with a standard error at every step; none if the estimator gives only means.
    let ofRegime (regime: string) (fit: Fit) : StepCurve option =
        fit.Curve(Fit.indexOf regime fit) |> Option.map (fun curve -> StepCurve(regime, curve))

    /// A regime's cumulative incidence of the causes of interest, which rises from 0; none without competing risks.
    let incidence (regime: string) (fit: Fit) : StepCurve option =
        Array.tryHead fit.Causes |> Option.bind (ofRegime regime)

    /// The same for the causes that compete with those.
    let competingIncidence (regime: string) (fit: Fit) : StepCurve option =
        Array.tryItem 1 fit.Causes |> Option.bind (ofRegime regime)

    /// Every regime's curve, computed side by side.
    let all (fit: Fit) : StepCurve list =
        List.map2
            (fun regime -> Option.map (fun curve -> StepCurve(regime, curve)))
            fit.Regimes
            (List.ofArray (fit.Curves()))
        |> List.choose id

    /// A quantile with the interval that inverts the curve's log-log intervals, and the reason for any absent part.
    let quantile (level: float) (regime: string) (probability: float) (fit: Fit) : Reported * Note list =
        Confidence.checkLevel level
        Quantiles.checkProbability probability
        let reading, notes = FitQuantiles.read fit (Fit.indexOf regime fit) probability Scale.LogLog level
        Reported reading, notes

    /// A simultaneous band for a curve up to the horizon, with the level, scale and seed of some settings.
    /// None if there are too few deaths or survivors.
    let band (settings: Settings) (regime: string) (fit: Fit) : Results.Band option =
        Confidence.checkLevel settings.Level
        Bands.ofCurve settings fit (Fit.indexOf regime fit) |> Option.map Results.Band

    /// The same for one regime's curve less another's.
    let differenceBand (settings: Settings) (regime: string) (versus: string) (fit: Fit) : Results.Band option =
        Confidence.checkLevel settings.Level

        Bands.ofDifference settings fit (Fit.indexOf regime fit) (Fit.indexOf versus fit)
        |> Option.map Results.Band
