namespace TwoStage.Engine


/// Something that an estimator needs of a trial.
[<RequireQualifiedAccess>]
type internal Need =
    | NothingAccrued
    | FollowUpTimes
    | OneGateEach
    | NoModelOfBias
    | OneCensoringCurve
    | BinaryIfMeasured
    | AccruedAmounts
    | AmountsThatNeverFall

module internal Need =
    let private severalGates (data: Data) =
        let passed row =
            Vector.count data.Gates.Length (fun g -> data.Gates[g].Choice[row] >= 0)

        data.Gates.Length > 1 && Vector.count data.Size (fun row -> passed row > 1) > 0

    let private others (data: Data) =
        if data.Endpoint.Accrues then
            "bang-tsiatis, efficient, ipcw or one-step"
        else
            "wkm, pa or efficient"

    /// Why a trial does not meet the need, and which estimator would do. It follows the estimator's name.
    let objection (data: Data) (need: Need) : string option =
        match need with
        | Need.NothingAccrued when data.Endpoint.Accrues ->
            Some "is not defined for an accrued amount. Use zhao-tian, ipcw or one-step."
        | Need.FollowUpTimes when not data.Endpoint.HasFollowUp ->
            Some "needs follow-up times. Use pa, efficient or regression."
        | Need.OneGateEach when severalGates data ->
            Some
                "allows for one later randomization, and this design has more: a third stage, a consent model or missing outcomes. Use aipw or efficient."
        | (Need.NoModelOfBias | Need.OneCensoringCurve) when data.ModelsCensoring ->
            Some $"cannot take a model of censoring. Use {others data}."
        | Need.NoModelOfBias when data.Confounded -> Some $"cannot take a propensity. Use {others data}."
        | Need.BinaryIfMeasured when not data.Endpoint.HasFollowUp && not data.IsBinary ->
            Some "is for probabilities only. Use ls or efficient."
        | Need.AccruedAmounts when not data.Endpoint.HasFollowUp ->
            Some "is for amounts that accrue over follow-up. Use pa, efficient or regression."
        | Need.AccruedAmounts when not data.Endpoint.Accrues ->
            Some "is for quality-adjusted time and cost. Use wkm, pa or efficient."
        | Need.AmountsThatNeverFall when data.Endpoint.Accrues && data.History.Falls ->
            Some
                "needs an amount that never falls, and there are refunds or utilities below zero. Use ipcw, or zhao-tian for the mean."
        | _ -> None
