/// Huang and Lovato (2002): exponential lifetimes and uniform marks, joined by Frank's copula.
module internal TwoStage.Engine.HuangLovato

open Parts

/// Every group after the first lives exp of this times as long.
[<Literal>]
let private LogStretch = 0.2

/// The second margin of Frank's copula, given the first.
let private frank (association: float) (first: float) (uniform: float) =
    if abs association < Tolerance.Negligible then
        uniform
    else
        let tilt = (1.0 - uniform) * exp (-association * first)
        -log((tilt + uniform * exp -association) / (tilt + uniform)) / association

let private subject (association: float) (censoring: float) (eta: float) (draw: SubjectDraw) =
    let first, later = draw.Uniform 0, (if draw.Arm > 0 then 1.0 else 0.0)

    { living draw (exponential 1.0 first * exp (LogStretch * later)) with
        Mark = frank association first (draw.Uniform 1) - eta * later
        Censoring = censoring * draw.Uniform 2 }

let scenario: Scenario =
    let parameters =
        [ between "association" "0" -100.0 100.0
          censoring "none"
          between "eta" "0" -100.0 100.0
          whole "groups" "2" 2 26 ]

    let populate (setting: string -> float) =
        Sampling.marks
            -LogStretch
            (setting "eta" <> 0.0)
            { oneArm (subject (setting "association") (setting "censoring") (setting "eta")) with
                Arms = Array.init (int (setting "groups")) (fun g -> string (char (int 'A' + g))) }

    Scenario { Recipe.create "huang-lovato" parameters populate with Source = Some Sources.huangLovato }
