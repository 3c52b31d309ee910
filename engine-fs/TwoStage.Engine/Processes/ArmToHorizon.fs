namespace TwoStage.Engine


/// One arm up to the horizon. Each part is made when first needed, then shared by all regimes and estimators.
[<Sealed>]
type internal ArmToHorizon(data: Data, arm: Arm, horizon: float, followUp: Lazy<FollowUp>, path: Lazy<int[]>) =
    let curve = lazy (CensoringCurve followUp.Value)

    let model =
        lazy
            (if not data.ModelsCensoring || followUp.Value.Censorings.Count = 0 then
                 curve.Value :> CensoringModel, []
             elif data.Censoring.IsPath then
                 CensoringSpells.create data arm followUp.Value |> PathCensoring.fit |> CensoringHazard.model, []
             elif data.Endpoint.Accrues then
                 let hazard, notes = CoxCensoring.ofHistories data arm followUp.Value
                 CensoringHazard.model hazard, notes
             else
                 // The trial has the warnings of the same model, fitted to all follow-up.
                 CensoringSpells.create data arm followUp.Value
                 |> CoxCensoring.ofPaths data arm
                 |> fst
                 |> CensoringHazard.model,
                 [])

    let weights = lazy (FollowUp.weights followUp.Value (fst model.Value))
    let complete = lazy (Vector.where arm.Size (fun i -> followUp.Value.Complete[i]))
    let spells = lazy (Spells.onCensorings arm path.Value followUp.Value)

    new(data: Data, arm: Arm, horizon: float) =
        ArmToHorizon(
            data,
            arm,
            horizon,
            lazy (FollowUp.upTo horizon arm.Timeline),
            lazy (Vector.init arm.Size (fun i -> Arm.pathAt arm i horizon))
        )

    member _.Horizon: float = horizon
    member _.FollowUp: FollowUp = followUp.Value

    /// The Kaplan-Meier curve of censoring, whichever model the trial asks for.
    member _.KaplanMeier: CensoringCurve = curve.Value

    /// The model of censoring that the trial asks for.
    member _.Censoring: CensoringModel = fst model.Value

    member _.CensoringNotes: Note list = snd model.Value

    /// The patients whose outcome up to the horizon is known.
    member _.Complete: int[] = complete.Value

    /// w = complete / K(U-).
    member _.CensoringWeights: float[] = weights.Value

    /// Each patient's path at the horizon.
    member _.Path: int[] = path.Value

    /// On the censoring times.
    member _.Spells: Spells = spells.Value
