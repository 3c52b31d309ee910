/// One arm in which responders may refuse the second randomization. The truth is for full consent.
module internal TwoStage.Engine.Consent

open Parts

let private subject (censoring: float) (slope: float) (draw: SubjectDraw) =
    let u = draw.Uniform

    let patient =
        if u 0 >= 0.5 then
            living draw (truncated 365.0 1095.0 (u 1))
        else
            let response = truncated 100.0 300.0 (u 1)

            if u 4 < Logistic.expit (0.85 - slope * (response - 85.0)) || draw.Forced then
                let gate, v = response + 60.0 * u 2, u 3 * (if draw.Treatment = 0 then 2.0 else 1.7)
                { living draw (gate + (235.0 + gate) * v) with Response = response; Consents = true; Gate = gate }
            else
                { living draw (response + 400.0 * u 2) with Response = response }

    { patient with Censoring = censoring * u 5 }

let scenario: Scenario =
    let populate (setting: string -> float) =
        Sampling.withConsent (oneArm (subject (setting "censoring") (setting "slope")))

    let cautions (design: Design) =
        [ if design.Consent.IsIgnored then
              Note.create
                  "no-consent-model"
                  "The truth is for full consent, but no consent model was chosen, so the bias includes the effect of refusal." ]

    Scenario
        { Recipe.create "consent" [ censoring "1400"; between "slope" "0.008" -0.1 0.1 ] populate with
            Times = [| 365.0 |]
            Horizon = Some 730.0
            Cautions = cautions }
