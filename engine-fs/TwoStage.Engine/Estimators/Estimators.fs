namespace TwoStage.Engine

/// Makes estimators, and builds on existing ones.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Estimator =
    /// An estimator from a formula. Work done before the estimand is given is done once for each regime.
    /// Curves, quantiles, comparisons, the bootstrap and studies all follow from it.
    let create (name: string) (formula: Regime -> Estimand -> Estimate) : Estimator =
        let fit (regime: Regime) =
            Pointwise.formula Pointwise.Cheap regime (formula regime)

        Estimator(name, Scope.unadjusted, Scope.everything, Array.map fit)

    /// The formula of an estimator, as the starting point for another.
    let formula (estimator: Estimator) (regime: Regime) : Estimand -> Estimate =
        match estimator.Objection regime.Data with
        | Some objection -> invalidArg (nameof estimator) $"{estimator.Name} {objection}"
        | None -> (Array.exactlyOne (estimator.Fit [| regime |])).At

    /// The same estimator under another name.
    let rename (name: string) (estimator: Estimator) : Estimator =
        Estimator(name, estimator.Objection, (fun data estimand -> estimator.Gives(data, estimand)), estimator.Fit)

/// The built-in estimators.
[<RequireQualifiedAccess>]
module Estimators =
    let private each (name: string) (scope: Data -> string option) (formula: Regime -> Formula) =
        Estimator(name, scope, Scope.everything, Array.map formula)

    let private accrued (data: Data) =
        if data.Endpoint.IsAccrued then
            None
        else
            Some "is for quality-adjusted time and cost. Use wkm, pa or efficient."

    let private neverFalls =
        Scope.both accrued (fun data ->
            if (Course.historyOf data).Falls then
                Some
                    "needs an amount that never falls, and there are refunds or utilities below zero. Use ipcw, or zhao-tian for the mean."
            else
                None)

    let private means (_: Data) (estimand: Estimand) = estimand.IsMean
    let private probabilities (_: Data) (estimand: Estimand) = estimand.IsSurvival

    /// Weighted Kaplan-Meier.
    let wkm: Estimator = each "wkm" Scope.lifetime (Hazards.formula Hazards.ProductLimit)

    /// The weighted risk set estimator of Guo and Tsiatis.
    let wrse: Estimator = each "wrse" Scope.lifetime (Hazards.formula Hazards.Exponential)

    /// Kaplan-Meier among those who never left the regime. It is biased, and kept for comparison.
    let naive: Estimator = each "naive" Scope.lifetime Hazards.naive

    /// The inverse-probability weighted mean.
    let ipmw: Estimator = each "ipmw" Scope.notAccrued WeightedMeans.ipmw

    /// The weighted mean with normalized weights.
    let pa: Estimator = each "pa" Scope.notAccrued WeightedMeans.pa

    /// The estimator of Lunceford, Davidian and Tsiatis.
    let ldt: Estimator = each "ldt" Scope.oneGate (Augmented.improved (fun _ -> [||]))

    /// Wahed and Tsiatis's improved estimator, linear in the covariates.
    let imp: Estimator = each "imp" Scope.oneGate (Augmented.improved StagePredictors.atSecondRandomization)

    /// Wahed and Tsiatis's locally efficient estimator, with any working model.
    let augmented (name: string) (model: WorkingModel) : Estimator =
        each name Scope.oneGate (Augmented.modelled Pointwise.Costly Overfitting.heldOut model)

    /// The locally efficient estimator with a linear working model.
    let ls: Estimator =
        each "ls" Scope.oneGate (Augmented.modelled Pointwise.Cheap Overfitting.published WorkingModel.linear)

    /// The locally efficient estimator with a logistic working model, for probabilities only.
    let logistic: Estimator =
        let scope (data: Data) =
            if data.Endpoint.IsMeasured && not (Scope.isBinary data) then
                Some "is for probabilities only. Use ls or efficient."
            else
                None

        let gives (data: Data) (estimand: Estimand) =
            estimand.IsSurvival || data.Endpoint.IsMeasured

        Estimator(
            "logistic",
            Scope.both Scope.oneGate scope,
            gives,
            Array.map (Augmented.modelled Pointwise.Costly Overfitting.published WorkingModel.logistic)
        )

    /// The locally efficient estimator with a local linear working model of the given span.
    let loess (span: float) : Estimator =
        each "loess" Scope.oneGate (Augmented.modelled 24 Overfitting.heldOut (WorkingModel.loess span))

    /// The locally efficient estimator with additive splines as its working model.
    let gam: Estimator = each "gam" Scope.oneGate (Augmented.modelled 24 Overfitting.heldOut WorkingModel.additive)

    /// Feng and Wahed's estimator, which also draws on censored patients.
    let rale: Estimator = each "rale" Scope.oneGate Rale.formula

    /// The augmented weighted estimator for any number of gates.
    let aipw: Estimator = each "aipw" Scope.notAccrued Aipw.formula

    /// wkm less its projection on what covariates and gate times predict.
    let efficient: Estimator = Estimator("efficient", Scope.notAccrued, Scope.everything, Efficient.fit)

    /// Bang and Tsiatis's weighted mean of an accrued amount.
    let bangTsiatis: Estimator = Estimator("bang-tsiatis", accrued, means, Amounts.fitWith 0 Amounts.bangTsiatis)

    /// Zhao and Tian's mean of an accrued amount, which draws on the histories of censored patients.
    let zhaoTian: Estimator =
        Estimator("zhao-tian", Scope.both accrued Scope.unadjusted, means, Amounts.fitWith 0 ZhaoTian.estimate)

    /// The weighted distribution of an accrued amount.
    let ipcw: Estimator = Estimator("ipcw", accrued, probabilities, Amounts.fitWith Pointwise.Cheap Amounts.ipcw)

    /// Zhao and Tsiatis's distribution of an accrued amount.
    let zhaoTsiatis: Estimator =
        Estimator(
            "zhao-tsiatis",
            Scope.both neverFalls Scope.unadjusted,
            probabilities,
            Amounts.fitWith Pointwise.Cheap Amounts.zhaoTsiatis
        )

    /// Van der Laan and Hubbard's one-step estimator, with any working model of staying at or below the threshold.
    let oneStepWith (model: WorkingModel) : Estimator =
        Estimator("one-step", neverFalls, probabilities, Amounts.fitWith 24 (OneStep.estimate model))

    /// The one-step estimator with a logistic working model.
    let oneStep: Estimator = oneStepWith WorkingModel.logistic

    /// Whether the user named any covariate.
    let private adjusted (data: Data) =
        data.Covariates.Length > 0
        || data.Gates |> Array.exists (fun gate -> gate.Covariates.Length > 0)
        || data.Endpoint.IsAccrued && (Course.historyOf data).Varying.Length > 0

    let internal defaults (data: Data) : Estimator[] =
        match data.Endpoint with
        | Endpoint.Accrued history ->
            let modelled = (Scope.unadjusted data).IsSome

            [| if modelled || history.OnlyTotals then
                   bangTsiatis
               if not modelled then
                   zhaoTian
               if adjusted data && not history.Falls then oneStep else ipcw |]
        | _ when adjusted data -> [| efficient |]
        | Endpoint.Measured _ -> [| pa |]
        | Endpoint.Lifetime -> [| wkm |]
