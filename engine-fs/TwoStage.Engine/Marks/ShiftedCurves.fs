/// Survival once each group's times are shifted, for checking a mark test's assumption by eye.
module internal TwoStage.Engine.ShiftedCurves

let private kaplanMeier (trial: Trial) =
    Fit.over Work.alone true Estimators.wkm (Regime.all trial.DefaultHorizon trial)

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

let marks (shifts: float[]) (trial: Trial) : Trace[] =
    [| for arm, shift in Seq.zip trial.Arms shifts do
           let deaths = Vector.where arm.Size arm.Timeline.Died
           let shown = Vector.gather deaths (Curve.spread 300 0 (deaths.Length - 1))

           { Label = trial.Data.Arms[arm.Index]
             X = shown |> Array.map (fun i -> arm.Timeline.Time[i] * exp shift)
             Y = shown |> Array.map (fun i -> trial.Data.Marks.Value[arm.Rows[i]])
             Lower = [||]
             Upper = [||]
             Marks = [||] } |]
