namespace TwoStage.Engine


/// One arm up to the horizon. Each part is made when first needed, then shared by all regimes and estimators.
[<Sealed>]
type internal ArmToHorizon
    (
        data: Data,
        arm: Arm,
        horizon: float,
        followUp: Lazy<FollowUp>,
        path: Lazy<int[]>,
        attendance: Lazy<Attendance> option,
        completed: float[] option
    ) =
    let curve = lazy (CensoringCurve followUp.Value)

    let model =
        lazy
            (if attendance.IsSome && not data.Endpoint.Visits.Value.IsComplete then
                 attendance.Value.Value :> CensoringModel, []
             elif not data.ModelsCensoring || followUp.Value.Censorings.Count = 0 then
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

    /// At visits the horizon stands for the last visit at or before it.
    new(trial: Trial, arm: Arm, horizon: float) =
        let data = trial.Data
        let visit = data.Endpoint.Visits |> Option.map (fun visits -> visits, Visits.at horizon visits)
        let until = visit |> Option.fold (fun _ (visits, own) -> visits.Times[own]) horizon

        let pathOf (i: int) =
            if visit.IsSome then Arm.pathAtVisit data arm i until else Arm.pathAt arm i until

        ArmToHorizon(
            data,
            arm,
            until,
            lazy (FollowUp.upTo until arm.Timeline),
            lazy (Vector.init arm.Size pathOf),
            visit |> Option.map (fun (_, own) -> lazy (trial.Attendance(arm, own))),
            None
        )

    /// Who was seen at the horizon, if it is a visit.
    member _.Attendance: Attendance option = attendance |> Option.map _.Value


    /// The arm as if everyone had been seen at the visit, with these outcomes.
    member _.CompletedBy(outcomes: float[]) : ArmToHorizon =
        ArmToHorizon(data, arm, horizon, followUp, path, None, Some outcomes)

    member _.Completed: float[] option = completed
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
