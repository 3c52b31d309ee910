namespace TwoStage.Engine

/// A validated trial, sorted once for all regimes and estimators. It is immutable, and safe to share between threads.
[<Sealed>]
type Trial internal (data: Data, arms: Arm[], probabilities: FittedProbabilities[][], regimeWeights: RegimeWeights[]) =
    let limits = Array.map RegimeWeights.followUpEnd regimeWeights
    member internal _.Data: Data = data
    member internal _.Arms: Arm[] = arms

    /// By arm, then by gate.
    member internal _.Probabilities: FittedProbabilities[][] = probabilities

    member internal _.RegimeWeights: RegimeWeights[] = regimeWeights
    member internal _.FollowUpEnds: float[] = limits
    member internal _.Everyone: Cohort = Cohort.whole arms[0].Cohort.Roster

    /// The number of patients.
    member _.Size: int = data.Size

    /// The regimes' labels, in order.
    member _.Regimes: string list = [ for weights in regimeWeights -> weights.Label ]

    /// What the regimes are judged by.
    member _.Outcome: OutcomeKind = data.Kind

    /// Whether the outcome is measured, and is 0 or 1 in everyone.
    member _.IsBinary: bool = data.IsBinary

    /// The covariates' columns: those known at entry, then those that gates bring.
    member _.Covariates: string list =
        [ for p in Array.append data.Covariates (data.Gates |> Array.collect _.Covariates) -> p.Name ]
        |> List.distinct

    /// Each state's utility; empty unless the outcome is quality-adjusted time.
    member _.Utilities: (string * float) list =
        if data.Kind.IsQuality then List.ofSeq (Seq.zip data.History.States data.History.Utilities) else []

    /// Whether the arms are weighted by a propensity.
    member _.HasPropensity: bool = data.Confounded

    /// Whether censoring follows a Cox model.
    member _.HasCoxCensoring: bool = data.CoxCensoring

    /// Whether those who consented at some gate stand in for those who refused.
    member _.HasConsentModel: bool =
        data.Gates |> Array.exists (fun gate -> gate.Required && not gate.Model.IsPropensity)

    /// How the weights were made and which question they answer, in sentences.
    member _.Assumptions: string list = data.Assumptions

    /// The last time to which every regime is followed or, if every curve reaches zero, the largest time.
    member _.DefaultHorizon: float =
        match Array.min limits with
        | limit when limit < infinity -> limit
        | _ -> arms |> Array.map (fun arm -> Array.last arm.Timeline.Time) |> Array.max

    /// Warnings about the data and the fitted probabilities.
    member _.Notes: Note list =
        data.Notes
        @ [ for arm in arms do
                for gate, fitted in Array.zip data.Gates probabilities[arm.Index] do
                    yield! fitted.Notes |> List.map (Note.about $"{data.Arms[arm.Index]}, {gate.Name}") ]
