namespace TwoStage.Engine

/// An estimator fitted to one regime.
[<NoEquality; NoComparison>]
type internal Formula =
    {
        At: Estimand -> Estimate
        Curve: Lazy<Curve>
        /// Whether survival can be read past the horizon.
        Unbounded: bool
    }

/// A way to estimate the outcome of a regime. The built-in ones are in `Estimators`; `Estimator.create` makes another.
[<Sealed>]
type Estimator
    internal
    (name: string, objection: Data -> string option, gives: Data -> Estimand -> bool, fit: Regime[] -> Formula[]) =
    /// The name shown in results.
    member _.Name: string = name

    /// Why the estimator is not defined for a design, and which one is.
    member internal _.Objection(data: Data) : string option = objection data

    member internal _.Gives(data: Data, estimand: Estimand) : bool = gives data estimand

    /// Fits the regimes of one arm, which may share work.
    member internal _.Fit(regimes: Regime[]) : Formula[] = fit regimes

    override _.ToString() : string = name

/// The designs for which estimators are defined. Each rule gives its objection, if it has one.
module internal Scope =
    let everything (_: Data) (_: Estimand) : bool = true

    let both (first: Data -> string option) (second: Data -> string option) (data: Data) : string option =
        first data |> Option.orElseWith (fun () -> second data)

    let notAccrued (data: Data) : string option =
        if data.Endpoint.IsAccrued then
            Some "is not defined for an accrued amount. Use zhao-tian, ipcw or one-step."
        else
            None

    let lifetime: Data -> string option =
        both notAccrued (fun data ->
            if data.Endpoint.IsMeasured then Some "needs follow-up times. Use pa or efficient." else None)

    let oneGate: Data -> string option =
        both notAccrued (fun data ->
            let passed row =
                Vector.count data.Gates.Length (fun g -> data.Gates[g].Choice[row] >= 0)

            if data.Gates.Length > 1 && Vector.count data.Size (fun row -> passed row > 1) > 0 then
                Some
                    "is defined for one gate a patient, and this design has more, as with a consent model. Use aipw or efficient."
            else
                None)

    let unadjusted (data: Data) : string option =
        if data.CoxCensoring || data.Confounded then
            Some "cannot take a Cox model of censoring or a propensity. Use bang-tsiatis, ipcw or one-step."
        else
            None

    let isBinary (data: Data) : bool =
        match data.Endpoint with
        | Endpoint.Measured values -> values |> Array.forall (fun value -> value = 0.0 || value = 1.0)
        | Endpoint.Lifetime
        | Endpoint.Accrued _ -> false
