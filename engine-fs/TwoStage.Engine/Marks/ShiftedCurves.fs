/// Survival once each group's times are shifted, for checking a mark test's assumption by eye.
module internal TwoStage.Engine.ShiftedCurves

let private kaplanMeier (trial: Trial) =
    Fit.over 1 true Estimators.wkm (Regime.all trial.DefaultHorizon trial)

/// Round times on the first group's scale, and each group's survival there.
let table (shifts: float[]) (trial: Trial) : float[] * float option[][] =
    let fit, first = kaplanMeier trial, trial.Arms[0].Timeline.Time
    let times = Defaults.roundNumbers first[int (0.9 * float first.Length)]

    let survival g shift time =
        fit.At(g, Estimand.Survival(time / exp shift)) |> Result.toOption |> Option.map _.Value

    times, shifts |> Array.mapi (fun g shift -> Array.map (survival g shift) times)

/// Each group's curve on the first group's time scale.
let curves (level: float) (shifts: float[]) (trial: Trial) : Trace[] =
    let fit = kaplanMeier trial

    shifts
    |> Array.mapi (fun g shift -> Traces.curve Scale.LogLog level (exp shift) fit g)
    |> Array.choose id
