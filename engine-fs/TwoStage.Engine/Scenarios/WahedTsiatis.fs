/// Wahed and Tsiatis (2004), section 8: one arm, no censoring.
module internal TwoStage.Engine.WahedTsiatis

open Parts

let private subject (response: float) (high: bool) (draw: SubjectDraw) =
    let u = draw.Uniform

    if u 0 >= response then
        { living draw (truncated 365.0 1095.0 (u 1)) with Stage2Covariates = [| nan |] }
    else
        let r, v = truncated 365.0 730.0 (u 1), u 2 * (if draw.Treatment = 0 then 1.5 else 1.0)
        let mean = 365.0 - 730.0 / (exp 2.0 - 1.0)

        if high then
            { living draw (r + (365.0 + r) * v) with Gate = r }
        else
            // The lifetime can be below r here, so r is a covariate and the gate is at entry.
            { living draw (mean + (365.0 + 2.0 * mean / 3.0 + r / 3.0) * v) with
                Gate = 0.0
                Stage2Covariates = [| r |] }

let scenario: Scenario =
    let correlation =
        { Name = "correlation"
          Default = "high"
          Expected = "high or low"
          Parse = fun text -> List.tryFindIndex ((=) text) [ "low"; "high" ] |> Option.map float }

    let populate (setting: string -> float) =
        let high = setting "correlation" = 1.0

        Sampling.twoStage
            { oneArm (subject (setting "response") high) with
                Stage2Covariates = if high then [||] else [| "R" |] }

    Scenario
        { Recipe.create "wahed-tsiatis" [ between "response" "0.5" 0.01 1.0; correlation ] populate with
            Source = Some Sources.wahedTsiatis
            Times = [| 548.0 |]
            Horizon = Some 2400.0 }
